// Package mesh makes jittered lattices and triangulates points in the plane.
package mesh

import (
	"cmp"
	"slices"

	"github.com/physarum/physarum/internal/linalg/sparse"
)

// A Point is a position in the plane. Both coordinates must be finite.
type Point struct{ X, Y float64 }

// Delaunay returns the edges of a Delaunay triangulation, each as two indices
// into points with the lesser first, in ascending order. The edges join all
// points: collinear ones form a path, and a repeated point has one edge, to its
// first copy.
//
// The method is Guibas and Stolfi's divide and conquer. Its tests are exact, so
// no input is too degenerate for it.
func Delaunay(points []Point) [][2]int32 {
	order := sparse.Identity[int32](len(points))
	slices.SortFunc(order, func(i, j int32) int {
		return cmp.Or(cmp.Compare(points[i].X, points[j].X), cmp.Compare(points[i].Y, points[j].Y), cmp.Compare(i, j))
	})
	edges := make([][2]int32, 0, 3*len(points))
	t := triangulation{half: make([]halfEdge, 0, 6*len(points))}
	var given []int32 // the index in points of each of t.points
	for _, i := range order {
		if last := len(given) - 1; last >= 0 && points[i] == t.points[last] {
			edges = append(edges, [2]int32{given[last], i})
			continue
		}
		given, t.points = append(given, i), append(t.points, points[i])
	}
	if len(given) > 1 {
		t.build(0, int32(len(given)))
	}
	for e := 0; e < len(t.half); e += 2 {
		if t.half[e].from != removed {
			i, j := given[t.half[e].from], given[t.half[e+1].from]
			edges = append(edges, [2]int32{min(i, j), max(i, j)})
		}
	}
	slices.SortFunc(edges, func(a, b [2]int32) int { return cmp.Or(int(a[0]-b[0]), int(a[1]-b[1])) })
	return edges
}

// A halfEdge leaves a point. Number e^1 is the reverse of number e.
type halfEdge struct {
	from    int32
	ccw, cw int32 // its neighbours around that point
}

const removed = -1

type triangulation struct {
	points []Point // distinct, from left to right
	half   []halfEdge
	free   []int32
}

func (t *triangulation) from(e int32) Point { return t.points[t.half[e].from] }
func (t *triangulation) to(e int32) Point   { return t.from(e ^ 1) }

// leftOf reports whether p lies strictly to the left of e.
func (t *triangulation) leftOf(p Point, e int32) bool { return turn(t.from(e), t.to(e), p) > 0 }

// build triangulates points lo to hi−1. It returns the hull edges that leave the
// first point counterclockwise and the last point clockwise.
func (t *triangulation) build(lo, hi int32) (first, last int32) {
	switch hi - lo {
	case 2:
		e := t.add(lo, lo+1)
		return e, e ^ 1
	case 3:
		a, b := t.add(lo, lo+1), t.add(lo+1, lo+2)
		t.splice(a^1, b)
		side := turn(t.points[lo], t.points[lo+1], t.points[lo+2])
		if side != 0 {
			if c := t.connect(b, a); side < 0 {
				return c ^ 1, c
			}
		}
		return a, b ^ 1
	}
	middle := lo + (hi-lo)/2
	first, left := t.build(lo, middle)
	right, last := t.build(middle, hi)
	for { // down to the lower common tangent
		if t.leftOf(t.from(right), left) {
			left = t.half[left^1].cw
		} else if t.leftOf(t.from(left), right^1) {
			right = t.half[right^1].ccw
		} else {
			break
		}
	}
	base := t.connect(right^1, left)
	if t.half[left].from == lo {
		first = base ^ 1
	}
	if t.half[right].from == hi-1 {
		last = base
	}
	t.stitch(base)
	return first, last
}

// stitch joins two triangulations from their lower tangent upward. Base runs from right to left.
func (t *triangulation) stitch(base int32) {
	for {
		left, leftOK := t.candidate(base, base^1, func(e int32) int32 { return t.half[e].ccw })
		right, rightOK := t.candidate(base, base, func(e int32) int32 { return t.half[e].cw })
		switch {
		case !leftOK && !rightOK:
			return
		case !leftOK || rightOK && inCircle(t.to(left), t.from(left), t.from(right), t.to(right)):
			base = t.connect(right, base^1)
		default:
			base = t.connect(base^1, left^1)
		}
	}
}

// candidate returns the edge after end whose far point can top a triangle on
// base, and removes the edges that such a triangle rules out.
func (t *triangulation) candidate(base, end int32, next func(int32) int32) (e int32, ok bool) {
	e = next(end)
	if !t.leftOf(t.to(e), base^1) {
		return e, false
	}
	for next(e) != end && inCircle(t.to(base), t.from(base), t.to(e), t.to(next(e))) {
		old := e
		e = next(e)
		t.remove(old)
	}
	return e, true
}

func (t *triangulation) add(from, to int32) (e int32) {
	if last := len(t.free) - 1; last >= 0 {
		e, t.free = t.free[last], t.free[:last]
	} else {
		e, t.half = int32(len(t.half)), append(t.half, halfEdge{}, halfEdge{})
	}
	t.half[e], t.half[e^1] = halfEdge{from, e, e}, halfEdge{to, e ^ 1, e ^ 1}
	return e
}

// connect adds an edge from the end of a to the start of b, across the face to their left.
func (t *triangulation) connect(a, b int32) int32 {
	e := t.add(t.half[a^1].from, t.half[b].from)
	t.splice(e, t.half[a^1].cw)
	t.splice(e^1, b)
	return e
}

func (t *triangulation) remove(e int32) {
	t.splice(e, t.half[e].cw)
	t.splice(e^1, t.half[e^1].cw)
	t.half[e].from, t.half[e^1].from = removed, removed
	t.free = append(t.free, e)
}

// splice joins the rings of a and b if they are apart, and splits them if not.
func (t *triangulation) splice(a, b int32) {
	afterA, afterB := t.half[a].ccw, t.half[b].ccw
	t.half[a].ccw, t.half[afterB].cw = afterB, a
	t.half[b].ccw, t.half[afterA].cw = afterA, b
}
