package mesh

import (
	"math"
	"math/big"
)

// A determinant's sign is trusted if it exceeds this share of its terms, which
// is several times their rounding, and is too large to have underflowed.
const (
	rounding  = 1e-14
	underflow = 1e-150
)

// turn returns 1 if a, b, c run counterclockwise, −1 if clockwise, and 0 on a line.
func turn(a, b, c Point) int {
	left, right := (a.X-c.X)*(b.Y-c.Y), (a.Y-c.Y)*(b.X-c.X)
	doubt := rounding*(math.Abs(left)+math.Abs(right)) + underflow
	switch {
	case left-right > doubt:
		return 1
	case right-left > doubt:
		return -1
	case a == c || b == c || a.X == c.X && b.X == c.X || a.Y == c.Y && b.Y == c.Y:
		return 0
	}
	v := exactOffsets(c, a, b)
	return cross(v[0], v[1]).Sign()
}

// inCircle reports whether d lies strictly inside the circle through the counterclockwise a, b, c.
func inCircle(a, b, c, d Point) bool {
	ax, ay, bx, by, cx, cy := a.X-d.X, a.Y-d.Y, b.X-d.X, b.Y-d.Y, c.X-d.X, c.Y-d.Y
	a2, b2, c2 := ax*ax+ay*ay, bx*bx+by*by, cx*cx+cy*cy
	det := a2*(bx*cy-by*cx) + b2*(cx*ay-cy*ax) + c2*(ax*by-ay*bx)
	terms := a2*(math.Abs(bx*cy)+math.Abs(by*cx)) + b2*(math.Abs(cx*ay)+math.Abs(cy*ax)) + c2*(math.Abs(ax*by)+math.Abs(ay*bx))
	if math.Abs(det) > rounding*terms+underflow*(1+a2+b2+c2) {
		return det > 0
	}
	v := exactOffsets(d, a, b, c)
	var sum, square, term big.Int
	for i, p := range v {
		term.Add(term.Mul(p.x, p.x), square.Mul(p.y, p.y))
		sum.Add(&sum, term.Mul(&term, cross(v[(i+1)%3], v[(i+2)%3])))
	}
	return sum.Sign() > 0
}

type exactPoint struct{ x, y *big.Int }

// exactOffsets returns the points less the origin, all scaled by one power of two to integers.
func exactOffsets(origin Point, points ...Point) []exactPoint {
	least := math.MaxInt
	for _, p := range append(points, origin) {
		_, x := math.Frexp(p.X)
		_, y := math.Frexp(p.Y)
		least = min(least, x, y)
	}
	integer := func(x float64) *big.Int {
		fraction, exponent := math.Frexp(x)
		i := big.NewInt(int64(fraction * (1 << 53)))
		return i.Lsh(i, uint(exponent-least))
	}
	x0, y0 := integer(origin.X), integer(origin.Y)
	offsets := make([]exactPoint, len(points))
	for i, p := range points {
		x, y := integer(p.X), integer(p.Y)
		offsets[i] = exactPoint{x.Sub(x, x0), y.Sub(y, y0)}
	}
	return offsets
}

func cross(a, b exactPoint) *big.Int {
	var left, right big.Int
	return left.Sub(left.Mul(a.x, b.y), right.Mul(a.y, b.x))
}
