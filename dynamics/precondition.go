package dynamics

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/dynamics/internal/integral"
)

// A preconditioner is the paper's extra column, equal to b. It is so thick that
// every start is strongly dominating, and so costly that it withers in the end.
type preconditioner struct {
	c, x, q float64
	// guessed says that c rests on a guess for D, and must rise if the column thrives.
	guessed bool
}

func newPreconditioner(sys *system, x []float64) *preconditioner {
	if column := papersColumn(sys, x); column != nil {
		return column
	}
	// The paper's formulas as if D and D_S were 1, in a form that no scale of A or b changes.
	entries, largest, supplies := 0.0, sys.largestEntry(), floats.Norm(sys.b, 1)
	sys.a.DoNonZero(func(_, _ int, v float64) { entries += math.Abs(v) })
	return &preconditioner{
		c:       2 * supplies / largest * floats.Norm(sys.c, 1),
		x:       1 + maxAbs(x)*entries/maxAbs(sys.b),
		guessed: !sys.isNetwork(),
	}
}

// papersColumn has the cost 2C₁ and the paper's first thickness. It is nil if
// they are too large to compute with, as they are for most real numbers.
func papersColumn(sys *system, x []float64) *preconditioner {
	const usable = 1e30
	form := integral.New(sys.a, sys.b, sys.isCut)
	c, x := form.Pick(sys.c), form.Pick(x)
	with := func(d, ds integral.Real) *preconditioner {
		cost, thickness := form.ExtraColumn(d, ds, c, x)
		column := &preconditioner{c: cost.Float64(), x: thickness.Float64()}
		if d.Float64() > usable || column.x > usable || !(column.c > 0 && column.c < math.MaxFloat64/usable) {
			return nil
		}
		return column
	}
	// D and D_S may take a second to find, so first try the least that they can be.
	if with(integral.Of(1), integral.Of(form.Largest()).Times(form.Gamma.Scale())) == nil {
		return nil
	}
	d, _ := form.D()
	ds, _ := form.DS()
	return with(d, ds)
}

// divert gives the column its share of the current. It adds (x/c) b bᵀ to
// A W Aᵀ, which only scales the solution for b, so a Laplacian stays one.
func (e *preconditioner) divert(q, p, b []float64) {
	energy := floats.Dot(b, p)
	if !(energy > 0) {
		return
	}
	rest := 1 / (1 + e.x/e.c*energy)
	floats.Scale(rest, q)
	floats.Scale(rest, p)
	e.q = e.x / e.c * energy * rest
}

func (e *preconditioner) grow(h float64) {
	if e.guessed && e.q > e.x {
		e.c = min(2*e.c, 1e100)
	}
	e.x = max((1-h)*e.x+h*e.q, underflowFloor)
}
