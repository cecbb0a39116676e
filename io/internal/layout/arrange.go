package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/physarum/physarum/graph"
)

// arrange lays out each component, from the draft if there is one, and packs them.
func arrange(ctx context.Context, g adjacency, draft []graph.Point) ([]graph.Point, error) {
	parts := g.parts()
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(len(b.nodes), len(a.nodes)) })
	shapes := make([][]graph.Point, len(parts))
	for i, p := range parts {
		var shape []graph.Point
		if draft != nil {
			for _, v := range p.nodes {
				shape = append(shape, draft[v])
			}
			normalise(p.adjacency, shape)
		}
		// sfdp crowds the leaves of small graphs, where names need room.
		if draft == nil || len(shape) <= allPivots {
			shape = stress(ctx, p.adjacency, shape)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		lieFlat(shape)
		shapes[i] = shape
	}
	pack(shapes)
	points := make([]graph.Point, len(g))
	for i, p := range parts {
		for k, v := range p.nodes {
			points[v] = shapes[i][k]
		}
	}
	return points, nil
}

// normalise scales the points so that the mean edge is 1 long.
func normalise(g adjacency, points []graph.Point) {
	var total, count float64
	for v, around := range g {
		for _, w := range around {
			total, count = total+graph.Distance(points[v], points[w], false), count+1
		}
	}
	if total > 0 {
		for v, p := range points {
			points[v] = graph.Point{X: p.X * count / total, Y: p.Y * count / total}
		}
	}
}

// lieFlat turns the long axis horizontal, as screens are, with the first node on the left.
func lieFlat(points []graph.Point) {
	var mean graph.Point
	for _, p := range points {
		mean.X, mean.Y = mean.X+p.X/float64(len(points)), mean.Y+p.Y/float64(len(points))
	}
	var xx, xy, yy float64
	for _, p := range points {
		x, y := p.X-mean.X, p.Y-mean.Y
		xx, xy, yy = xx+x*x, xy+x*y, yy+y*y
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	if (points[0].X-mean.X)*cos+(points[0].Y-mean.Y)*sin > 0 {
		sin, cos = -sin, -cos
	}
	for v, p := range points {
		x, y := p.X-mean.X, p.Y-mean.Y
		points[v] = graph.Point{X: x*cos + y*sin, Y: y*cos - x*sin}
	}
}

// pack moves the shapes into rows that together are somewhat wider than high.
func pack(shapes [][]graph.Point) {
	const gap, aspect = 0.8, 1.6
	var area, width float64
	for _, shape := range shapes {
		low, high := bounds(shape)
		area += (high.X - low.X + gap) * (high.Y - low.Y + gap)
		width = max(width, high.X-low.X)
	}
	width = max(width, math.Sqrt(aspect*area))
	var left, top, rowHeight float64
	for _, shape := range shapes {
		low, high := bounds(shape)
		if left > 0 && left+high.X-low.X > width {
			left, top, rowHeight = 0, top-rowHeight-gap, 0
		}
		for v, p := range shape {
			shape[v] = graph.Point{X: p.X - low.X + left, Y: p.Y - high.Y + top}
		}
		left, rowHeight = left+high.X-low.X+gap, max(rowHeight, high.Y-low.Y)
	}
}
