package graph

import "math"

// A Point is a position, with Y upward. On the globe X is the longitude and Y the latitude.
type Point struct{ X, Y float64 }

type placed struct {
	Point
	known bool
}

// Position returns where node v lies, in the coordinates that it was given.
func (n *Network) Position(v int) (p Point, ok bool) {
	at := n.position.at(v)
	return at.Point, at.known
}

// SetPosition places node v.
func (n *Network) SetPosition(v int, p Point) { n.position.set(v, placed{p, true}) }

// Planar returns all positions on a plane, with geographic ones projected to
// kilometres, and whether every node has one. Those that lack one get NaN.
func (n *Network) Planar() (points []Point, complete bool) {
	points = make([]Point, n.NumNodes())
	complete = len(points) > 0
	for v := range points {
		p, ok := n.Position(v)
		if !ok {
			p, complete = Point{math.NaN(), math.NaN()}, false
		}
		points[v] = p
	}
	if n.Geographic {
		projection := NewProjection(points)
		for v, p := range points {
			points[v] = projection.Forward(p)
		}
	}
	return points, complete
}

const (
	earthRadius = 6371.0088 // the mean, in kilometres
	degree      = math.Pi / 180
)

// Distance returns the straight distance between two points or, if they are
// geographic, the great-circle distance in kilometres.
func Distance(a, b Point, geographic bool) float64 {
	if !geographic {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	north, east := math.Sin((b.Y-a.Y)*degree/2), math.Sin((b.X-a.X)*degree/2)
	haversine := north*north + math.Cos(a.Y*degree)*math.Cos(b.Y*degree)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(haversine, 1)))
}

// A Projection maps longitude and latitude to kilometres east and north of a
// centre. It is equirectangular: true along meridians and the centre's parallel.
type Projection struct{ centre Point }

// NewProjection returns the projection that is centred on the points. It skips NaN.
func NewProjection(points []Point) Projection {
	var sin, cos float64 // a circular mean keeps a region across the date line in one piece
	south, north := math.Inf(1), math.Inf(-1)
	for _, p := range points {
		if !math.IsNaN(p.X + p.Y) {
			sin, cos = sin+math.Sin(p.X*degree), cos+math.Cos(p.X*degree)
			south, north = min(south, p.Y), max(north, p.Y)
		}
	}
	if south > north {
		return Projection{}
	}
	return Projection{Point{math.Atan2(sin, cos) / degree, (south + north) / 2}}
}

// Forward projects a longitude and latitude.
func (p Projection) Forward(place Point) Point {
	east := math.Remainder(place.X-p.centre.X, 360) * math.Cos(p.centre.Y*degree)
	return Point{east * degree * earthRadius, (place.Y - p.centre.Y) * degree * earthRadius}
}

// Inverse returns the longitude and latitude of a projected point.
func (p Projection) Inverse(at Point) Point {
	east := at.X / (degree * earthRadius * math.Cos(p.centre.Y*degree))
	return Point{math.Remainder(p.centre.X+east, 360), p.centre.Y + at.Y/(degree*earthRadius)}
}
