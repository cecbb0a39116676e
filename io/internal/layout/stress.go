package layout

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/graph"
)

// The built-in layout makes distances in the plane match numbers of hops. Each
// node heeds only its neighbours and a few far-apart pivots, so that time and
// memory grow linearly. Classical scaling on the pivots gives the start.

const (
	allPivots = 200 // up to this many nodes, every one is a pivot
	fewPivots = 40
	// A huge graph gets fewer pivots and sweeps. Its nodes are smaller than a
	// pixel, and a run that was interrupted must not wait long for its export.
	fewestPivots, pivotBudget = 5, 2_000_000
	elbowRoom                 = 0.85 // that each node of a small graph gets, for its name
)

type pivot struct {
	node   int32
	hops   []float32 // to every node
	weight float64   // the number of nodes that it stands for
}

// stress lays out a connected graph. It improves start, unless that is nil.
func stress(ctx context.Context, g adjacency, start []graph.Point) []graph.Point {
	if len(g) <= 2 {
		return []graph.Point{{}, {X: 1}}[:len(g)]
	}
	pivots := choosePivots(ctx, g)
	points := start
	if points == nil {
		points = classicalScaling(ctx, pivots)
		normalise(g, points)
	}
	for v, p := range points { // twins start at one point, and would stay together
		away := direction(v)
		points[v] = graph.Point{X: p.X + 0.1*away.X, Y: p.Y + 0.1*away.Y}
	}
	sweeps := min(150, max(min(12, pivotBudget/len(g)), 1_000_000/len(g), 2))
	for range sweeps {
		for v := range points {
			if v%4096 == 0 && ctx.Err() != nil {
				return points
			}
			points[v] = relax(g, pivots, points, int32(v))
		}
	}
	return points
}

// choosePivots takes, again and again, the node farthest from those taken.
func choosePivots(ctx context.Context, g adjacency) []pivot {
	count := len(g)
	if count > allPivots {
		count = min(fewPivots, max(fewestPivots, pivotBudget/len(g)))
	}
	var pivots []pivot
	nearest := slices.Repeat([]float32{math.MaxFloat32}, len(g))
	owner := make([]int, len(g))
	for next := int32(0); len(pivots) == 0 || len(pivots) < count && ctx.Err() == nil; {
		hops := g.hops(next)
		for v, h := range hops {
			if h < nearest[v] {
				nearest[v], owner[v] = h, len(pivots)
			}
		}
		pivots = append(pivots, pivot{node: next, hops: hops})
		next = int32(slices.Index(nearest, slices.Max(nearest)))
	}
	for _, k := range owner {
		pivots[k].weight++
	}
	return pivots
}

// relax returns the weighted mean of the places where each neighbour and pivot wants v.
func relax(g adjacency, pivots []pivot, points []graph.Point, v int32) graph.Point {
	var sum graph.Point
	total := 0.0
	heed := func(other graph.Point, distance, weight float64) {
		dx, dy := points[v].X-other.X, points[v].Y-other.Y
		stretch := distance / (math.Sqrt(dx*dx+dy*dy) + 1e-12)
		sum.X += weight * (other.X + dx*stretch)
		sum.Y += weight * (other.Y + dy*stretch)
		total += weight
	}
	for _, w := range g[v] {
		heed(points[w], 1, 2)
	}
	for _, p := range pivots {
		if d := float64(p.hops[v]); d > 1 {
			if other := points[p.node]; len(pivots) == len(g) && graph.Distance(points[v], other, false) < elbowRoom {
				heed(other, elbowRoom, 4)
			}
			// Near a pivot, few of the nodes that it stands for lie beyond it.
			heed(points[p.node], d, min(p.weight, d*d/4)/(d*d))
		}
	}
	return graph.Point{X: sum.X / total, Y: sum.Y / total}
}

// classicalScaling returns the two leading singular directions of the doubly
// centred matrix of squared hops between nodes and pivots.
func classicalScaling(ctx context.Context, pivots []pivot) []graph.Point {
	n := len(pivots[0].hops)
	axes := make([][]float64, 2)
	for a := range axes {
		axis := make([]float64, n)
		for v := range axis {
			axis[v] = direction(v*(a+1) + a).X
		}
		mix := make([]float64, len(pivots))
		for round := 0; round < 12 && ctx.Err() == nil; round++ {
			centre(axis)
			for k, p := range pivots {
				mix[k] = 0
				for v, h := range p.hops {
					mix[k] += float64(h*h) * axis[v]
				}
			}
			centre(mix)
			clear(axis)
			for k, p := range pivots {
				for v, h := range p.hops {
					axis[v] += float64(h*h) * mix[k]
				}
			}
			centre(axis)
			if a == 1 {
				floats.AddScaled(axis, -floats.Dot(axis, axes[0]), axes[0])
			}
			if norm := floats.Norm(axis, 2); norm > 0 {
				floats.Scale(1/norm, axis)
			}
		}
		axes[a] = axis
	}
	points := make([]graph.Point, n)
	for v := range points {
		points[v] = graph.Point{X: axes[0][v], Y: axes[1][v]}
	}
	return points
}

func centre(x []float64) { floats.AddConst(-floats.Sum(x)/float64(len(x)), x) }
