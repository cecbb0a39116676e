package theory_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/theory"
)

// stateAt returns the current and potentials for a thickness, in which 0 cuts a column.
func (in instance) stateAt(x []float64) *dynamics.State {
	p, start := in.Problem, slices.Clone(x)
	p.Lower, p.Upper = make([]float64, len(x)), make([]float64, len(x))
	for j := range x {
		if start[j] = 1; x[j] > 0 {
			start[j], p.Lower[j], p.Upper[j] = x[j], math.Inf(-1), math.Inf(1)
		}
	}
	return must(dynamics.NewMold(ctx, p, &dynamics.Settings{Method: dynamics.Euler, Start: start})).State()
}

func TestMinimumEnergy(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := undirected(t)
		x := in.start(t)
		s, b := in.stateAt(x), must(theory.Analyze(ctx, in.Problem, nil))
		if !floats.EqualApprox(times(in.A, s.Flow), in.Supply, 1e-10) {
			t.Errorf("Aq = %v, want b", times(in.A, s.Flow))
		}
		for j, drop := range times(in.A.T(), s.Potential) {
			if rq := in.Length[j] / x[j] * s.Flow[j]; math.Abs(rq-drop) > 1e-10*floats.Norm(s.Potential, 1) {
				t.Errorf("column %d: Rq = %v, but Aᵀp = %v", j, rq, drop)
			}
		}
		if bp := floats.Dot(in.Supply, s.Potential); !near(s.Energy, bp, 1e-10) {
			t.Errorf("E(q) = %v, but bᵀp = %v", s.Energy, bp)
		}
		if q, most := floats.Norm(s.Flow, math.Inf(1)), value(b.D)*floats.Norm(in.b, 1)/value(b.Gamma); q > most*(1+1e-10) {
			t.Errorf("|q| = %v exceeds D‖b/γ‖₁ = %v", q, most)
		}
	})
}

func TestEnergyIsAtMostCostWhereXDominates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := undirected(t)
		x := in.start(t)
		floats.Scale(1/in.cuts().least(x), x) // so that it only just dominates
		if s := in.stateAt(x); s.Energy > s.Cost*(1+1e-10) {
			t.Errorf("energy %v, cost %v", s.Energy, s.Cost)
		}
	})
}

func TestBasicSolutionsAndOptimaAreEquilibria(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := undirected(t)
		equilibria := in.basicSolutions()
		if !slices.Contains(in.Length, 0) { // or optima may go opposite ways along a column
			mean := make([]float64, len(in.Length))
			for _, x := range in.optima() {
				floats.AddScaled(mean, 1/float64(len(in.optima())), x)
			}
			equilibria = append(equilibria, mean)
		}
		for _, x := range equilibria {
			if q := in.stateAt(x).Flow; !floats.EqualFunc(q, x, func(q, x float64) bool { return near(math.Abs(q), x, 1e-9) }) {
				t.Errorf("x = %v carries q = %v", x, q)
			}
		}
	})
}

// trajectory is the true one, from a start that the test draws.
func trajectory(t *rapid.T, in instance, until float64) dynamics.Settings {
	return dynamics.Settings{Method: dynamics.ODE, Until: until, Tol: 1e-8, Start: in.start(t)}
}

func TestThicknessStaysPositiveAndBounded(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := undirected(t)
		s, b := trajectory(t, in, 6), must(theory.Analyze(ctx, in.Problem, nil))
		most := value(b.D) * floats.Norm(in.b, 1) / value(b.Gamma)
		observe(t, in.Problem, s, func(_, now *dynamics.State) {
			for j, x := range now.Thickness {
				if decay := math.Exp(-now.Time); x < s.Start[j]*decay*(1-1e-6) || x > (most+max(0, s.Start[j]-most)*decay)*(1+1e-6) {
					t.Fatalf("x[%d] = %v at time %v", j, x, now.Time)
				}
			}
		})
	})
}

func TestDominatingStatesAttract(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := undirected(t)
		s := trajectory(t, in, 8)
		cuts := in.cuts()
		first := cuts.least(s.Start)
		observe(t, in.Problem, s, func(_, now *dynamics.State) {
			if cut, least := cuts.least(now.Thickness), 1+(first-1)*math.Exp(-now.Time); cut < least*(1-1e-6) {
				t.Fatalf("C⋆ = %v at time %v, want at least %v", cut, now.Time, least)
			}
		})
	})
}

func TestLyapunovFunctionsNeverRise(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := undirected(t)
		cuts, cutBefore := in.cuts(), 0.0
		observe(t, in.Problem, trajectory(t, in, 8), func(before, now *dynamics.State) {
			cut := cuts.least(now.Thickness)
			if before != nil && now.Cost/cut > before.Cost/cutBefore*(1+1e-7) {
				t.Fatalf("cᵀx/C⋆ rose from %v to %v at time %v", before.Cost/cutBefore, now.Cost/cut, now.Time)
			}
			if cutBefore >= 1 && now.Cost > before.Cost*(1+1e-7) {
				t.Fatalf("cᵀx rose from %v to %v at time %v", before.Cost, now.Cost, now.Time)
			}
			cutBefore = cut
		})
	})
}

func TestTheLimitIsOptimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := undirected(t)
		opt, _ := in.optAndPhi()
		used := make([]float64, len(in.Length))
		for _, x := range in.optima() {
			floats.Add(used, x)
		}
		start := in.start(t)
		for _, s := range []dynamics.Settings{
			{Method: dynamics.Euler}, {Method: dynamics.ODE},
			{Method: dynamics.Euler, Reactivity: integers(t, len(start), 1, 4)},
		} {
			s.Start, s.Tol = start, 1e-10
			var last *dynamics.State
			result := observe(t, in.Problem, s, func(_, now *dynamics.State) { last = now.Clone() })
			if result.Unfinished || !near(last.Cost, opt, 1e-6) || !near(floats.Dot(in.Supply, last.Potential), opt, 1e-6) {
				t.Fatalf("%v: %v with cᵀx = %v and bᵀp = %v, want %v", s.Method, result.Status, last.Cost, floats.Dot(in.Supply, last.Potential), opt)
			}
			for j, x := range last.Thickness {
				if in.Length[j] > 0 && !near(x, math.Abs(last.Flow[j]), 1e-5) || used[j] == 0 && x > 1e-5 {
					t.Fatalf("%v: column %d has x = %v and q = %v, and %v in all optima", s.Method, j, x, last.Flow[j], used[j])
				}
			}
		}
	})
}

func TestZeroCostCyclesDoNotHideTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := instances(false).Draw(t, "instance")
		floats.Mul(in.Length, integers(t, len(in.Length), 0, 1))
		opt, _ := in.optAndPhi()
		for _, method := range methods {
			if got := must(dynamics.Solve(ctx, in.Problem, &dynamics.Settings{Method: method})); got.Status != dynamics.Optimal || !near(got.Cost, opt, 1e-7) {
				t.Errorf("%v: %v with cost %v, want %v", method, got.Status, got.Cost, opt)
			}
		}
	})
}

var methods = []dynamics.Method{dynamics.Fast, dynamics.ODE, dynamics.Euler}
