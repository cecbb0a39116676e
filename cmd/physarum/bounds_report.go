package main

import (
	"fmt"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/theory"
	"github.com/physarum/physarum/io/report"
)

// A constant is a line of the summary, and a field of its JSON.
type constant struct {
	key     string
	field   *report.Number
	value   theory.Value
	meaning string
}

func (a *app) describeBounds(o *outcome, b *theory.Bounds) {
	s := &o.summary
	s.Rows, s.Columns, s.Regime, s.Estimated = report.Int(b.Rows), report.Int(b.Columns), b.Regime.String(), []string{}
	constants := []constant{
		{"gamma", &s.Gamma, b.Gamma, "the greatest common divisor of A"},
		{"D", &s.D, b.D, "the largest minor of A/γ of size n or n−1"},
		{"D_S", &s.DS, b.DS, "the largest minor of A"},
		{"opt", &s.Opt, b.Opt, "the least cost"},
		{"phi", &s.Phi, b.Phi, "what the next best basic solution costs more"},
		{"h0", &s.H0, b.H0, "c_min/(4D‖c‖₁)"},
		{"psi0", &s.Psi0, b.Psi0, "no thickness ever exceeds this"},
		{"C1", &s.C1, b.C1, "D‖b/γ‖₁‖c‖₁"},
		{"C2", &s.C2, b.C2, "8²m²nD⁵γ²‖A‖∞‖b‖₁"},
		{"C3", &s.C3, b.C3, "D³γ‖b‖₁‖c‖₁"},
		{"alpha", &s.Alpha, b.Alpha, regimeText(b)},
	}
	if b.Column != nil {
		constants = append(constants,
			constant{"column_cost", &s.ColumnCost, b.Column.Cost, "of the preconditioning column"},
			constant{"column_start", &s.ColumnStart, b.Column.Thickness, "its first thickness"})
	}
	if b.FirstSteps.Big().Sign() > 0 {
		constants = append(constants,
			constant{"first_step", &s.FirstStep, b.FirstStep, "the step size that brings α between ½ and 1/h₀"},
			constant{"first_steps", &s.FirstSteps, b.FirstSteps, "the steps of that size"})
	}
	constants = append(constants,
		constant{"step", &s.Step, b.Step, "the safe step size"},
		constant{"steps", &s.Steps, b.Steps, "are enough to come within the radius of an optimum"},
		constant{"radius", &s.Radius, b.Radius, fmt.Sprintf("ε/(Dγ), with ε = %v", b.Epsilon)},
		constant{"constructive_step", &s.ConstructiveStep, b.Constructive.Step, "the step size without knowing Φ and opt"},
		constant{"constructive_steps", &s.ConstructiveSteps, b.Constructive.Steps, "the steps that are enough then"})

	var rows [][]string
	for _, c := range constants {
		if *c.field = report.Huge(c.value.String()); c.value.Is != theory.Exactly {
			s.Estimated = append(s.Estimated, c.key)
		}
		if x, fits := c.value.Float64(); fits {
			*c.field = report.Float(x)
		}
		rows = append(rows, []string{c.key, related(c.value), c.meaning})
	}
	o.say("n = %s, m = %s", counted(b.Rows, "row"), counted(b.Columns, "column"))
	o.tabulate(rows)
	if scales := fmt.Sprintf("A by %v, b by %v and c by %v", b.ScaleA, b.ScaleB, b.ScaleC); scales != "A by 1, b by 1 and c by 1" {
		a.note("the paper needs integers, so D_S, C2, C3 and the steps are those of the problem that multiplies " + scales)
	}
}

func related(v theory.Value) string { return fmt.Sprintf("%v %v", v.Is, v) }

func regimeText(b *theory.Bounds) string {
	switch {
	case b.Regime == theory.NotDominating && b.Alpha.Is == theory.Exactly:
		return "the start is not strongly dominating"
	case b.Regime == theory.NotDominating:
		return "the start is not known to be strongly dominating"
	}
	return fmt.Sprintf("the start is in regime %d, %v", int(b.Regime), b.Regime)
}

func scheduleText(b *theory.Bounds) string {
	text := fmt.Sprintf("the paper's step size is %v", b.Step)
	if b.Column != nil {
		text += ", with the preconditioning column"
	} else if b.FirstSteps.Big().Sign() > 0 {
		text += fmt.Sprintf(", after %v steps of %v", b.FirstSteps, b.FirstStep)
	}
	return text + fmt.Sprintf(", and its bound is %v steps", b.Steps)
}

func explainNoBounds(o *outcome, status dynamics.Status, s subject) {
	reason := "the mold did not find the optimum, on which the bounds rest"
	switch {
	case status != dynamics.Infeasible:
	case s.net != nil:
		reason = "no flow answers the question, so there are no bounds; solve shows the cut"
	case s.undirected:
		reason = "no f has Af = b, so there are no bounds; l1 shows the evidence"
	default:
		reason = "no f ≥ 0 has Af = b, so there are no bounds; solve or l1 --directed shows the evidence"
	}
	o.summary.Status, o.summary.Reason, o.exit = status.String(), reason, exitFor(status, true)
	o.say("%v: %s", status, reason)
}

// paces has the words for each way in which a run chooses its step size.
var paces = map[string]string{"theory": "at the safe step size", "fixed": "at the given step size", "adaptive": "at its own step sizes"}

// describeArrival reports a run that ended with err.
func describeArrival(o *outcome, arrival theory.Arrival, pace string, err error) {
	if o.summary.Run = pace; arrival.Arrived {
		o.summary.RunSteps = report.Int(arrival.Steps)
		o.say("run: %s, Euler came within %.6g of an optimum in %s", paces[pace], arrival.Radius, counted(arrival.Steps, "step"))
		return
	}
	reason := fmt.Sprintf("%s, Euler was not within %.6g of an optimum after %s", paces[pace], arrival.Radius, counted(arrival.Steps, "step"))
	if err != nil {
		reason += " (" + stopReason(err) + ")"
	}
	o.summary.Status, o.summary.Reason, o.exit = dynamics.Stopped.String(), reason, exitStopped
	o.say("stopped: %s", reason)
}
