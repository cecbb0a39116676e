package order

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/linalg/testgraph"
)

func randomGraph(rng *rand.Rand, n, edges int) Graph {
	a := &sparse.Incidence{Nodes: n}
	for range edges {
		a.Tail, a.Head = append(a.Tail, rng.Int32N(int32(n))), append(a.Head, rng.Int32N(int32(n+1))-1)
	}
	return FromIncidence(a)
}

// checkShape compares o with an elimination on a dense pattern.
func checkShape(t *testing.T, g Graph, o Ordering) {
	t.Helper()
	n := g.size()
	checkPermutation(t, n, o.Perm)
	filled := make([][]bool, n)
	for k, v := range o.Perm {
		filled[k] = make([]bool, n)
		for _, u := range g.neighbours(v) {
			filled[k][slices.Index(o.Perm, u)] = true
		}
	}
	descendants := make([]int, n)
	for j := range n {
		count, parent := 1, none
		for i := j + 1; i < n; i++ {
			if filled[j][i] {
				if count++; parent == none {
					parent = i
				}
				filled[parent][i] = true
			}
		}
		if int(o.Count[j]) != count || int(o.Parent[j]) != parent {
			t.Fatalf("column %d: count %d and parent %d, want %d and %d", j, o.Count[j], o.Parent[j], count, parent)
		}
		for k := j - descendants[j]; k < j; k++ {
			if p := int(o.Parent[k]); p == none || p > j {
				t.Fatalf("column %d lies in the range of subtree %d but not below it", k, j)
			}
		}
		if parent != none {
			descendants[parent] += descendants[j] + 1
		}
	}
}

func checkPermutation(t *testing.T, n int, perm []int32) {
	t.Helper()
	if len(perm) != n {
		t.Fatalf("ordered %d of %d vertices", len(perm), n)
	}
	for k, v := range slices.Sorted(slices.Values(perm)) {
		if int(v) != k {
			t.Fatalf("vertex %d is missing or repeated", k)
		}
	}
}

func lattice(x, y, z int) Graph { return FromIncidence(testgraph.Lattice(x, y, z)) }

// joined returns the graph with the edges that joins names.
func joined(n int, joins func(u, v int) bool) Graph {
	a := &sparse.Incidence{Nodes: n}
	for v := range n {
		for u := range v {
			if joins(u, v) {
				a.Tail, a.Head = append(a.Tail, int32(u)), append(a.Head, int32(v))
			}
		}
	}
	return FromIncidence(a)
}

func binaryTree(n int) Graph {
	a := &sparse.Incidence{Nodes: n}
	for v := int32(1); v < int32(n); v++ {
		a.Tail, a.Head = append(a.Tail, v), append(a.Head, (v-1)/2)
	}
	return FromIncidence(a)
}

func methods(ctx context.Context, g *Graph, threads, leaf int) map[string]func() ([]int32, error) {
	return map[string]func() ([]int32, error){
		"degree":     func() ([]int32, error) { return new(quotient).minimumDegree(ctx, g, g.size(), math.Inf(1)) },
		"axes":       func() ([]int32, error) { return dissect(ctx, g, threads, leaf, axisCutter(ctx, g, threads)) },
		"multilevel": func() ([]int32, error) { return dissect(ctx, g, threads, leaf, multilevelCut) },
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// smallGraphs run from empty to complete; some have positions, of any value.
func smallGraphs() (graphs []Graph) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 200 {
		sparse := randomGraph(rng, n, n*rng.IntN(7)/2)
		for range n * (n % 2) {
			sparse.X = append(sparse.X, []float64{0, 1, rng.Float64(), math.NaN(), math.Inf(1), -1e308}[rng.IntN(1+n%6)])
			sparse.Y = append(sparse.Y, rng.Float64())
		}
		graphs = append(graphs, sparse, randomGraph(rng, n, n*rng.IntN(n+1)))
	}
	return append(graphs, lattice(15, 15, 1), joined(300, func(u, _ int) bool { return u < 2 }))
}

func TestShapeMatchesDenseElimination(t *testing.T) {
	for _, g := range smallGraphs() {
		for _, order := range methods(t.Context(), &g, 2, 4) {
			checkShape(t, g, must(Analyse(t.Context(), g, must(order()))))
		}
	}
}

func TestCutsSeparate(t *testing.T) {
	cuts := 0
	for _, g := range smallGraphs()[4:] {
		part := make([]int32, g.size())
		for v := range part {
			part[v] = int32(v)
		}
		for _, cut := range []cutter{multilevelCut, axisCutter(t.Context(), &g, 1)} {
			sides := make([]side, len(part))
			if !cut(t.Context(), &worker{whole: &g}, part, sides) {
				continue
			}
			cuts++
			for _, v := range part {
				if sides[v] == left && slices.ContainsFunc(g.neighbours(v), func(u int32) bool { return sides[u] == right }) {
					t.Fatalf("an edge of vertex %d of %d crosses the cut", v, len(part))
				}
			}
		}
	}
	if cuts < 200 {
		t.Errorf("only %d cuts were found", cuts)
	}
}

func TestNoFillWhereNoneIsNeeded(t *testing.T) {
	for name, g := range map[string]Graph{
		"nothing": {}, "path": lattice(3000, 1, 1), "tree": binaryTree(3000),
		"star":                              joined(2000, func(u, _ int) bool { return u == 0 }),
		"complete":                          joined(300, func(_, _ int) bool { return true }),
		"all rows dense, the densest first": joined(1200, func(u, _ int) bool { return u < 500 }),
	} {
		if got, want := must(Best(t.Context(), g, 2)).Nonzeros, float64(g.size()+len(g.Adj)/2); got != want {
			t.Errorf("%s: %v entries, want %v", name, got, want)
		}
	}
}

func TestWorkOnLattices(t *testing.T) {
	const k = 24
	cube := lattice(k, k, k)
	flops := map[string]float64{}
	for name, order := range methods(t.Context(), &cube, 2, leafSize) {
		flops[name] = must(Analyse(t.Context(), cube, must(order()))).Flops
	}
	if max(flops["axes"], flops["multilevel"]) > 0.7*flops["degree"] || flops["degree"] > 8*math.Pow(k, 6) {
		t.Errorf("flops on a cube: %v", flops)
	}
	// Dissection along rows and columns takes about 20 k³.
	if got := must(Best(t.Context(), lattice(200, 200, 1), 2)).Flops / math.Pow(200, 3); got > 9 {
		t.Errorf("a k×k grid takes %.1f k³ flops", got)
	}
}

func TestPositionsHelpWhereDistancesMislead(t *testing.T) {
	const k = 60
	// Two hubs bring all of a grid within a few edges.
	g := joined(k*k, func(u, v int) bool { return v-u == k || v-u == 1 && v%k > 0 || u < 2 && v%7 == u })
	blind := must(Analyse(t.Context(), g, must(methods(t.Context(), &g, 1, 50)["axes"]()))).Flops
	for v := range k * k {
		g.X, g.Y = append(g.X, float64(v%k)), append(g.Y, float64(v/k))
	}
	if placed := must(Analyse(t.Context(), g, must(methods(t.Context(), &g, 1, 50)["axes"]()))).Flops; placed > blind/2 {
		t.Errorf("%v flops with positions, %v without", placed, blind)
	}
}

func TestHubsDoNotSpoilDissection(t *testing.T) {
	a := testgraph.Lattice(26, 26, 26)
	plain, size := must(Best(t.Context(), FromIncidence(a), 1)), int32(a.Nodes)
	for range 4 {
		for v := range size {
			a.Tail, a.Head = append(a.Tail, v), append(a.Head, int32(a.Nodes))
		}
		a.Nodes++
	}
	a.X, a.Y = nil, nil
	o := must(Best(t.Context(), FromIncidence(a), 1))
	checkPermutation(t, a.Nodes, o.Perm)
	if o.Flops > 2*plain.Flops {
		t.Errorf("%.3g flops with hubs, and %.3g without", o.Flops, plain.Flops)
	}
}

func TestThreadsDoNotMatter(t *testing.T) {
	g := lattice(30, 30, 8)
	for name, order := range methods(t.Context(), &g, 5, 50) {
		if !slices.Equal(must(order()), must(methods(t.Context(), &g, 1, 50)[name]())) {
			t.Errorf("%s depends on the threads", name)
		}
	}
}

func TestLight(t *testing.T) {
	for name, c := range map[string]struct {
		g     Graph
		light bool
	}{
		"grid":           {lattice(300, 300, 1), true},
		"wide tree":      {binaryTree(50000), true},
		"small expander": {randomGraph(rand.New(rand.NewPCG(1, 1)), 1000, 8000), true},
		"expander":       {randomGraph(rand.New(rand.NewPCG(1, 1)), 8000, 64000), false},
		"cube":           {lattice(60, 60, 60), false},
	} {
		o, light, err := Light(t.Context(), c.g, 2)
		if err != nil || light != c.light {
			t.Errorf("%s: light is %v, error %v", name, light, err)
		} else if light {
			checkPermutation(t, c.g.size(), o.Perm)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := lattice(100, 100, 1)
	for name, order := range methods(ctx, &g, 2, leafSize) {
		if _, err := order(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func BenchmarkBestOnAGrid(b *testing.B) {
	g := lattice(1000, 1000, 1)
	for b.Loop() {
		b.ReportMetric(must(Best(b.Context(), g, 0)).Flops, "flops")
	}
}
