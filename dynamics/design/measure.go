package design

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/parallel"
)

// Measures rate a network. The yardstick is the minimum spanning tree of the
// places, by their distances over the mesh or the given network.
type Measures struct {
	// TotalLength is the length of all edges, as a multiple of the tree's.
	TotalLength float64
	// MeanDistance is the shortest route between two places, averaged over all
	// pairs alike, as a multiple of the tree's.
	MeanDistance float64
	// FaultTolerance is the share of the length that lies on a cycle, so that
	// one break there leaves all places joined.
	FaultTolerance float64
}

// measure rates a connected web that has the places at the given nodes. It also returns the mean route.
func (s *substrate) measure(ctx context.Context, w web, food []int, threads int) (m Measures, route float64, err error) {
	length, onCycles := totalLength(w.links), 0.0
	for e, bridge := range w.bridges() {
		if !bridge {
			onCycles += w.links[e].length
		}
	}
	route = meanRoute(ctx, w, food, threads)
	inTree := meanRoute(ctx, newWeb(len(food), s.tree), sparse.Identity[int](len(food)), threads)
	return Measures{length / totalLength(s.tree), route / inTree, onCycles / length}, route, ctx.Err()
}

func meanRoute(ctx context.Context, w web, food []int, threads int) float64 {
	sums := make([]float64, len(food))
	parallel.Each(threads, len(food), func(_, i int) {
		if ctx.Err() == nil {
			distance, _ := w.distances(food[i])
			for _, v := range food {
				sums[i] += distance[v]
			}
		}
	})
	return floats.Sum(sums) / float64(len(food)*(len(food)-1))
}
