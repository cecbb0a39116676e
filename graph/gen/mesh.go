package gen

import (
	"math"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/mesh"
)

// Mesh returns the Delaunay triangulation of a lattice whose cells are each moved
// by up to 0.3 along both axes. Lengths are the distances between them.
func Mesh(width, height int, seed uint64) (*graph.Network, error) {
	net, err := lattice{width, height, 1}.cells()
	if err != nil {
		return nil, err
	}
	points := mesh.Lattice(width, height, seed)
	for v, p := range points {
		net.SetPosition(v, graph.Point(p))
	}
	for _, e := range mesh.Edges(points) {
		dx, dy := points[e[0]].X-points[e[1]].X, points[e[0]].Y-points[e[1]].Y
		// Unlike math.Hypot, this rounds alike on every processor.
		net.AddEdge(int(e[0]), int(e[1]), math.Sqrt(float64(dx*dx)+float64(dy*dy)))
	}
	return net, nil
}
