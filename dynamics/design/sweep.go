package design

import (
	"context"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/mesh"
	"github.com/physarum/physarum/internal/parallel"
)

// A TradeOff sets grown networks beside the two classical extremes.
type TradeOff struct {
	// Runs holds a network for each γ and, within that, for each current.
	Runs []*Result
	// SpanningTree rates the minimum spanning tree of the places, which is the yardstick.
	SpanningTree Measures
	// Delaunay rates the network that links each place to its neighbours in the
	// Delaunay triangulation, each by the shortest route over the mesh. On a given
	// network, neighbours are places whose sets of nearest nodes touch.
	Delaunay Measures
}

// Sweep grows a network for every combination of γ and current, all on one mesh.
// Empty lists mean γ of 1.15, 1.35 and 1.8, and currents of 0.2, 0.4, 1 and 3.
// If the context or the observer ends it, it returns the finished runs together with their error.
func Sweep(ctx context.Context, p Problem, gammas, currents []float64, settings *Settings) (*TradeOff, error) {
	if len(gammas) == 0 {
		gammas = []float64{1.15, 1.35, 1.8}
	}
	if len(currents) == 0 {
		currents = []float64{0.2, 0.4, 1, 3}
	}
	s, err := settings.complete()
	if err != nil {
		return nil, err
	}
	var runs []Settings
	for _, s.Gamma = range gammas {
		for _, s.Current = range currents {
			if err := s.check(); err != nil {
				return nil, err
			}
			runs = append(runs, s)
		}
	}
	sub, err := newSubstrate(ctx, p, s)
	if err != nil {
		return nil, err
	}
	links := sub.links
	if p.On == nil {
		links = sub.delaunay(ctx, p, s.Threads)
	}
	t, places := &TradeOff{}, len(sub.food)
	if t.SpanningTree, _, err = sub.measure(ctx, newWeb(places, sub.tree), sparse.Identity[int](places), s.Threads); err != nil {
		return nil, err
	}
	if t.Delaunay, _, err = sub.measure(ctx, newWeb(places, links), sparse.Identity[int](places), s.Threads); err != nil {
		return nil, err
	}
	for _, run := range runs {
		m, err := sub.inoculate(ctx, run)
		if err != nil {
			return t, err
		}
		result, err := m.run(ctx)
		if err != nil {
			return t, err
		}
		t.Runs = append(t.Runs, result)
	}
	return t, nil
}

// delaunay triangulates the places, and measures each link over the mesh.
func (s *substrate) delaunay(ctx context.Context, p Problem, threads int) []link {
	at := make([]graph.Point, len(p.Places))
	for i, place := range p.Places {
		at[i] = place.At
	}
	ground := plate{region: around(at, p.Geographic), places: p.Places}
	var links []link
	for _, e := range mesh.Delaunay(ground.inCells(1)) {
		links = append(links, link{a: e[0], b: e[1]})
	}
	places, routes := newWeb(len(at), links), newWeb(s.net.NumNodes(), linksOf(s.net))
	parallel.Each(threads, len(at), func(_, i int) {
		if ctx.Err() != nil {
			return
		}
		distance, _ := routes.distances(s.food[i])
		for _, e := range places.at[i] {
			if l := &links[e]; int(l.a) == i {
				l.length = distance[s.food[l.b]]
			}
		}
	})
	return links
}
