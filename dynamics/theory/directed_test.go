package theory_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/theory"
)

// dominating draws a strongly dominating start: a multiple of a feasible solution, and a little more.
func (in instance) dominating(t *rapid.T, multiples ...float64) []float64 {
	x := slices.Clone(rapid.SampledFrom(in.basicSolutions()).Draw(t, "solution"))
	more := in.start(t)
	floats.AddScaled(x, min(1/slices.Max(more), 0.3/math.Abs(in.cuts().least(more))), more)
	floats.Scale(rapid.SampledFrom(multiples).Draw(t, "multiple"), x)
	return x
}

func (in instance) residual(x []float64) []float64 {
	r := times(in.a, x)
	return floats.SubTo(r, in.b, r)
}

// regimeStep is the longest step that the corollary on α allows.
func regimeStep(b *theory.Bounds) float64 {
	h0 := value(b.H0)
	return map[theory.Regime]float64{
		theory.Feasible: h0, theory.Thin: h0 / 2, theory.Thick: h0, theory.VeryThin: value(b.Alpha) * h0, theory.VeryThick: 0.25,
	}[b.Regime]
}

func TestEulerFromAStronglyDominatingStart(t *testing.T) {
	seen := map[theory.Regime]bool{}
	rapid.Check(t, func(t *rapid.T) {
		in := instances(true).Draw(t, "instance")
		s := dynamics.Settings{Method: dynamics.Euler, Steps: 40, Start: in.dominating(t, 0.01, 0.6, 1, 3, 1e5)}
		b := must(theory.Analyze(ctx, in.Problem, &s))
		h, h0, d := regimeStep(b), value(b.H0), value(b.D)
		if seen[b.Regime], s.Step = true, h; b.Regime == theory.VeryThick {
			s.Steps = int(math.Ceil(math.Log(h0*(value(b.Alpha)-1)/(1-h0)) / -math.Log(1-h)))
		}
		cuts, scale := in.cuts(), floats.Norm(in.residual(s.Start), 1)+floats.Norm(in.b, 1)
		end := observe(t, in.Problem, s, func(before, now *dynamics.State) {
			alpha := cuts.least(now.Thickness)
			if drop := floats.Norm(times(in.A.T(), now.Potential), math.Inf(1)); drop > d*floats.Sum(in.Length)/alpha*(1+1e-9) {
				t.Fatalf("‖Aᵀp‖∞ = %v exceeds D‖c‖₁/α", drop)
			}
			if slices.Max(now.Thickness) > value(b.Psi0)*(1+1e-12) {
				t.Fatalf("x = %v exceeds Ψ⁰ = %v", now.Thickness, b.Psi0)
			}
			if before == nil {
				return
			}
			for j, x := range now.Thickness {
				if x < before.Thickness[j]/4 {
					t.Fatalf("x[%d] fell from %v to %v, which is below a quarter", j, before.Thickness[j], x)
				}
			}
			want := in.residual(before.Thickness)
			if floats.Scale(1-h, want); floats.Distance(in.residual(now.Thickness), want, 1) > 1e-12*scale {
				t.Fatalf("the residual is %v, want %v", in.residual(now.Thickness), want)
			}
			if want := (1 - h) * (1 - cuts.least(before.Thickness)); math.Abs(1-alpha-want) > 1e-11*scale {
				t.Fatalf("1 − α = %v, want %v", 1-alpha, want)
			}
		})
		if alpha := cuts.least(end.Thickness); b.Regime == theory.VeryThick && !(1 < alpha && alpha <= 1/h0) {
			t.Errorf("the fifth regime ends with α = %v, and 1/h₀ = %v", alpha, 1/h0)
		}
	})
	if len(seen) != 5 {
		t.Errorf("the starts were only in the regimes %v", seen)
	}
}

// tiny instances are those whose safe step is long enough to run to the end.
var tiny = matrices(true, rapid.IntRange(2, 3), 1, 3)

func TestTheFirstStepWithinEpsilonComesBeforeTheBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := tiny.Draw(t, "instance")
		b := must(theory.Analyze(ctx, in.Problem, &dynamics.Settings{Tol: 0.1, Start: in.dominating(t, 1, 0.4, 3, 100)}))
		if value(b.FirstSteps) > 2e4 || value(b.Step) < 2e-4 {
			t.Skip()
		}
		s := must(b.Settings())
		s.Steps = int(value(b.Steps))
		arrival := must(b.Run(ctx, s))
		if !arrival.Arrived || arrival.Radius != value(b.Radius) {
			t.Fatalf("%+v, but the bound is %v steps to within %v", arrival, b.Steps, b.Radius)
		}
		optima, cuts := in.optima(), in.cuts()
		unique := !slices.ContainsFunc(optima, func(x []float64) bool { return !floats.EqualApprox(x, optima[0], 1e-9) })
		s.Steps = max(1, arrival.Steps, int(value(b.FirstSteps)))
		observe(t, in.Problem, *s, func(_, now *dynamics.State) {
			if now.Steps == int(value(b.FirstSteps)) {
				if alpha := cuts.least(now.Thickness); alpha < 0.5-1e-9 || alpha > 1/value(b.H0)+1e-9 {
					t.Fatalf("the first regime ends with α = %v", alpha)
				}
			}
			if unique && now.Steps <= arrival.Steps {
				distance := floats.Distance(now.Thickness, optima[0], math.Inf(1))
				if !near(distance, arrival.Radius, 1e-12) && (distance < arrival.Radius) != (now.Steps == arrival.Steps) {
					t.Fatalf("%+v, but the distance at step %d is %v", arrival, now.Steps, distance)
				}
			}
		})
	})
}

func TestThePreconditioningColumnMakesAnyStartDominate(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := instances(true).Draw(t, "instance")
		s := dynamics.Settings{Method: dynamics.Euler, Start: in.start(t), Precondition: dynamics.On}
		b := must(theory.Analyze(ctx, in.Problem, &s))
		cost, z := value(b.Column.Cost), value(b.Column.Thickness)
		if want := 1 + value(b.DS)*slices.Max(s.Start)*floats.Norm(mat.DenseCopyOf(in.a).RawMatrix().Data, 1)*floats.Norm(in.b, 1); !near(z, want, 1e-12) || cost != 2*value(b.C1) {
			t.Fatalf("c′ = %v and z⁰ = %v, want 2·%v and %v", cost, z, b.C1, want)
		}
		extended := instance{a: new(mat.Dense), b: in.b}
		extended.a.Augment(in.a, mat.NewVecDense(len(in.b), in.b))
		extended.Problem = dynamics.Problem{A: extended.a, Supply: in.b, Length: append(slices.Clone(in.Length), cost), Directed: true}
		start := append(slices.Clone(s.Start), z)
		if alpha := extended.cuts().least(start); alpha < 1-1e-9 {
			t.Fatalf("α = %v with the column", alpha)
		}

		// The engine applies it as an update of rank one, which must equal the column itself.
		s.Step, s.Steps = value(b.H0)/10, 30
		got := must(dynamics.Solve(ctx, in.Problem, &s))
		want := must(dynamics.Solve(ctx, extended.Problem, &dynamics.Settings{Method: s.Method, Start: start, Step: s.Step, Steps: s.Steps}))
		if x := append(got.Thickness, got.Preconditioner); !floats.EqualApprox(x, want.Thickness, 1e-10) {
			t.Fatalf("x and z are %v, want %v", x, want.Thickness)
		}

		s.Step, s.Steps = 0, 0
		opt, _ := in.optAndPhi()
		if got := must(dynamics.Solve(ctx, in.Problem, &s)); got.Status != dynamics.Optimal || !near(got.Cost, opt, 1e-7) {
			t.Errorf("%v with cost %v, want %v", got.Status, got.Cost, opt)
		}
		if arrival := must(b.Run(ctx, &s)); !arrival.Arrived {
			t.Errorf("x and z are not within the radius: %+v", arrival)
		}
	})
}

func TestThePreconditionedRunArrivesBeforeItsBound(t *testing.T) {
	// An arc from the source to the sink, and a thicker one back.
	p := dynamics.Problem{A: mat.NewDense(1, 2, []float64{1, -1}), Supply: []float64{1}, Length: []float64{1, 1}, Directed: true}
	b := must(theory.Analyze(ctx, p, &dynamics.Settings{Start: []float64{1, 3}, Tol: 1e-4}))
	s := must(b.Settings())
	s.Steps = int(value(b.Steps))
	if arrival := must(b.Run(ctx, s)); b.Regime != theory.NotDominating || value(b.Alpha) != -2 || value(b.Step) != 1./128 || !arrival.Arrived {
		t.Errorf("%v with α = %v: %+v at the step %v, and the bound is %v", b.Regime, b.Alpha, arrival, b.Step, b.Steps)
	}
}

func TestEveryMethodSolvesPositivePrograms(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := instances(true).Draw(t, "instance")
		opt, _ := in.optAndPhi()
		start := in.start(t)
		for _, method := range methods {
			if got := must(dynamics.Solve(ctx, in.Problem, &dynamics.Settings{Method: method, Start: start})); got.Status != dynamics.Optimal || !near(got.Cost, opt, 1e-7) {
				t.Errorf("%v: %v with cost %v and gap %g after %d steps, want %v", method, got.Status, got.Cost, got.Gap, got.Steps, opt)
			}
		}
	})
}

func twoArcs(opt, phi float64) dynamics.Problem {
	return dynamics.Problem{A: mat.NewDense(1, 2, []float64{1, 1}), Supply: []float64{1}, Length: []float64{opt, opt + phi}, Directed: true}
}

func TestEulerObeysTheLowerBoundAndFastDoesNot(t *testing.T) {
	const h, epsilon = 0.5, 0.01
	for opt := 10.0; opt <= 1e4; opt *= 10 {
		s := &dynamics.Settings{Method: dynamics.Euler, Step: h, Start: []float64{0.5}, Tol: epsilon}
		arrival := must(must(theory.Analyze(ctx, twoArcs(opt, 1), s)).Run(ctx, s))
		if least := theory.LeastSteps(opt, 1, h, epsilon); !arrival.Arrived || float64(arrival.Steps) < least || float64(arrival.Steps) > 3*least {
			t.Errorf("opt/Φ = %v: %+v, and the lower bound is %v", opt, arrival, least)
		}
		if fast := must(dynamics.Solve(ctx, twoArcs(opt, 1), nil)); fast.Status != dynamics.Optimal || fast.Flow[1] > epsilon || fast.Factorizations > 15 {
			t.Errorf("opt/Φ = %v: fast is %v with flow %v after %d factorizations", opt, fast.Status, fast.Flow, fast.Factorizations)
		}
	}
}

func TestTheCostObeysTheLowerBoundToo(t *testing.T) {
	const opt, phi, h, epsilon = 50, 1, 0.25, 1e-4
	steps := theory.LeastSteps(opt, phi, h, epsilon*opt/phi)
	got := must(dynamics.Solve(ctx, twoArcs(opt, phi), &dynamics.Settings{Method: dynamics.Euler, Step: h, Start: []float64{0.5}, Steps: int(steps)}))
	if got.Cost < (1+epsilon)*opt {
		t.Errorf("the cost is %v after %v steps", got.Cost, got.Steps)
	}
}

func TestTheLowerBoundAsStatedIsTooHigh(t *testing.T) {
	const opt, h, epsilon = 100, 0.5, 0.45
	s := &dynamics.Settings{Method: dynamics.Euler, Step: h, Start: []float64{0.5}, Tol: epsilon}
	steps := float64(must(must(theory.Analyze(ctx, twoArcs(opt, 1), s)).Run(ctx, s)).Steps)
	if stated := opt / (2 * h) * math.Log(2/epsilon); steps != 41 || steps >= stated || steps < theory.LeastSteps(opt, 1, h, epsilon) {
		t.Errorf("%v steps, against a stated %v", steps, stated)
	}
}
