package flow_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/flow"
	"github.com/physarum/physarum/graph"
)

// expander has no small separators, so from about a thousand nodes on its solves are iterative.
func (f family) expander(r *rand.Rand, nodes, edges, pairs int) *graph.Network {
	net := randomGraph(r, nodes, edges)
	net.Directed = r.IntN(5) > 0
	for e := range net.NumEdges() {
		net.SetLimits(e, 0, f.capacity(r))
		net.SetLength(e, math.Abs(f.length(r)))
	}
	for range pairs {
		amount, from, to := f.supply(r), r.IntN(nodes), r.IntN(nodes)
		net.SetSupply(from, net.Supply(from)+amount)
		net.SetSupply(to, net.Supply(to)-amount)
	}
	return net
}

func TestVerdictsOfIterativeSolvesEqualTheOracle(t *testing.T) {
	const nodes = 1000
	for _, name := range []string{"small", "12 decades"} {
		for seed := range seeds {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				r := rand.New(rand.NewPCG(seed, 9))
				net := families[name].expander(r, nodes, 8*nodes, 12)
				switch seed % 6 {
				case 4: // a sink behind a narrow edge
					sink := net.AddNode("sink")
					net.SetLimits(net.AddEdge(1, sink, 1), 0, 1)
					net.SetSupply(0, net.Supply(0)+2)
					net.SetSupply(sink, -2)
				case 5: // a cycle of negative length
					net.SetWay(net.AddEdge(0, 1, -2), graph.OneWay)
					net.AddEdge(1, 0, 1)
				}
				checkVerdict(t, net, must(flow.Solve(t.Context(), net, nil)))
			})
		}
	}
}

// The strongest tubes magnify any rounding of their drops, and the thinnest any error of the solve.
func TestIterativeSolvesSettleAcrossTwelveDecades(t *testing.T) {
	for _, seed := range []uint64{0, 1, 2, 21, 56, 115} {
		net := families["12 decades"].expander(rand.New(rand.NewPCG(seed, 10)), 3000, 30_000, 150)
		got := must(flow.Solve(t.Context(), net, nil))
		if got.Status == dynamics.Infeasible {
			checkCut(t, net, got)
			continue
		}
		if checkProof(t, net, got, 1e-15); got.Steps > 45 {
			t.Errorf("seed %d takes %d steps", seed, got.Steps)
		}
	}
}

// Solve drops a large engine before the finish. Here the finish then finds that a lifted limit binds.
func TestASecondEngineCountsOn(t *testing.T) {
	const nodes = 1 << 14
	net := families["small"].expander(rand.New(rand.NewPCG(1, 11)), nodes, 8*nodes, 12)
	net.Directed = true
	net.SetLimits(net.AddEdge(0, 1, -1), 0, 1)
	net.SetLimits(net.AddEdge(2, 3, -1000), 0, 1e12)
	net.AddEdge(3, 2, 1)
	steps, engines := 0, 0
	got := must(flow.Solve(t.Context(), net, &dynamics.Settings{Observer: func(s *dynamics.State) error {
		if s.Steps != steps && s.Steps != steps+1 {
			t.Errorf("step %d follows step %d", s.Steps, steps)
		}
		if s.Steps == steps {
			engines++
		}
		steps = s.Steps
		return nil
	}}))
	if checkProof(t, net, got, 0); engines < 2 || got.Steps != steps || got.Factorizations < steps {
		t.Errorf("%d engines took %d steps, given as %d with %d factorizations", engines, steps, got.Steps, got.Factorizations)
	}
}
