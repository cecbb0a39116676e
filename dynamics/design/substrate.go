package design

import (
	"context"
	"fmt"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/linalg/sparse"
)

// A substrate is a problem laid out for the mold. It never changes, so the runs of a sweep share one.
type substrate struct {
	net   *graph.Network // undirected, without loops or parallel edges
	food  []int          // the node of each place; places may share one
	links []link         // between neighbouring places
	tree  []link         // the places' minimum spanning tree
	pairs []pair
}

func newSubstrate(ctx context.Context, p Problem, s Settings) (*substrate, error) {
	if p.On != nil && len(p.Places) == 0 {
		if err := p.placesFromDemand(); err != nil {
			return nil, err
		}
	}
	if err := p.checkPlaces(); err != nil {
		return nil, err
	}
	pairs, sampled, err := p.traffic(s.Pairs, s.Seed)
	if err != nil {
		return nil, err
	}
	var sub *substrate
	if p.On != nil {
		sub, err = p.onNetwork()
	} else {
		sub, err = p.onMesh(ctx, s.Spacing, s.Seed)
	}
	if err != nil {
		return nil, err
	}
	sub.links = neighbours(sub.net, sub.food)
	sub.tree = spanningTree(len(sub.food), sub.links)
	if totalLength(sub.tree) == 0 {
		return nil, p.errorf("all places lie at one spot of the network, so there is nothing to join")
	}
	if sampled {
		sub.notef("a sample of %d pairs of places stands for all the traffic", len(pairs))
	}
	sub.pairs = joinAndShare(pairs, sub.tree)
	return sub, ctx.Err()
}

func (s *substrate) notef(format string, args ...any) {
	s.net.Origin.Notes = append(s.net.Origin.Notes, fmt.Sprintf(format, args...))
}

// parts returns the sets of nodes that the edges join.
func (s *substrate) parts(edges []int) sparse.Sets {
	parts := sparse.NewSets(s.net.NumNodes())
	for _, e := range edges {
		from, to := s.net.Ends(e)
		parts.Join(int32(from), int32(to))
	}
	return parts
}

// stranded returns a place that has no route to most others, and one of those.
func (s *substrate) stranded() (place, other int, found bool) {
	return s.strandedBy(sparse.Identity[int](s.net.NumEdges()))
}

// strandedBy is stranded with only the given edges.
func (s *substrate) strandedBy(edges []int) (place, other int, found bool) {
	parts, places := s.parts(edges), map[int32]int{}
	part := func(place int) int32 { return parts.Root(int32(s.food[place])) }
	for i := range s.food {
		if places[part(i)]++; places[part(i)] > places[part(other)] {
			other = i
		}
	}
	for i := range s.food {
		if part(i) != part(other) {
			return i, other, true
		}
	}
	return 0, 0, false
}
