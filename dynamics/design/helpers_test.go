package design

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/physarum/physarum/graph"
)

func place(name string, x, y float64) Place { return Place{Name: name, At: graph.Point{X: x, Y: y}} }

// scattered returns n places in a square of side 100.
func scattered(n int, seed uint64) Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	var p Problem
	for i := range n {
		p.Places = append(p.Places, place("p"+strconv.Itoa(i), 100*random.Float64(), 100*random.Float64()))
	}
	return p
}

// coarse keeps tests on scattered places quick.
func coarse() *Settings { return &Settings{Spacing: 6} }

// grown returns a result after checking all that every result promises.
func grown(t testing.TB, p Problem, s *Settings) *Result {
	t.Helper()
	r, err := Grow(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	checkResult(t, r)
	return r
}

func checkResult(t testing.TB, r *Result) {
	t.Helper()
	if parts, _ := r.Network.Components(); parts != 1 {
		t.Fatalf("the network has %d parts", parts)
	}
	for _, x := range []float64{r.TotalLength, r.MeanDistance, r.Length, r.Distance} {
		if !(x > 0) || math.IsInf(x, 0) {
			t.Fatalf("measures %+v, length %v, distance %v", r.Measures, r.Length, r.Distance)
		}
	}
	ends := make([]int, r.Network.NumNodes())
	for e := range r.Network.NumEdges() {
		from, to := r.Network.Ends(e)
		ends[from]++
		ends[to]++
	}
	for v, n := range ends {
		if _, isPlace := r.Network.NodeAttrs().Get(v, "place"); n < 2 && !isPlace {
			t.Fatalf("node %s is a dead end", r.Network.Name(v))
		}
	}
	for _, o := range []graph.Overlay{r.Overlay(), r.OnSubstrate} {
		alive := 0
		for _, withered := range o.Withered() {
			if !withered {
				alive++
			}
		}
		if alive != r.Network.NumEdges() {
			t.Fatalf("an overlay shows %d of %d edges", alive, r.Network.NumEdges())
		}
	}
}

// routesBetween returns gonum's shortest distances between the given nodes.
func routesBetween(net *graph.Network, nodes []int) *simple.WeightedUndirectedGraph {
	g, routes := simple.NewWeightedUndirectedGraph(0, math.Inf(1)), simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for _, l := range linksOf(net) {
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(l.a), T: simple.Node(l.b), W: l.length})
	}
	for i, v := range nodes {
		from := path.DijkstraFrom(simple.Node(v), g)
		for j, u := range nodes[:i] {
			routes.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(i), T: simple.Node(j), W: from.WeightTo(int64(u))})
		}
	}
	return routes
}

func near(a, b, tol float64) bool { return math.Abs(a-b) <= tol*max(math.Abs(a), math.Abs(b)) }
