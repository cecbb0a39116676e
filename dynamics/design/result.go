package design

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/linalg/sparse"
)

// A Result is a grown network. It joins all places, and is a graph.Answer for its Network.
type Result struct {
	Measures
	// Length is the length of all edges, and Distance the mean route between two
	// places, in the units of the edges' lengths: kilometres for a mesh on the globe.
	Length, Distance float64

	// Network holds the surviving edges and their nodes, with positions in the
	// coordinates that were given. A node's attribute "place" names the places
	// at it. Origin.Notes say what was assumed.
	Network *graph.Network
	// Thickness is that of each edge, where 1 is a tube that carries all traffic.
	Thickness []float64
	// Traffic is the share of all traffic that each edge carries, in either direction.
	Traffic []float64
	// Places holds the node of each place.
	Places []int

	// Substrate is the mesh or network that the mold grew on, as Mold.Network
	// gives it, and OnSubstrate the same answer laid over that.
	Substrate   *graph.Network
	OnSubstrate graph.Overlay

	Gamma, Current float64 // the model that was run
	Steps          int     // each took one factorization
	Settled        bool    // the tubes had stopped changing
}

// Overlay returns the answer over r.Network, with Traffic as its Flow.
func (r *Result) Overlay() graph.Overlay {
	return graph.Overlay{Caption: r.OnSubstrate.Caption, Final: true, Thickness: r.Thickness, Flow: r.Traffic, Food: r.Places}
}

// Result returns the network that the mold has grown so far; the mold can step on.
// If the context has ended, it still returns the network, with the context's error.
// Distance and MeanDistance are then 0 if they would take long to compute.
func (m *Mold) Result(ctx context.Context) (*Result, error) {
	edges := m.survivors()
	r := &Result{
		Substrate: m.sub.net, Gamma: m.settings.Gamma, Current: m.settings.Current, Steps: m.steps, Settled: m.settled,
		OnSubstrate: graph.Overlay{
			Final: true, Food: slices.Clone(m.sub.food),
			Thickness: make([]float64, len(m.loads)), Flow: make([]float64, len(m.loads)),
		},
	}
	for _, e := range edges {
		r.Thickness, r.Traffic = append(r.Thickness, m.thickness[e]), append(r.Traffic, m.loads[e].traffic)
		r.OnSubstrate.Thickness[e], r.OnSubstrate.Flow[e] = m.thickness[e], m.loads[e].traffic
	}
	r.Network, r.Places = m.sub.extract(edges)
	w := newWeb(r.Network.NumNodes(), linksOf(r.Network))
	const quickWork = 2e6 // places × edges that are measured within a moment
	measuring := ctx
	if len(r.Places)*len(edges) < quickWork {
		measuring = context.WithoutCancel(ctx)
	}
	var err error
	r.Length = totalLength(w.links)
	if r.Measures, r.Distance, err = m.sub.measure(measuring, w, r.Places, m.settings.Threads); err != nil {
		r.Distance, r.MeanDistance = 0, 0
		r.OnSubstrate.Caption = fmt.Sprintf("%d places: %.2f times the spanning tree's length", len(r.Places), r.TotalLength)
		return r, err
	}
	r.OnSubstrate.Caption = fmt.Sprintf("%d places: %.2f times the spanning tree's length, %.2f times its mean distance; %.0f%% lies on a cycle",
		len(r.Places), r.TotalLength, r.MeanDistance, 100*r.FaultTolerance)
	return r, ctx.Err()
}

// survivors returns the living edges, in order. Where current is still spread
// too thinly for those to join the places, the busiest others do; tubes that
// lead nowhere are left out.
func (m *Mold) survivors() []int {
	links := linksOf(m.sub.net)
	parts := sparse.NewSets(m.sub.net.NumNodes())
	keep := make([]bool, len(links))
	byPeak := func(e, f int) int { return cmp.Compare(m.loads[f].peak, m.loads[e].peak) }
	for _, e := range slices.SortedStableFunc(slices.Values(m.circuit.edges), byPeak) {
		keep[e] = parts.Join(links[e].a, links[e].b) || m.loads[e].peak >= livingPeak || m.steps == 0
	}
	w := newWeb(len(parts), links)
	degree := make([]int, len(parts))
	for e, l := range links {
		if keep[e] {
			degree[l.a]++
			degree[l.b]++
		}
	}
	for _, v := range m.sub.food {
		degree[v] += 2 // a place is never a dead end
	}
	for v := range int32(len(degree)) {
		for degree[v] == 1 {
			e := w.at[v][slices.IndexFunc(w.at[v], func(e int32) bool { return keep[e] })]
			keep[e], degree[v] = false, 0
			v = w.across(e, v)
			degree[v]--
		}
	}
	return slices.DeleteFunc(sparse.Identity[int](len(links)), func(e int) bool { return !keep[e] })
}

// extract copies the edges and their nodes to a new network, and returns the places' nodes in it.
func (s *substrate) extract(edges []int) (net *graph.Network, food []int) {
	net = &graph.Network{Geographic: s.net.Geographic, Title: s.net.Title, Origin: s.net.Origin}
	net.SetCRS(s.net.CRS())
	net.Origin.Notes = slices.Clone(net.Origin.Notes)
	node := func(v int) int {
		fresh := net.NumNodes()
		u := net.AddNode(s.net.Name(v))
		if u == fresh {
			if at, ok := s.net.Position(v); ok {
				net.SetPosition(u, at)
			}
			for attr := range s.net.NodeAttrs().All(v) {
				net.NodeAttrs().Put(u, attr)
			}
		}
		return u
	}
	for _, v := range s.food {
		food = append(food, node(v))
	}
	for _, e := range edges {
		from, to := s.net.Ends(e)
		f := net.AddEdge(node(from), node(to), s.net.Length(e))
		for attr := range s.net.EdgeAttrs().All(e) {
			net.EdgeAttrs().Put(f, attr)
		}
	}
	return net, food
}
