// Package spanning solves Laplacian systems roughly, by conjugate gradients. The
// preconditioner has the whole diagonal of the Laplacian, and the off-diagonal
// entries of a maximum spanning forest, so its factor has no fill (Resende and
// Veiga, 1993; Frangioni and Gentile, 2004).
//
// That suits networks without small separators. While their conductances are
// alike the diagonal is nearly enough, and once a few edges dominate, the forest is.
// On a mesh it takes many iterations, so every solve has a budget.
package spanning

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/parallel"
)

// A Solver solves (A W Aᵀ) p = b for one incidence matrix A. Its results do not
// depend on the threads. It serves one call at a time.
type Solver struct {
	threads int
	a       *sparse.Incidence
	edges   []edge  // those that conduct
	column  []int32 // beside edges: their numbers in a
	forest  forest
	factor  factor

	// By node, with ground as the last.
	p, r, d []float64 // the potentials, the residual and the direction
	outflow []float64 // L d
	sums    *sparse.NodeSums
}

type edge struct {
	tail, head int32
	w          float64
}

// New returns a solver for a, which it keeps. Refresh must come before Solve.
func New(a *sparse.Incidence, threads int) *Solver {
	n := a.Nodes + 1
	s := &Solver{
		threads: threads, a: a, edges: make([]edge, 0, len(a.Tail)), column: make([]int32, 0, len(a.Tail)),
		forest: newForest(n, len(a.Tail)), factor: newFactor(n),
	}
	s.sums = sparse.NewNodeSums(threads, n, len(a.Tail))
	for _, vector := range []*[]float64{&s.p, &s.r, &s.d, &s.outflow} {
		*vector = make([]float64, n)
	}
	return s
}

// Bytes returns about how much memory New takes for a.
func Bytes(a *sparse.Incidence) float64 { return 150*float64(a.Nodes) + 40*float64(len(a.Tail)) }

// Refresh takes conductances w, which are finite and not negative. An edge of conductance 0 is cut.
func (s *Solver) Refresh(w []float64) {
	if !s.listed(w) {
		s.list(w)
	}
	strong := threshold(w, s.column, 3*len(s.p)/2)
	s.forest.grow(s.edges, s.column, w, strong, s.threads)
	// An edge far stronger than most joins nodes that the forest binds tightly. Its whole
	// conductance on the diagonal would tie them to ground, and cost many iterations.
	most := math.Float64bits(1000 * math.Float64frombits(strong)) // positive numbers are ordered as their bits are
	leak, inForest := s.outflow, s.forest.has
	s.sums.Sum(leak, len(s.edges), func(sum []float64, lo, hi int) {
		clear(sum)
		for k := uint(lo); k < uint(hi); k++ {
			if e := s.edges[k]; e.tail != e.head {
				unlessBranch := inForest[k/64]>>(k%64)&1 - 1
				w := math.Float64frombits(min(math.Float64bits(e.w), most) & unlessBranch)
				sum[e.tail] += w
				sum[e.head] += w
			}
		}
	})
	s.factor.eliminate(&s.forest, leak)
}

// Conductances copies out what Refresh last took.
func (s *Solver) Conductances(w []float64) {
	clear(w)
	for k, e := range s.column {
		w[e] = s.edges[k].w
	}
}

// listed reports whether edges has just those that conduct under w.
func (s *Solver) listed(w []float64) bool {
	count := func(n int, conducts func(lo, hi int) int) int {
		return parallel.Reduce(s.threads, n, conducts, func(a, b int) int { return a + b })
	}
	all := count(len(w), func(lo, hi int) (n int) {
		for _, conductance := range w[lo:hi] {
			n += oneIf(conductance > 0)
		}
		return n
	})
	return all == len(s.column) && (all == len(w) || all == count(all, func(lo, hi int) (n int) {
		for _, e := range s.column[lo:hi] {
			n += oneIf(w[e] > 0)
		}
		return n
	}))
}

func (s *Solver) list(w []float64) {
	edges, column, count := s.edges[:len(w)], s.column[:len(w)], 0
	for e, conductance := range w {
		head := s.a.Head[e]
		if head == sparse.Ground {
			head = int32(s.a.Nodes)
		}
		edges[count], column[count] = edge{tail: s.a.Tail[e], head: head}, int32(e)
		count += oneIf(conductance > 0)
	}
	s.edges, s.column = edges[:count], column[:count]
}

// multiply sets sum to the outflow that the potentials d cause through some edges.
func (s *Solver) multiply(sum []float64, lo, hi int) {
	clear(sum)
	d := s.d[:len(sum)]
	add := func(e *edge) {
		tail, head := e.tail, e.head
		current := e.w * (d[tail] - d[head])
		sum[tail] += current
		sum[head] -= current
	}
	// Edges often come by their tails. With two runs in turn, each sum waits less for the last.
	half := (hi - lo) / 2
	first, second := s.edges[lo:][:half], s.edges[lo+half:][:half]
	for k := range first {
		add(&first[k])
		add(&second[k])
	}
	if lo+2*half < hi {
		add(&s.edges[hi-1])
	}
}

// A Goal says when a solve is good enough. All of its bounds must hold, so an infinite one has no say.
type Goal struct {
	Residual float64 // of ‖r‖₂, where r = b − A W Aᵀ p
	Energy   float64 // of rᵀM⁻¹r, where M is the preconditioner
	Leak     float64 // of ‖r‖∞, after Route
}

// Solve finds the potentials for the supplies b, and reports whether it met the goal
// within the budget, from which it takes its iterations. In a component with no tie to ground, an end of the
// strongest edge has potential 0 and takes up any imbalance.
func (s *Solver) Solve(ctx context.Context, b []float64, goal Goal, budget *int) bool {
	ground := len(s.r) - 1
	copy(s.r, b)
	s.forest.balance(s.r)
	s.r[ground] = 0
	clear(s.p)
	clear(s.d)
	for previous := math.Inf(1); ; *budget-- {
		energy, leak := s.factor.solve(s.r, s.threads)
		if energy <= goal.Energy && leak <= goal.Leak && (math.IsInf(goal.Residual, 1) || floats.Norm(s.r, 2) <= goal.Residual) {
			return true
		}
		if *budget <= 0 || ctx.Err() != nil {
			return false
		}
		parallel.For(s.threads, len(s.d), func(lo, hi int) {
			d, z, turn := s.d[lo:hi], s.factor.x, energy/previous
			for v, k := range s.factor.place[lo:hi] {
				d[v] = z[k] + turn*d[v]
			}
		})
		s.sums.Sum(s.outflow, len(s.edges), s.multiply)
		s.outflow[ground] = 0
		length := energy / floats.Dot(s.d, s.outflow)
		if !(length > 0 && length <= math.MaxFloat64) {
			return false
		}
		parallel.For(s.threads, len(s.d), func(lo, hi int) {
			floats.AddScaled(s.p[lo:hi], length, s.d[lo:hi])
			floats.AddScaled(s.r[lo:hi], -length, s.outflow[lo:hi])
		})
		previous = energy
	}
}

// Potentials copies out what the last solve found.
func (s *Solver) Potentials(p []float64) {
	for v := range p {
		p[v] = s.p[v] - s.p[s.forest.root[v]]
	}
}

// Route adds to the drops of the forest's edges what drives the last solve's residual
// along them, as far as the preconditioner would. That leaves little residual on strong
// edges, where drops that no potentials explain are small (Monteiro and O'Neal, 2003).
func (s *Solver) Route(drop []float64) {
	parallel.For(s.threads, s.factor.roots, func(lo, hi int) { s.factor.route(drop, lo, hi) })
}
