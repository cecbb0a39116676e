package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/physarum/physarum/graph"
)

// isTransport reports whether every edge joins a supply to a demand, with so
// many edges that any layout by distance would be a ball of wool.
func isTransport(net *graph.Network) bool {
	for e := range net.NumEdges() {
		from, to := net.Ends(e)
		if a, b := net.Supply(from), net.Supply(to); min(a, b) >= 0 || max(a, b) <= 0 {
			return false
		}
	}
	return net.NumEdges() > net.NumNodes()
}

// columns puts the supplies on the left and the demands on the right. It sorts
// each side by where its cheapest edges lead, since those will carry the flow.
func columns(net *graph.Network) []graph.Point {
	const sweeps, aspect = 12, 1.25
	var sides [2][]int
	for v := range net.NumNodes() {
		if net.Supply(v) > 0 {
			sides[0] = append(sides[0], v)
		} else {
			sides[1] = append(sides[1], v)
		}
	}
	points := make([]graph.Point, net.NumNodes())
	height := float64(max(len(sides[0]), len(sides[1])))
	spread := func(side int) {
		for k, v := range sides[side] {
			points[v] = graph.Point{X: float64(side) * aspect * height, Y: -height * (float64(k) + 0.5) / float64(len(sides[side]))}
		}
	}
	spread(0)
	spread(1)
	partners := cheapestPartners(net)
	pull := make([]float64, len(points))
	for sweep := range sweeps {
		side := sweep % 2
		for _, v := range sides[side] {
			sum, total := 0.0, math.SmallestNonzeroFloat64
			for rank, w := range partners[v] {
				weight := math.Ldexp(1, -rank)
				sum, total = sum+weight*points[w].Y, total+weight
			}
			pull[v] = sum / total
		}
		slices.SortStableFunc(sides[side], func(v, w int) int { return cmp.Compare(pull[w], pull[v]) })
		spread(side)
	}
	return points
}

// cheapestPartners returns the far ends of each node's few cheapest edges, the cheapest first.
func cheapestPartners(net *graph.Network) [][]int {
	const few = 3
	partners, lengths := make([][]int, net.NumNodes()), make([][]float64, net.NumNodes())
	offer := func(v, w int, length float64) {
		if rank, _ := slices.BinarySearch(lengths[v], length); rank < few {
			kept := min(few, len(lengths[v])+1)
			partners[v], lengths[v] = slices.Insert(partners[v], rank, w)[:kept], slices.Insert(lengths[v], rank, length)[:kept]
		}
	}
	for e := range net.NumEdges() {
		from, to := net.Ends(e)
		offer(from, to, net.Length(e))
		offer(to, from, net.Length(e))
	}
	return partners
}
