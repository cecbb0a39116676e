package spanning

import (
	"math"
	"math/bits"
	"slices"

	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/parallel"
)

// A forest is a maximum spanning forest, with conductances compared to within a
// quarter. It comes from Kruskal's method with filtering (Osipov, Sanders and
// Singler, 2009): once the strongest edges have joined most nodes, few others need sorting.
type forest struct {
	branches  []branch  // strongest first
	has       []uint64  // a bit for each edge
	root      []int32   // by node: ground if its tree has that, or else an end of the strongest branch
	strongest []float64 // by root: that branch's conductance

	sets   sparse.Sets
	picked []int32 // the space for those of all shares
	shares []share
	sorted []branch
}

// A share is one thread's part of the edges.
type share struct {
	picked []int32
	next   [levels]int32 // by level: how many it has picked, and then where the next one goes
}

// A branch is an edge with its places in the solver's list and in the matrix.
type branch struct {
	edge
	index, column int32
}

func newForest(nodes, edges int) forest {
	return forest{
		branches: make([]branch, 0, nodes), has: make([]uint64, edges/64+1), root: make([]int32, nodes), strongest: make([]float64, nodes),
		sets: make(sparse.Sets, nodes), picked: make([]int32, edges), shares: make([]share, min(bits.Len(uint(edges>>16))+1, 8)),
	}
}

// levels is the number of values that level takes: an exponent, and two bits more.
const levels = 1 << 13

func level(w float64) int { return int(math.Float64bits(w) >> 50 % levels) }

// rank orders the columns by conductance, and in no pattern where they tie, as all do at the start of a run.
func rank(w float64, column int32) uint64 {
	return math.Float64bits(w) + uint64(uint32(column)*0x9e3779b1>>24)
}

// grow gives the edges the conductances w. It starts with those that reach the rank strong.
func (f *forest) grow(edges []edge, column []int32, w []float64, strong uint64, threads int) {
	f.branches = f.branches[:0]
	clear(f.has)
	sets := f.sets
	for v := range sets {
		sets[v] = int32(v)
	}
	f.join(edges, column, threads, func(picked []int32, lo, hi int) (count int) {
		for e := lo; e < hi; e++ {
			edges[e].w, picked[count] = w[column[e]], int32(e)
			count += oneIf(rank(edges[e].w, column[e]) >= strong)
		}
		return count
	})
	f.join(edges, column, threads, func(picked []int32, lo, hi int) (count int) {
		for e := lo; e < hi; e++ {
			picked[count] = int32(e)
			count += oneIf(sets[edges[e].tail] != sets[edges[e].head])
		}
		return count
	})
	f.chooseRoots()
}

// threshold returns a rank that about count of some columns reach, and at most three in four.
func threshold(w []float64, columns []int32, count int) uint64 {
	const samples = 256
	if len(columns) == 0 {
		return rank(1, 0)
	}
	var sample [samples]uint64
	for k := range sample {
		_, place := math.Modf(float64(k) * math.Phi) // no period in the edges' order can match this one
		column := columns[int(place*float64(len(columns)))]
		sample[k] = rank(w[column], column)
	}
	slices.Sort(sample[:])
	return sample[samples-1-min(int(int64(count)*samples/int64(len(columns))), samples*3/4)]
}

// join runs Kruskal's method on the edges that pick lists, and leaves each node's set at hand.
func (f *forest) join(edges []edge, column []int32, threads int, pick func(picked []int32, lo, hi int) (count int)) {
	parallel.Each(threads, len(f.shares), func(_, k int) {
		s, lo, hi := &f.shares[k], len(edges)*k/len(f.shares), len(edges)*(k+1)/len(f.shares)
		s.picked = f.picked[lo:][:pick(f.picked[lo:], lo, hi)]
		clear(s.next[:])
		for _, e := range s.picked {
			s.next[level(edges[e].w)]++
		}
	})
	for _, b := range f.sort(edges, column, threads) {
		if f.sets.Join(b.tail, b.head) {
			f.branches = append(f.branches, b)
			f.has[b.index/64] |= 1 << (b.index % 64)
		}
	}
	for v, parent := range f.sets {
		f.sets[v] = f.sets[parent] // parents come first
	}
}

// sort returns the picked edges by falling level.
func (f *forest) sort(edges []edge, column []int32, threads int) []branch {
	total := int32(0)
	for l := levels - 1; l >= 0; l-- {
		for k := range f.shares {
			next := &f.shares[k].next[l]
			*next, total = total, total+*next
		}
	}
	f.sorted = slices.Grow(f.sorted[:0], int(total))[:total]
	parallel.Each(threads, len(f.shares), func(_, k int) {
		s := &f.shares[k]
		for _, e := range s.picked {
			l := level(edges[e].w)
			f.sorted[s.next[l]] = branch{edges[e], e, column[e]}
			s.next[l]++
		}
	})
	return f.sorted
}

// chooseRoots puts each root where a drop drives the most current, so that potentials are finest there.
func (f *forest) chooseRoots() {
	for v := range f.root {
		f.root[v], f.strongest[v] = int32(v), 0
	}
	for _, b := range slices.Backward(f.branches) {
		f.root[f.sets[b.tail]], f.strongest[b.tail] = b.tail, b.w
	}
	ground := int32(len(f.root) - 1)
	f.root[f.sets[ground]] = ground
	for v, set := range f.sets {
		f.root[v] = f.root[set]
	}
}

// balance has each root take up what its tree's supplies lack in balance.
func (f *forest) balance(supply []float64) {
	for v, root := range f.root {
		if int(root) == v {
			supply[v] = 0
		}
	}
	// Most nodes have the root of the one before, so their sum can wait in a register.
	last, sum := f.root[0], 0.0
	for v, root := range f.root {
		if root != last {
			supply[last] -= sum
			last, sum = root, 0
		}
		if int(root) != v {
			sum += supply[v]
		}
	}
	supply[last] -= sum
}
