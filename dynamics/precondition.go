package dynamics

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A preconditioner is the paper's extra column, equal to b. It is so thick that
// every start is strongly dominating, and so costly that it withers in the end.
type preconditioner struct {
	c, x, q float64
	// guessed says that c rests on a guess for D, and must rise if the column thrives.
	guessed bool
}

// newPreconditioner takes c′ = 2C₁ and z⁰ = 1 + D_S‖x‖∞‖A‖₁‖b‖₁ with D = D_S = 1,
// which is right for networks. Supplies below 1 count as if scaled up to 1.
func newPreconditioner(sys *system, x []float64) *preconditioner {
	entries, supplies := 0.0, floats.Norm(sys.b, 1)
	sys.a.DoNonZero(func(_, _ int, v float64) { entries += math.Abs(v) })
	reach := supplies
	for _, b := range sys.b {
		if b != 0 {
			reach = max(reach, 1/math.Abs(b))
		}
	}
	return &preconditioner{
		c:       2 * supplies / sys.largestEntry() * floats.Norm(sys.c, 1),
		x:       1 + maxAbs(x)*entries*reach,
		guessed: !sys.isNetwork(),
	}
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
