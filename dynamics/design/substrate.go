package design

import (
	"context"
	"fmt"

	"github.com/physarum/physarum/graph"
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

// stranded returns a place that has no route to most others, and one of those.
func (s *substrate) stranded() (place, other int, found bool) {
	parts, part := s.net.Components()
	count := make([]int, parts)
	for i, v := range s.food {
		if count[part[v]]++; count[part[v]] > count[part[s.food[other]]] {
			other = i
		}
	}
	for i, v := range s.food {
		if part[v] != part[s.food[other]] {
			return i, other, true
		}
	}
	return 0, 0, false
}
