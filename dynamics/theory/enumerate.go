package theory

import (
	"math"
	"math/big"

	"github.com/physarum/physarum/dynamics/internal/integral"
)

// A fraction is not reduced, since most are only compared. Its denominator is
// positive, or 0 for +∞.
type fraction struct{ num, den *big.Int }

var infinite = fraction{big.NewInt(1), big.NewInt(0)}

func newFraction(num, den *big.Int) fraction {
	return fraction{new(big.Int).Mul(num, big.NewInt(int64(den.Sign()))), new(big.Int).Abs(den)}
}

func (f fraction) compare(g fraction) int {
	var left, right big.Int
	return left.Mul(f.num, g.den).Cmp(right.Mul(g.num, f.den))
}

func (f fraction) rat() *big.Rat { return new(big.Rat).SetFrac(f.num, f.den) }

// A census goes through all bases in exact arithmetic. It counts b, c and x in
// their own units, and A in γ.
type census struct {
	*instance
	c, x []*big.Int

	least, next fraction // the two least costs of basic solutions
	face        []float64
	alpha       fraction
}

// enumerate corrects best to the exact opt, Φ and face, and returns α, or C⋆ if undirected.
func (in *instance) enumerate(best *optimum) Value {
	unitX := integral.UnitOf(in.x)
	s := &census{
		instance: in, c: counts(in.unitC, in.c), x: counts(unitX, in.x),
		least: infinite, next: infinite, alpha: infinite, face: make([]float64, in.M),
	}
	in.Bases(s.sides(), func(basis *integral.Basis) {
		s.rankSolution(basis)
		for _, row := range basis.Solved {
			s.rankVertex(row)
		}
	})
	// If no basis is feasible, b was rounded out of the cone of A, and the mold's answer stands.
	if s.least != infinite {
		unit := in.Grain.Size().Times(in.unitC.Size()).Over(in.Gamma.Size())
		best.opt, best.phi, best.face = exact(integral.OfRat(s.least.rat()).Times(unit)), exact(integral.Of(math.Inf(1))), s.face
		if s.next != infinite {
			best.phi.x = integral.OfRat(new(big.Rat).Sub(s.next.rat(), s.least.rat())).Times(unit)
		}
	}
	return exact(snapped(integral.OfRat(s.alpha.rat()).Times(unitX.Size(), in.Gamma.Size()).Over(in.Grain.Size())))
}

// snapped lets a start count as feasible that is so but for rounding, as three thirds are.
func snapped(alpha integral.Real) integral.Real {
	if math.Abs(alpha.Float64()-1) <= 1e-12 {
		return integral.Of(1)
	}
	return alpha
}

func counts(unit integral.Unit, values []float64) []*big.Int {
	counted := make([]*big.Int, len(values))
	for k, v := range values {
		counted[k] = unit.Count(v)
	}
	return counted
}

// sides returns b, and then Ax if directed and else the columns of A·diag(x).
func (s *census) sides() [][]*big.Int {
	sides := [][]*big.Int{counts(s.Grain, s.B)}
	for j, x := range s.x {
		if j == 0 || !s.directed {
			sides = append(sides, counts(s.Grain, make([]float64, s.N)))
		}
		side := sides[len(sides)-1]
		rows, values := s.A.Column(j)
		for k, i := range rows {
			side[i].Add(side[i], new(big.Int).Mul(x, s.Gamma.Count(values[k])))
		}
	}
	return sides
}

// rankSolution takes note of the cost of f = A_B⁻¹b.
func (s *census) rankSolution(basis *integral.Basis) {
	var sum, term big.Int
	sign := func(i int) int { return basis.Solved[i][0].Sign() * basis.Det.Sign() }
	for i, j := range basis.Columns {
		if s.directed && sign(i) < 0 {
			return
		}
		sum.Add(&sum, term.Abs(term.Mul(s.c[j], &basis.Solved[i][0])))
	}
	cost := fraction{&sum, new(big.Int).Abs(basis.Det)}
	switch order := cost.compare(s.least); {
	case order < 0:
		s.least, s.next = cost, s.least
		clear(s.face)
	case order > 0:
		if cost.compare(s.next) < 0 {
			s.next = cost
		}
		return
	}
	for i, j := range basis.Columns {
		if sign(i) != 0 {
			s.face[j] = float64(sign(i))
		}
	}
}

// rankVertex takes note of yᵀAx, or |yᵀA|x if undirected. A member y of the
// paper's Y is orthogonal to n−1 independent columns and has yᵀb = 1, so it is
// a row of some A_B⁻¹, scaled.
func (s *census) rankVertex(row []big.Int) {
	if row[0].Sign() == 0 {
		return
	}
	alpha := newFraction(&row[1], &row[0])
	if !s.directed {
		var term big.Int
		alpha.num.SetInt64(0)
		for k := 1; k < len(row); k++ {
			alpha.num.Add(alpha.num, term.Abs(&row[k]))
		}
	}
	if alpha.compare(s.alpha) < 0 {
		s.alpha = alpha
	}
}
