package approx

import "math"

// A factor records each elimination: the node's current passes to its
// neighbours in shares that add up to 1, and its potential is their average in
// the same shares, plus its current over its pivot.
type factor struct {
	columns   []column
	neighbour []int32
	share     []float64
	weak      []weakPivot
	held      []int32 // the nodes that stay at potential 0
}

type column struct {
	node, length int32
	pivot        float64
}

// A weakPivot ties a cluster of nodes to the rest by a conductance far below
// those inside it. The rounding error in the cluster's net current, divided by
// such a pivot, would lift its potentials until their differences were lost.
type weakPivot struct {
	column int
	noise  float64 // a net current up to this counts as none
}

func (f *factor) reset() {
	f.columns, f.neighbour, f.share = f.columns[:0], f.neighbour[:0], f.share[:0]
	f.weak, f.held = f.weak[:0], f.held[:0]
}

// findWeakPivots overwrites the Laplacian's diagonal as it does so.
func (f *factor) findWeakPivots(diagonal []float64) {
	const weakBelow = 1e-13
	f.forward(diagonal, 0, len(f.columns), 0)
	for k, c := range f.columns {
		if c.pivot < weakBelow*diagonal[c.node] {
			f.weak = append(f.weak, weakPivot{column: k})
		}
	}
}

// setNoise estimates the rounding error that supplies b leave at the weak pivots.
func (f *factor) setNoise(b, scratch []float64) {
	if len(f.weak) == 0 {
		return
	}
	for v := range b {
		scratch[v] = math.Abs(b[v])
	}
	f.forward(scratch, 0, len(f.columns), 0)
	for i, w := range f.weak {
		f.weak[i].noise = 4 * roundoff * scratch[f.columns[w.column].node]
	}
}

// solve turns currents y into potentials, and returns their inner product.
func (f *factor) solve(y []float64) (energy float64) {
	from, entry := 0, 0
	for _, w := range f.weak {
		from, entry = w.column, f.forward(y, from, w.column, entry)
		if v := f.columns[from].node; math.Abs(y[v]) <= w.noise {
			y[v] = 0
		}
	}
	f.forward(y, from, len(f.columns), entry)
	for _, v := range f.held {
		y[v] = 0
	}
	return f.backward(y)
}

// forward passes on the currents of columns lo to hi, whose entries start at
// entry, and returns where they end.
func (f *factor) forward(y []float64, lo, hi, entry int) int {
	for _, c := range f.columns[lo:hi] {
		end := entry + int(c.length)
		current, share := y[c.node], f.share[entry:end]
		for k, u := range f.neighbour[entry:end] {
			y[u] += share[k] * current
		}
		entry = end
	}
	return entry
}

func (f *factor) backward(y []float64) (energy float64) {
	end := len(f.share)
	for i := len(f.columns) - 1; i >= 0; i-- {
		c := f.columns[i]
		entry := end - int(c.length)
		// Measured from the strongest neighbour, equal potentials stay exactly equal.
		base, offset, share := y[f.neighbour[end-1]], 0.0, f.share[entry:end-1]
		for k, u := range f.neighbour[entry : end-1] {
			offset += share[k] * (y[u] - base)
		}
		rise := y[c.node] / c.pivot
		energy += rise * y[c.node]
		y[c.node] = base + (offset + rise)
		end = entry
	}
	return energy
}
