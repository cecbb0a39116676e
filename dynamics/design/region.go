package design

import (
	"math"

	"github.com/physarum/physarum/graph"
)

// A region is an upright box. On the globe it may reach past longitude ±180, so
// that it stays in one piece across the date line.
type region struct {
	min, max   graph.Point
	geographic bool
}

// around returns the smallest region that holds the points.
func around(points []graph.Point, geographic bool) region {
	centre := region{geographic: geographic}
	if geographic {
		centre.min = graph.NewProjection(points).Inverse(graph.Point{})
		centre.max = centre.min
	}
	first := centre.unwrap(points[0])
	r := region{first, first, geographic}
	for _, p := range points {
		p = centre.unwrap(p)
		r.min = graph.Point{X: min(r.min.X, p.X), Y: min(r.min.Y, p.Y)}
		r.max = graph.Point{X: max(r.max.X, p.X), Y: max(r.max.Y, p.Y)}
	}
	return r
}

func (r region) width() float64  { return r.max.X - r.min.X }
func (r region) height() float64 { return r.max.Y - r.min.Y }

// unwrap returns p with the longitude that is nearest to the region's middle.
func (r region) unwrap(p graph.Point) graph.Point {
	if r.geographic {
		p.X -= 360 * math.Round((p.X-r.min.X-r.width()/2)/360)
	}
	return p
}

// scale returns the length of one unit along each axis, at the region's middle.
func (r region) scale() graph.Point {
	if !r.geographic {
		return graph.Point{X: 1, Y: 1}
	}
	degree := graph.Distance(graph.Point{}, graph.Point{Y: 1}, true)
	return graph.Point{X: degree * math.Cos((r.min.Y+r.max.Y)*math.Pi/360), Y: degree}
}

// span returns the length of the region's diagonal.
func (r region) span() float64 { return math.Hypot(r.width()*r.scale().X, r.height()*r.scale().Y) }

// widen extends r into limit, by no more than its longer side: room for detours.
func (r region) widen(limit region) region {
	reach := max(r.width(), r.height())
	shift := r.min.X - limit.unwrap(r.min).X
	r.min.X = min(r.min.X, max(r.min.X-reach, limit.min.X+shift))
	r.max.X = max(r.max.X, min(r.max.X+reach, limit.max.X+shift))
	r.min.Y = min(r.min.Y, max(r.min.Y-reach, limit.min.Y))
	r.max.Y = max(r.max.Y, min(r.max.Y+reach, limit.max.Y))
	return r
}
