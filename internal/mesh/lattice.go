package mesh

import (
	"math"
	"math/rand/v2"
	"slices"
)

// jitter is the most that a lattice point moves along each axis, in spacings.
const jitter = 0.3

// Lattice returns the points of a square lattice of spacing 1, row by row from
// (0, 0), each moved a little at random so that no direction is favoured.
func Lattice(columns, rows int, seed uint64) []Point {
	random := rand.New(rand.NewPCG(seed, 0x6d657368))
	points := make([]Point, 0, columns*rows)
	for y := range rows {
		for x := range columns {
			// The conversions forbid fused arithmetic, so that a seed means the same on every machine.
			dx, dy := float64(2*jitter*(random.Float64()-0.5)), float64(2*jitter*(random.Float64()-0.5))
			points = append(points, Point{float64(x) + dx, float64(y) + dy})
		}
	}
	return points
}

// Edges returns the Delaunay edges of points from a Lattice, without the long
// ones that skirt its border.
func Edges(points []Point) [][2]int32 {
	const longest = math.Sqrt2 * (1 + 2*jitter) // the diagonal of the widest cell
	return slices.DeleteFunc(Delaunay(points), func(e [2]int32) bool {
		a, b := points[e[0]], points[e[1]]
		return math.Hypot(a.X-b.X, a.Y-b.Y) > longest
	})
}
