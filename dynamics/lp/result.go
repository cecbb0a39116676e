package lp

import (
	"slices"

	"github.com/physarum/physarum/dynamics"
)

// A Result is the end of a run, in the model's own order and signs.
type Result struct {
	Status dynamics.Status
	// Message says, by name, why the model is infeasible or unbounded and what
	// to change, or why the run ended unfinished.
	Message string
	// Unfinished says that a Stopped run was cancelled or made no more progress,
	// as opposed to one that stopped where its settings asked it to.
	Unfinished bool

	// Cost is the objective at Values, with its constant. Bound is what Duals prove
	// the optimum to be at least, or at most when maximising; it may be infinite.
	Cost, Bound float64
	// Values is by variable. If Unbounded, it is a feasible point.
	Values []float64
	// Duals is by row: the rate at which the optimum changes with the row's limit.
	Duals []float64
	// ReducedCosts is by variable: its cost less what it takes from the rows, at their duals.
	ReducedCosts []float64
	// Thickness is the mold's, by variable, for a run that asked for the dynamics itself.
	Thickness []float64

	// Ray is the evidence. If Infeasible, it weights the rows, lower limits
	// positively and upper limits negatively, so that their sum cannot hold within
	// the variables' bounds; it is nil where one row's or variable's own limits
	// cross. If Unbounded, it is a direction, by variable, that improves Values without end.
	Ray []float64

	Method                dynamics.Method
	Steps, Factorizations int
	Time                  float64 // the mold's own
}

// newResult copies what needs no translation.
func newResult(r *dynamics.Result) *Result {
	return &Result{
		Status: r.Status, Unfinished: r.Unfinished, Cost: r.Cost, Bound: r.Bound,
		Values: r.Flow, Duals: r.Potential, Ray: r.Ray,
		Method: r.Method, Steps: r.Steps, Factorizations: r.Factorizations, Time: r.Time,
	}
}

// valuesOf returns the state's answer: the directed dynamics keeps its thickness
// positive, but not its current.
func valuesOf(r *dynamics.Result) []float64 {
	if r.Status == dynamics.Stopped && r.Method != dynamics.Fast {
		return slices.Clone(r.Thickness)
	}
	return r.Flow
}

// inUserTerms turns a state of the standard form into one of the model.
func (m *Model) inUserTerms(s *dynamics.State) {
	n := len(m.Variables)
	s.Flow, s.Thickness = s.Flow[:n:n], s.Thickness[:n:n]
	s.Cost, s.Bound = m.sense()*s.Cost+m.Constant, m.sense()*s.Bound+m.Constant
	for i, p := range s.Potential {
		s.Potential[i] = m.sense()*p + 0 // no −0
	}
}

// drops returns Aᵀy, by variable.
func (m *Model) drops(y []float64) []float64 {
	drop := make([]float64, len(m.Variables))
	for i, row := range m.Rows {
		for _, t := range row.Terms {
			drop[t.Variable] += t.Coefficient * y[i]
		}
	}
	return drop
}
