package exact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/linalg/sparse"
)

// takePotentials makes a forest of tight edges exactly tight, and leaves each
// of its roots at the guess.
func (f *finisher) takePotentials(guess Guess) {
	p := f.compressed(guess.Potential)
	sets := sparse.NewSets(f.Nodes)
	sign := make([]int8, len(f.Tail)) // of the length that each edge of the forest drops by; 0 for the others
	tighten := func(e int, slope float64) {
		if !sets.Join(f.Tail[e], f.Head[e]) {
			return
		}
		if sign[e] = 1; slope != f.Length[e] {
			sign[e] = -1
		}
	}
	var thickest, mass, cost float64
	for e, flow := range f.flow {
		if flow != zero || f.Lower != nil {
			at := f.amounts.float(flow)
			if lower, upper, c := f.piece(e, at); lower < at && at < upper {
				tighten(e, c)
			}
		}
	}
	for e, x := range guess.Thickness {
		thickest, mass, cost = max(thickest, x), mass+x, cost+x*math.Abs(f.Length[e])
	}
	for e, x := range guess.Thickness {
		drop := p[f.Tail[e]] - p[f.Head[e]]
		lower, upper, c := f.piece(e, drop)
		room := min(x-max(lower, -upper), max(upper, -lower)-x)
		if room*cost > 100*math.Abs(c-drop)*thickest*mass {
			tighten(e, c)
		}
	}

	// Rounding all roots the same way keeps whole lengths satisfied. The
	// threshold avoids 0 and ½, where the mold's potentials gather.
	const threshold = 0.382
	tree := newForest(f.Problem, func(e int) bool { return sign[e] != 0 }, func(v int32) float64 { return -math.Abs(p[v]) })
	for _, v := range tree.order {
		switch up := tree.up[v]; {
		case up != none:
			f.potential[v] = f.potential[f.To(up)].add(f.lengths.fix(up.Sign() * float64(sign[up.Edge()]) * f.Length[up.Edge()]))
		case f.lengthTolerance.whole():
			f.potential[v] = f.lengths.fix(math.Floor(p[v] + threshold))
		default:
			f.potential[v] = f.lengths.fix(p[v])
		}
	}
	f.normalizePotentials()
}

// compressed returns potentials that prove as much and fit the scale. Where an edge
// is forced to a limit, the mold lets the drop across it grow without end.
func (f *finisher) compressed(potential []float64) []float64 {
	widest := f.widestPotential()
	if largest(potential) <= widest/4 {
		return potential
	}
	sorted, order := slices.Clone(potential), make([]int, f.Nodes)
	floats.Argsort(sorted, order)
	near, longest := make([]float64, f.Nodes), widest/float64(2*f.Nodes)
	for i := 1; i < len(order); i++ {
		near[order[i]] = near[order[i-1]] + min(sorted[i]-sorted[i-1], longest)
	}
	return near
}

// normalizePotentials makes 0 the lowest potential of the nodes that flow touches, in
// each component. Without negative lengths it also draws all others into their range.
func (f *finisher) normalizePotentials() {
	count, component := f.components, f.component
	low, high := make([]fixed, count), make([]fixed, count)
	touched := make([]bool, count)
	used := make([]bool, f.Nodes)
	clamp := true
	for e, flow := range f.flow {
		if flow != zero {
			used[f.Tail[e]], used[f.Head[e]] = true, true
		}
		if f.Length[e] < 0 || f.Lower != nil && f.Lower[e] < 0 && !f.IsTwoWay(e) {
			clamp = false
		}
	}
	for v, c := range component {
		switch p := f.potential[v]; {
		case !touched[c]:
			low[c], high[c], touched[c] = p, p, used[v] || f.Supply[v] != 0
		case used[v] || f.Supply[v] != 0:
			low[c], high[c] = low[c].min(p), high[c].max(p)
		}
	}
	for v, c := range component {
		if clamp {
			f.potential[v] = f.potential[v].max(low[c]).min(high[c])
		}
		f.potential[v] = f.potential[v].sub(low[c])
	}
}

// Ground shifts all potentials of an optimum alike, so that the highest among the given nodes is 0.
func (a *Answer) Ground(nodes []int32) {
	potential := a.finisher.potential
	level := potential[nodes[0]]
	for _, v := range nodes {
		level = level.max(potential[v])
	}
	for v := range potential {
		potential[v] = potential[v].sub(level)
	}
	a.roundPotentials()
}

func (a *Answer) roundPotentials() {
	for v, p := range a.finisher.potential {
		a.Potential[v] = a.finisher.lengths.float(p)
	}
}
