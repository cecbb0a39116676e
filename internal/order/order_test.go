package order

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/physarum/physarum/internal/sparse"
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

func TestShapeMatchesDenseElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 400 {
		n := trial / 2
		g := randomGraph(rng, n, n*rng.IntN(1+n*(trial%2)+6)/2)
		o, err := Best(context.Background(), g, 2)
		if err != nil {
			t.Fatal(err)
		}
		checkShape(t, g, o)
	}
}
