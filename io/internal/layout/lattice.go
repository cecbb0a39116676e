package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/linalg/sparse"
)

// straighten evens out the rows and columns of a drawing that is a grid but for
// the widths of its labels and Graphviz's nudges. It leaves any other as it is.
func straighten(net *graph.Network, points []graph.Point) []graph.Point {
	transpose := func(points []graph.Point) []graph.Point {
		points = slices.Clone(points)
		for v, p := range points {
			points[v] = graph.Point{X: p.Y, Y: p.X}
		}
		return points
	}
	if cells := inRows(points); isLattice(net, cells) {
		return cells
	}
	if cells := inRows(transpose(points)); isLattice(net, cells) {
		return transpose(cells)
	}
	return points
}

// inRows returns each point's place in its row, and the number of that row, if all rows are equally full.
func inRows(points []graph.Point) []graph.Point {
	order := sparse.Identity[int](len(points))
	slices.SortFunc(order, func(v, w int) int {
		return cmp.Or(cmp.Compare(points[v].Y, points[w].Y), cmp.Compare(points[v].X, points[w].X))
	})
	width := slices.IndexFunc(order, func(v int) bool { return points[v].Y != points[order[0]].Y })
	if width < 3 || len(points)%width != 0 || len(points) < 3*width {
		return nil
	}
	cells := make([]graph.Point, len(points))
	for k, v := range order {
		if points[v].Y != points[order[k-k%width]].Y {
			return nil
		}
		cells[v] = graph.Point{X: float64(k % width), Y: float64(k / width)}
	}
	return cells
}

// isLattice reports whether every edge joins two cells that share a side.
func isLattice(net *graph.Network, cells []graph.Point) bool {
	for e := 0; e < net.NumEdges() && cells != nil; e++ {
		if u, v := net.Ends(e); graph.Distance(cells[u], cells[v], false) > 1 {
			return false
		}
	}
	return cells != nil
}

// fillCells puts a node without a position, such as the start among cells named
// "3,4", on a free cell that touches all its neighbours, if there is one.
func fillCells(points []graph.Point, g adjacency) {
	taken := map[graph.Point]bool{}
	for _, p := range points {
		if taken[p] = true; placed(p) && (p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y)) {
			return
		}
	}
	for v := range points {
		around := g.neighbours(int32(v))
		if placed(points[v]) || len(around) == 0 {
			continue
		}
		for _, step := range [...]graph.Point{{X: -1}, {X: 1}, {Y: 1}, {Y: -1}} {
			cell := graph.Point{X: points[around[0]].X + step.X, Y: points[around[0]].Y + step.Y}
			if !taken[cell] && !slices.ContainsFunc(around, func(w int32) bool { return graph.Distance(cell, points[w], false) != 1 }) {
				points[v], taken[cell] = cell, true
				break
			}
		}
	}
}
