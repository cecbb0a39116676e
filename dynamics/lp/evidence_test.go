package lp_test

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/lp"
)

// A failer is a *testing.T or a *rapid.T.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func solve(t failer, m *lp.Model) *lp.Result {
	t.Helper()
	r, err := lp.Solve(context.Background(), m, nil)
	if err != nil {
		t.Fatalf("%v", err)
	}
	if r.Status == dynamics.Stopped {
		t.Fatalf("stopped: %s\n%.2000s", r.Message, fmt.Sprint(m))
	}
	return r
}

func near(got, want, tol float64) bool { return math.Abs(got-want) <= tol*max(1, math.Abs(want)) }

// checkEvidence judges a result by the textbook conditions, in the model's own
// terms and with none of the solver's code. The data must be of a size near 1.
func checkEvidence(t failer, m *lp.Model, r *lp.Result) {
	t.Helper()
	const tol = 1e-6
	sense := 1.0
	if m.Maximize {
		sense = -1
	}
	// within checks values against the limits, or a direction against those that are finite.
	within := func(x []float64, isDirection bool) {
		check := func(name string, value, lower, upper float64) {
			if isDirection && lower > -inf {
				lower = 0
			}
			if isDirection && upper < inf {
				upper = 0
			}
			if !(value >= lower-tol && value <= upper+tol) {
				t.Fatalf("%s is %v, outside [%v, %v]\n%v\n%+v", name, value, lower, upper, m, r)
			}
		}
		for j, v := range m.Variables {
			check(v.Name, x[j], v.Lower, v.Upper)
		}
		for _, row := range m.Rows {
			sum := 0.0
			for _, term := range row.Terms {
				sum += term.Coefficient * x[term.Variable]
			}
			check(row.Name, sum, row.Lower, row.Upper)
		}
	}
	// lagrangian returns the least of cᵀx − yᵀ(Ax − s) over x and s within their limits.
	lagrangian := func(c, y []float64) (sum float64) {
		least := func(slope, lower, upper float64) float64 {
			value := min(slope*lower, slope*upper)
			if math.Abs(slope) < tol && !(value > -inf) {
				return 0
			}
			return value
		}
		for i, row := range m.Rows {
			sum += least(y[i], row.Lower, row.Upper)
			for _, term := range row.Terms {
				c[term.Variable] -= y[i] * term.Coefficient
			}
		}
		for j, v := range m.Variables {
			sum += least(c[j], v.Lower, v.Upper)
		}
		return sum
	}
	c := make([]float64, len(m.Variables))
	for j, v := range m.Variables {
		c[j] = sense * v.Cost
	}
	switch r.Status {
	case dynamics.Optimal:
		within(r.Values, false)
		cost := sense*floats.Dot(c, r.Values) + m.Constant
		bound := sense*lagrangian(c, floats.ScaleTo(make([]float64, len(m.Rows)), sense, r.Duals)) + m.Constant
		if !near(r.Cost, cost, tol) || !near(bound, cost, 10*tol) || !near(r.Bound, cost, tol) {
			t.Fatalf("the values cost %v and the duals prove %v\n%v\n%+v", cost, bound, m, r)
		}
		if floats.Scale(sense, c); !floats.EqualApprox(c, r.ReducedCosts, tol) {
			t.Fatalf("reduced costs %v, want %v", r.ReducedCosts, c)
		}
	case dynamics.Infeasible:
		if clear(c); !(lagrangian(c, r.Ray) > 0) {
			t.Fatalf("%v is no Farkas ray\n%v", r.Ray, m)
		}
	case dynamics.Unbounded:
		within(r.Values, false)
		within(r.Ray, true)
		if !(floats.Dot(c, r.Ray) < -tol) {
			t.Fatalf("%v does not improve the objective\n%v", r.Ray, m)
		}
	}
	if (r.Message == "") != (r.Status == dynamics.Optimal) {
		t.Fatalf("status %v with the message %q", r.Status, r.Message)
	}
}
