package gen_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/graph/gen"
)

func TestMesh(t *testing.T) {
	lengths := func(seed uint64) []float64 {
		net, err := gen.Mesh(30, 20, seed)
		if err != nil {
			t.Fatal(err)
		}
		if parts, _ := net.Components(); parts != 1 || net.NumNodes() != 600 || !net.Question.IsPath() {
			t.Errorf("%d nodes in %d parts, asking %v", net.NumNodes(), parts, net.Question)
		}
		if edges, lattice := net.NumEdges(), 29*20+30*19+29*19; edges < lattice || edges > 3*600-6 {
			t.Errorf("%d edges make no triangulation", edges)
		}
		at, _ := net.Planar()
		for e, length := range net.Lengths() {
			if from, to := net.Ends(e); math.Abs(length-graph.Distance(at[from], at[to], false)) > 1e-12 {
				t.Fatalf("edge %d has length %v, from %v to %v", e, length, at[from], at[to])
			}
		}
		return net.Lengths()
	}
	if first := lengths(1); !slices.Equal(first, lengths(1)) || slices.Equal(first, lengths(2)) {
		t.Error("the mesh does not follow its seed")
	}
	if _, err := gen.Mesh(0, 5, 1); !errors.As(err, new(*graph.InputError)) {
		t.Errorf("a width of 0 gave %v", err)
	}
}
