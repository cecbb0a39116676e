package spanning

import (
	"math"

	"github.com/physarum/physarum/internal/parallel"
)

// A factor is the Cholesky factor of M: the Laplacian of a forest, plus each node's
// leak, which is the conductance of its other edges. It lists the nodes with
// children before parents, so the roots come last. Nothing in it is a difference.
type factor struct {
	nodes []node
	roots int       // the place of the first root
	end   []int32   // by place: the node's end of the edge to its parent
	rest  []float64 // by place: 1 − share
	own   []float64 // by place: what x would be with the parent at 0
	x     []float64 // by place: M⁻¹r

	peels []peel  // by node
	place []int32 // by node
}

type node struct {
	index, parent int32   // its number, and its parent's place
	share         float64 // w/pivot, where w is the conductance to the parent
	inverse       float64 // 1/pivot
	leak          float64
}

// A peel is a node while leaves are taken off the forest. It holds the XOR of all
// that its branches have, which at a leaf is what the last one has.
type peel struct {
	degree int32 // a root's never falls to 1
	other  int32
	end    int32 // 2e at the tail of edge e, and 2e+1 at its head
	w      uint64
	total  float64 // the leak, with what its subtree passes on
}

func (p *peel) toggle(other, end int32, w uint64) {
	p.other, p.end, p.w = p.other^other, p.end^end, p.w^w
}

func newFactor(n int) factor {
	return factor{
		nodes: make([]node, 0, n), end: make([]int32, n), rest: make([]float64, n), own: make([]float64, n),
		x: make([]float64, n), peels: make([]peel, n), place: make([]int32, n),
	}
}

// eliminate factors M. It adds to leak a faint tie of each root to ground, or
// the rounding of a residual would lift all potentials without bound.
func (f *factor) eliminate(forest *forest, leak []float64) {
	const never = 1 << 30
	peels, ground := f.peels, int32(len(f.peels)-1)
	for v, root := range forest.root {
		if peels[v] = (peel{}); int(root) == v {
			peels[v].degree = never
			leak[v] += 0x1p-30 * forest.strongest[v]
		}
		peels[v].total = leak[v]
	}
	for _, b := range forest.branches {
		tail, head, w := &peels[b.tail], &peels[b.head], math.Float64bits(b.w)
		tail.degree++
		tail.toggle(b.head, 2*b.column, w)
		head.degree++
		head.toggle(b.tail, 2*b.column+1, w)
	}

	// Leaves wait in a queue, so that neighbours in the order seldom depend on each other.
	// Each candidate is written behind it, and counts if it is a leaf: that takes no branch.
	nodes, queued := f.nodes[:len(peels)], 0
	for v := range peels {
		nodes[queued].index = int32(v)
		queued += oneIf(peels[v].degree == 1)
	}
	for k := 0; k < queued; k++ {
		v := nodes[k].index
		leaf := &peels[v]
		parent, w := &peels[leaf.other], math.Float64frombits(leaf.w)
		inverse := 1 / (w + leaf.total)
		nodes[k], f.end[k], f.place[v] = node{v, leaf.other, w * inverse, inverse, leak[v]}, leaf.end, int32(k)
		f.rest[k] = inverse * leaf.total
		parent.total += w * inverse * leaf.total
		parent.toggle(v, leaf.end^1, leaf.w)
		parent.degree--
		nodes[queued].index = leaf.other
		queued += oneIf(parent.degree == 1)
	}
	f.roots = queued
	for v, root := range forest.root {
		if int(root) == v {
			if nodes[queued], f.place[v] = (node{index: root, leak: leak[v]}), int32(queued); peels[v].total > 0 && root != ground {
				nodes[queued].inverse = 1 / peels[v].total
			}
			queued++
		}
	}
	for k := range nodes[:f.roots] {
		nodes[k].parent = f.place[nodes[k].parent]
	}
	f.nodes = nodes
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// solve sets x = M⁻¹r. It returns rᵀx, and the most current that x drives into one node's leak.
func (f *factor) solve(r []float64, threads int) (energy, leak float64) {
	nodes := f.nodes
	x, own := f.x[:len(nodes)], f.own[:len(nodes)]
	parallel.For(threads, len(x), func(lo, hi int) {
		for k := lo; k < hi; k++ {
			x[k] = r[nodes[k].index]
		}
	})
	for k := range nodes[:f.roots] {
		x[nodes[k].parent] += nodes[k].share * x[k]
	}
	for k := len(nodes) - 1; k >= 0; k-- {
		v := &nodes[k]
		potential := v.inverse * x[k]
		energy, own[k] = energy+potential*x[k], potential
		if k < f.roots {
			potential += v.share * x[v.parent]
		}
		x[k] = potential
		if current := math.Abs(v.leak * potential); current > leak {
			leak = current
		}
	}
	return energy, leak
}

// route adds the drops of the last solve's x to the forest's edges. They are not taken as
// differences of x, whose rounding would be a large current in a strong edge.
func (f *factor) route(drop []float64, lo, hi int) {
	for k := lo; k < hi; k++ {
		end := f.end[k]
		drop[end>>1] += float64(1-2*(end&1)) * (f.own[k] - f.rest[k]*f.x[f.nodes[k].parent])
	}
}
