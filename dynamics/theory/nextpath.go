package theory

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/physarum/physarum/dynamics/internal/integral"
)

// A detour is an arc, with what it adds to the shortest way to the goal.
type detour struct {
	to     int32
	excess float64
}

// A pathSearch looks through the simple paths for the shortest that is not a shortest path.
type pathSearch struct {
	out    [][]detour // by node, the least excess first
	goal   int32
	onPath []bool

	limit  float64 // only paths of less excess are of interest
	found  bool    // limit is the excess of a path
	pruned bool
	effort int // arcs left to look at
}

// nextPath finds Φ where b has one source and one sink, so that the basic
// solutions are the simple paths between them. That is NP-hard, so it may give up.
func (in *instance) nextPath(best *optimum) {
	const mostEdges, mostEffort = 100_000, 20_000_000
	supply := in.Network.Supply
	start, goal := slices.Index(supply, slices.Max(supply)), slices.Index(supply, slices.Min(supply))
	ends := len(slices.DeleteFunc(slices.Clone(supply), func(b float64) bool { return b == 0 }))
	// In their unit, the lengths are integers that float64 adds exactly.
	if ends != 2 || in.M > mostEdges || integral.Norm(in.c).Over(in.unitC.Size()).Float64() > 1<<52 {
		return
	}
	s := &pathSearch{out: in.detours(goal), goal: int32(goal), onPath: make([]bool, len(supply)), effort: mostEffort}
	for s.limit, s.pruned = 1, true; s.pruned && !s.found; {
		s.limit, s.pruned = 2*s.limit, false
		if s.extend(int32(start), 0); s.effort < 0 {
			return
		}
	}
	if !s.found {
		s.limit = math.Inf(1)
	}
	best.phi = exact(integral.Of(s.limit).Times(in.unitC.Size(), in.Grain.Size()).Over(in.Gamma.Size()))
}

// detours lists the arcs from which the goal can be reached.
func (in *instance) detours(goal int) [][]detour {
	net := in.Network
	out, reversed := make([][]detour, net.Nodes), simple.NewWeightedDirectedGraph(0, math.Inf(1))
	add := func(from, to int32, length float64) {
		out[from] = append(out[from], detour{to, length})
		if known, _ := reversed.Weight(int64(to), int64(from)); length < known {
			reversed.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(to), T: simple.Node(from), W: length})
		}
	}
	for e, c := range in.c {
		length := float64(in.unitC.Count(c).Int64())
		if add(net.Tail[e], net.Head[e], length); !in.directed {
			add(net.Head[e], net.Tail[e], length)
		}
	}
	shortest := path.DijkstraFrom(simple.Node(goal), reversed)
	for v, arcs := range out {
		for k, arc := range arcs {
			arcs[k].excess += shortest.WeightTo(int64(arc.to)) - shortest.WeightTo(int64(v))
		}
		out[v] = slices.DeleteFunc(arcs, func(arc detour) bool { return !(arc.excess < math.Inf(1)) })
		slices.SortFunc(out[v], func(a, b detour) int { return cmp.Compare(a.excess, b.excess) })
	}
	return out
}

func (s *pathSearch) extend(v int32, excess float64) {
	if v == s.goal {
		if excess > 0 {
			s.limit, s.found = excess, true
		}
		return
	}
	s.onPath[v] = true
	for _, arc := range s.out[v] {
		if s.effort--; s.effort < 0 || s.limit == 1 { // no excess is less than 1
			break
		}
		if s.onPath[arc.to] {
			continue
		}
		if excess+arc.excess >= s.limit {
			s.pruned = true
			break
		}
		s.extend(arc.to, excess+arc.excess)
	}
	s.onPath[v] = false
}
