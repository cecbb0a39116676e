package spanning

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/linalg/sparse"
)

var inf = math.Inf(1)

// randomSystem has loops, parallel and cut edges, ties to ground and lone nodes, and supplies that a flow meets.
func randomSystem(seed uint64, nodes, edges int, decades float64) (a *sparse.Incidence, w, b []float64) {
	r := rand.New(rand.NewPCG(seed, 0))
	a = &sparse.Incidence{Nodes: nodes}
	flow := make([]float64, edges)
	for e := range edges {
		a.Tail, a.Head = append(a.Tail, r.Int32N(int32(nodes))), append(a.Head, r.Int32N(int32(nodes)))
		if seed%2 == 1 && r.IntN(20) == 0 {
			a.Head[e] = sparse.Ground
		}
		if w = append(w, math.Pow(10, decades*r.Float64())); r.IntN(10) == 0 {
			w[e] = 0
		}
		flow[e] = r.NormFloat64() * math.Sqrt(w[e])
	}
	b = make([]float64, nodes)
	a.Mul(b, flow)
	return a, w, b
}

// unmet returns b − A W drop.
func unmet(a *sparse.Incidence, w, b, drop []float64) []float64 {
	r := make([]float64, len(b))
	a.Mul(r, floats.MulTo(make([]float64, len(w)), w, drop))
	return floats.SubTo(r, b, r)
}

func drops(a *sparse.Incidence, s *Solver) []float64 {
	p, drop := make([]float64, a.Nodes), make([]float64, len(a.Tail))
	s.Potentials(p)
	a.MulT(drop, p)
	return drop
}

func TestSolveMeetsItsResidual(t *testing.T) {
	for seed := range uint64(200) {
		nodes := 1 + int(seed%40)
		a, w, b := randomSystem(seed, nodes, int(seed%7)*nodes/2, float64(seed%3)*5)
		s := New(a, 1)
		s.Refresh(w)
		goal := Goal{Residual: 1e-9 * floats.Norm(b, 2), Energy: inf, Leak: inf}
		if !s.Solve(t.Context(), b, goal, new(200)) || floats.Norm(unmet(a, w, b, drops(a, s)), 2) > 2*goal.Residual {
			t.Errorf("seed %d: %v is unmet", seed, unmet(a, w, b, drops(a, s)))
		}
	}
}

func TestRouteStaysWithinTheGoal(t *testing.T) {
	for seed := range uint64(6) {
		a, w, b := randomSystem(seed, 500, 3000, 4*float64(seed))
		s := New(a, 1)
		s.Refresh(w)
		goal := Goal{Residual: inf, Energy: 1, Leak: 1e-3 * floats.Norm(b, inf)}
		if !s.Solve(t.Context(), b, goal, new(30)) {
			t.Fatalf("seed %d: 30 iterations are too few", seed)
		}
		plain := drops(a, s)
		routed := slices.Clone(plain)
		s.Route(routed)
		energy := 0.0
		for e := range w {
			energy += w[e] * (routed[e] - plain[e]) * (routed[e] - plain[e])
		}
		if left := floats.Norm(unmet(a, w, b, routed), inf); left > 1.001*goal.Leak || energy > goal.Energy || energy == 0 {
			t.Errorf("seed %d: %g is unmet, with a detour of energy %g, for the goal %+v", seed, left, energy, goal)
		}
	}
}

func TestForestIsNearlyTheStrongest(t *testing.T) {
	a, w, _ := randomSystem(2, 300, 2400, 30)
	s := New(a, 1)
	s.Refresh(w)
	order := make([]int, len(w))
	floats.Argsort(slices.Clone(w), order)
	var want, got []int
	sets := sparse.NewSets(a.Nodes)
	for _, e := range slices.Backward(order) {
		if w[e] > 0 && sets.Join(a.Tail[e], a.Head[e]) {
			want = append(want, level(w[e]))
		}
	}
	for _, b := range s.forest.branches {
		got = append(got, level(b.w))
	}
	if !slices.Equal(got, want) {
		t.Errorf("the branches have the levels %v, want %v", got, want)
	}
}

func TestSolveKeepsToItsBudget(t *testing.T) {
	a, w, b := randomSystem(4, 200, 1000, 1)
	s := New(a, 1)
	if s.Refresh(w); s.Solve(t.Context(), b, Goal{Residual: 1e-9, Energy: inf, Leak: inf}, new(2)) {
		t.Error("two iterations met the goal")
	}
}

// The faint edges hold the two strong ones at a potential whose last digit is far more than their drops.
func TestRouteKeepsTheCurrentsOfStrongEdges(t *testing.T) {
	a := &sparse.Incidence{Nodes: 5, Tail: []int32{0, 1, 2, 3}, Head: []int32{1, 2, 3, 4}}
	w, b := []float64{2e15, 1e-9, 1e15, 1e15}, []float64{-3, 0, 1, 1, 1}
	s := New(a, 1)
	s.Refresh(w)
	s.Solve(t.Context(), b, Goal{Residual: inf, Energy: inf, Leak: inf}, new(0))
	drop := drops(a, s)
	if s.Route(drop); floats.Norm(unmet(a, w, b, drop), inf) > 1e-9 {
		t.Errorf("%v is unmet", unmet(a, w, b, drop))
	}
}

func TestTiedEdgesAreNotAllSorted(t *testing.T) {
	a, w, _ := randomSystem(0, 2000, 40_000, 0)
	s := New(a, 1)
	if s.Refresh(w); cap(s.forest.sorted) > len(w)/2 || len(s.forest.branches) != a.Nodes-1 {
		t.Errorf("%d edges were sorted for %d branches", cap(s.forest.sorted), len(s.forest.branches))
	}
}
