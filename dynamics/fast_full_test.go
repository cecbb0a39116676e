package dynamics

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/physarum/physarum/internal/linalg/sparse"
)

// sparseProblem is a random network or an assignment, with limits or without.
// Some have negative lengths, and some are infeasible or unbounded.
func sparseProblem(seed uint64, nodes int) Problem {
	r := rand.New(rand.NewPCG(seed, 16))
	a := &sparse.Incidence{Nodes: nodes}
	p := Problem{A: a, Supply: make([]float64, nodes), Directed: seed%3 > 0}
	assignment := seed%5 == 0
	for range 9 * nodes {
		tail, head := r.IntN(nodes), r.IntN(nodes)
		if assignment {
			tail, head = tail&^1, head|1
		}
		a.Tail, a.Head, p.Length = append(a.Tail, int32(tail)), append(a.Head, int32(head)), append(p.Length, float64(r.IntN(200)))
		if seed%2 == 0 {
			p.Upper = append(p.Upper, []float64{1, 4, 20, inf}[r.IntN(4)])
		}
		if p.Directed && seed%7 < 2 {
			p.Length[len(p.Length)-1] -= float64(2 + 20*(seed%7))
		}
	}
	for v := 0; v < nodes; v += 2 {
		if amount := float64(1 + r.IntN(1+int(seed))); assignment {
			p.Supply[v], p.Supply[v+1] = 1, -1
		} else if r.IntN(10) == 0 {
			p.Supply[v], p.Supply[v+1] = amount, -amount
		}
	}
	return p
}

// newFullMold starts with full steps or with Mehrotra's, whatever its solver.
func newFullMold(t *testing.T, p Problem, threads int, full bool) (*Mold, *fast) {
	t.Helper()
	m, err := NewMold(t.Context(), p, &Settings{Threads: threads})
	if err != nil {
		t.Fatal(err)
	}
	f := m.engine.(*fast)
	if f.full.sigma = 0; full {
		f.full.sigma = calmSigma
	}
	return m, f
}

func solveFully(t *testing.T, p Problem, threads int, full bool) *Result {
	t.Helper()
	m, _ := newFullMold(t, p, threads, full)
	result, err := m.Finish(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestFullStepsChangeNoAnswer(t *testing.T) {
	seen, steps, plainSteps := map[Status]int{}, 0, 0
	for seed := range uint64(84) {
		p := sparseProblem(seed, 200)
		got, want := solveFully(t, p, 1, true), solveFully(t, p, 1, false)
		if got.Status != want.Status || got.Status == Optimal && math.Abs(got.Cost-want.Cost) > 1e-7*max(1, math.Abs(want.Cost)) {
			t.Errorf("seed %d: %v with cost %v, want %v with cost %v", seed, got.Status, got.Cost, want.Status, want.Cost)
		}
		seen[got.Status]++
		steps, plainSteps = steps+got.Factorizations, plainSteps+want.Factorizations
	}
	// A full step has one solve, where Mehrotra's has two.
	if len(seen) != 3 || seen[Stopped] > 0 || steps > plainSteps*3/2 {
		t.Errorf("results %v, with %d factorizations for %d", seen, steps, plainSteps)
	}
}

func TestFullStepsStayInside(t *testing.T) {
	overshot := 0.0
	for seed := range uint64(20) {
		m, f := newFullMold(t, sparseProblem(seed, 200), 1, true)
		for f.full.active() {
			if err := m.Step(t.Context()); err != nil {
				t.Fatal(err)
			}
			overshot += f.measures.overshoot.pairs
			for k, v := range f.iterate.tube {
				inside := v.x > 0 && v.z > 0
				if f.form.limited(k) {
					s, u := f.iterate.slack[k], f.form.limit[k].u
					inside = inside && s.x > 0 && s.z > 0 && math.Abs(v.x+s.x-u) < 1e-12*u
				}
				if !inside {
					t.Fatalf("seed %d, step %d: tube %d is at %v", seed, m.State().Steps, k, v)
				}
			}
		}
	}
	if overshot < 1000 {
		t.Errorf("only %v pairs crossed the boundary", overshot)
	}
}

func TestALargeRandomNetworkTakesFullSteps(t *testing.T) {
	p := sparseProblem(4, 8000)
	m, err := NewMold(t.Context(), p, &Settings{Threads: 3})
	if err != nil {
		t.Fatal(err)
	}
	three, err := m.Finish(t.Context())
	if err != nil || three.Status != Optimal || !m.engine.(*fast).full.taken {
		t.Fatalf("%v, or the steps were not full, or the status is %v", err, three.Status)
	}
	if one := solveFully(t, p, 1, true); !slices.Equal(one.Flow, three.Flow) || !slices.Equal(one.Potential, three.Potential) {
		t.Error("the result depends on the threads")
	}
	if plain := solveFully(t, p, 1, false); three.Steps > plain.Steps*3/2 {
		t.Errorf("%d full steps, for %d of Mehrotra's", three.Steps, plain.Steps)
	}
}

func TestStalledFullStepsStartAgainWithMehrotras(t *testing.T) {
	m, f := newFullMold(t, sparseProblem(4, 200), 1, true)
	if err := m.Step(t.Context()); err != nil {
		t.Fatal(err)
	}
	f.stagnation.idle = 100
	if err := f.restartIfStalled(t.Context()); err != nil || f.full.active() || f.measures.complementarity != f.initial.complementarity {
		t.Fatalf("the run has not started again, or %v", err)
	}
	if result, err := m.Finish(t.Context()); err != nil || result.Status != Optimal {
		t.Errorf("%v, %v", result.Status, err)
	}
}
