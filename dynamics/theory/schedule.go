package theory

import (
	"fmt"
	"math"
	"slices"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/internal/integral"
)

// A Regime is a range of α. The paper's five have the paper's numbers.
type Regime int

// The regimes.
const (
	NotDominating Regime = iota // α ≤ 0, or a lower bound on α that is
	Feasible                    // α = 1
	Thin                        // ½ ≤ α < 1
	Thick                       // 1 < α ≤ 1/h₀
	VeryThin                    // 0 < α < ½
	VeryThick                   // 1/h₀ < α
)

// String returns the regime's name, such as "very thin".
func (r Regime) String() string {
	if r < NotDominating || r > VeryThick {
		return fmt.Sprintf("Regime(%d)", int(r))
	}
	return [...]string{"not dominating", "feasible", "thin", "thick", "very thin", "very thick"}[r]
}

func regimeOf(alpha, h0 integral.Real) Regime {
	switch one := integral.Of(1); {
	case !integral.Of(0).Less(alpha):
		return NotDominating
	case alpha.Less(integral.Of(0.5)):
		return VeryThin
	case alpha.Less(one):
		return Thin
	case one.Over(h0).Less(alpha):
		return VeryThick
	case one.Less(alpha):
		return Thick
	}
	return Feasible
}

// A Schedule is the step sizes that the paper proves safe, and the number of
// steps that is enough. A very thin or very thick start first takes FirstSteps
// of size FirstStep, which bring α between ½ and 1/h₀. Both are 0 for other starts.
type Schedule struct {
	FirstStep, FirstSteps Value
	Step                  Value // h
	Steps                 Value // in all, with FirstSteps
}

func (b *Bounds) setSchedules(in *instance) {
	of, d := integral.Of, b.D.x
	b.Regime = regimeOf(b.Alpha.x, b.H0.x)
	// The least Φ is 1/(Dγ)² for the integer instance, whose costs are ScaleB·ScaleC/ScaleA times ours.
	leastPhi := b.ScaleA.x.Over(d.Times(in.Gamma.Divisor()).Pow(2), b.ScaleB.x, b.ScaleC.x)
	// ln(C₂Ψ/(ε min(1, x_min))), with the integer instance's 1.
	logarithm := func(psi integral.Real) integral.Real {
		thinnest := of(slices.Min(in.x)).Min(b.ScaleA.x.Over(b.ScaleB.x))
		return of(b.C2.x.Times(psi).Over(of(b.Epsilon), thinnest).Log())
	}

	if b.Regime == NotDominating || b.settings.Precondition == dynamics.On {
		cost, thickness := in.ExtraColumn(d, b.DS.x, in.c, in.x)
		b.Column = &Column{derived(cost, AtMost, b.D), derived(thickness, AtMost, b.DS)}
		upsilon := b.Psi0.x.Max(thickness.Times(b.ScaleA.x).Over(b.ScaleB.x))
		h := b.H0.x.Pow(2).Over(b.C3.x)
		b.Step = derived(h, AtLeast, b.D)
		b.Steps = derived(stepBound(b.C1.x, h, leastPhi, logarithm(upsilon)), AtMost, b.D, b.DS)
		b.Constructive = b.Schedule
		return
	}
	// Where every basic solution is optimal, any positive Φ will do.
	phi := b.Phi.x
	if b.Phi.Big().IsInf() {
		phi = b.Opt.x
	}
	b.Schedule = b.twoRegimes(phi, phi.Over(b.Opt.x), logarithm(b.Psi0.x), b.Phi, b.D, b.Alpha)
	b.Constructive = b.twoRegimes(leastPhi, of(1).Over(b.C3.x), logarithm(b.Psi0.x), b.D, b.Alpha)
}

// twoRegimes is the main theorem, for a ratio of at most Φ/opt. Its proof needs
// only that α is no less than we take it to be.
func (b *Bounds) twoRegimes(phi, ratio, logarithm integral.Real, from ...Value) Schedule {
	of, h0, alpha := integral.Of, b.H0.x, b.Alpha.x
	var first, t integral.Real
	switch b.Regime {
	case VeryThin:
		safe := alpha.Times(h0)
		first = ratio.Times(safe, safe).Min(safe)
		t = of(1).Over(first).Ceil()
	case VeryThick: // t = ⌈log_{1/(1−h)} (h₀(α−1)/(1−h₀))⌉
		first = ratio.Min(of(0.25))
		rate := first.Max(of(-math.Log1p(-first.Float64())))
		t = of(h0.Times(alpha.Plus(of(-1))).Over(of(1 - h0.Float64())).Log()).Over(rate).Ceil()
	}
	h := ratio.Times(h0).Min(of(1)).Times(h0).Over(of(2))
	s := Schedule{
		Step:  derived(h, AtLeast, from...),
		Steps: derived(t.Plus(stepBound(b.C1.x, h, phi, logarithm)), AtMost, from...),
	}
	if b.Regime == VeryThin || b.Regime == VeryThick {
		s.FirstStep, s.FirstSteps = derived(first, AtLeast, from...), derived(t, AtMost, from...)
	}
	return s
}

// stepBound returns ⌈4C₁/(hΦ)·logarithm⌉.
func stepBound(c1, h, phi, logarithm integral.Real) integral.Real {
	return integral.Of(4).Times(c1, logarithm).Over(h, phi).Ceil()
}

// Settings returns settings that run Euler from the start on the Schedule, with
// the Column if there is one. It is an error if the step is too short to change a float64.
func (b *Bounds) Settings() (*dynamics.Settings, error) {
	refuse := func(format string, args ...any) (*dynamics.Settings, error) {
		return nil, &dynamics.SettingsError{Field: "Step", Cause: fmt.Sprintf(format, args...)}
	}
	if b.Status != dynamics.Optimal {
		return refuse("the paper's step size needs an optimum, and the status of this problem is %v", b.Status)
	}
	s := b.settings
	if b.Column != nil {
		if s.Precondition == dynamics.Off {
			return refuse("the start has α %v %v, so the paper has no step size for it without the preconditioning column", b.Alpha.Is, b.Alpha)
		}
		s.Precondition = dynamics.On
	}
	h, first, t := b.Step.x.Float64(), b.FirstStep.x.Float64(), b.FirstSteps.x.Float64()
	shortest := b.Step
	if t > 0 && first < h {
		shortest = b.FirstStep
	}
	if 1-shortest.x.Float64() == 1 {
		return refuse("the paper's step size for this problem, %v, is too short to change a float64", shortest)
	}
	s.Schedule = func(steps int) float64 {
		if float64(steps) < t {
			return first
		}
		return h
	}
	return &s, nil
}

// LeastSteps is the paper's lower bound, in the form that its proof gives. On
// two parallel arcs of lengths opt and opt+phi, started at ½, Euler with a step
// h ≤ ½ needs at least (opt/Φ + 1)/(2h)·ln(1/(2ε)) steps to thin the longer to ε.
func LeastSteps(opt, phi, h, epsilon float64) float64 {
	return max(0, (opt/phi+1)/(2*h)*math.Log(1/(2*epsilon)))
}
