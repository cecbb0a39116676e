// Package order finds elimination orders that keep a Cholesky factor sparse.
//
// It has three methods. Approximate minimum degree (Amestoy, Davis and Duff)
// suits roads, mazes and most linear programs. Nested dissection along axes,
// which are positions or distances in the graph, is as quick and suits meshes.
// Multilevel nested dissection (Karypis and Kumar) needs no geometry, and takes
// several times as long.
package order

import (
	"context"
	"errors"
	"math"
	"slices"
)

// An Ordering is an elimination order with the shape of the factor that it
// gives. Columns are numbered by their places in Perm, which is a postorder of
// the elimination tree: a subtree is a range of columns that ends at its root.
type Ordering struct {
	Perm   []int32 // Perm[k] is the vertex eliminated k-th
	Parent []int32 // each column's parent in the elimination tree; −1 at a root
	Count  []int32 // each column's entries, with the diagonal

	Nonzeros float64 // Σ Count
	Flops    float64 // Σ Count²
}

// A second method is tried once the best ordering so far takes more flops than
// this for each entry of Adj. From there on, saving a third of them in each of
// a dozen factorizations repays the method's own time.
const (
	quickMethodPays = 400
	multilevelPays  = 8000
)

// leafSize is the size of part below which dissection no longer beats minimum degree.
const leafSize = 400

// Best returns the ordering of least work among those that are worth trying.
// It does not depend on threads.
func Best(ctx context.Context, g Graph, threads int) (Ordering, error) {
	return search(ctx, &g, threads, math.Inf(1))
}

// Light is Best for a Laplacian that could be solved iteratively. If that would
// be quicker than an exact factorization, it says so early, by returning false.
func Light(ctx context.Context, g Graph, threads int) (o Ordering, light bool, err error) {
	// An approximate factor and its iterations take about as long as this.
	maxFlops := max(2e9, 2.5e4*float64(len(g.Adj)))
	// A lattice in two or three dimensions takes 2 to 9 times the cube of its width.
	if denseFlops(float64(g.size())) > maxFlops && isLattice(&g) && 3*math.Pow(float64(widestLevel(&g)), 3) > maxFlops {
		return Ordering{}, false, ctx.Err()
	}
	o, err = search(ctx, &g, threads, maxFlops)
	if errors.Is(err, errHeavy) || o.Flops > maxFlops {
		return Ordering{}, false, ctx.Err()
	}
	return o, err == nil, err
}

// search gives up once minimum degree exceeds maxFlops, with errHeavy if it has
// no other ordering by then.
func search(ctx context.Context, g *Graph, threads int, maxFlops float64) (best Ordering, err error) {
	byDegree := func() ([]int32, error) { return new(quotient).minimumDegree(ctx, g, g.size(), maxFlops) }
	byAxes := func() ([]int32, error) { return dissect(ctx, g, threads, leafSize, axisCutter(ctx, g, threads)) }
	byLevels := func() ([]int32, error) {
		return denseLast(g, func(g *Graph) ([]int32, error) { return dissect(ctx, g, threads, leafSize, multilevelCut) })
	}
	type method struct {
		order func() ([]int32, error)
		pays  float64
	}
	methods := []method{{byDegree, 0}, {byAxes, quickMethodPays}, {byLevels, multilevelPays}}
	switch {
	case g.size() <= 2*leafSize:
		methods = methods[:1]
	case isLattice(g): // where the others hardly ever beat axes
		methods = []method{{byAxes, 0}, {byDegree, multilevelPays}, {byLevels, 20 * multilevelPays}}
	case g.X == nil && hasHub(g): // which leaves no distances to cut along
		methods = slices.Delete(methods, 1, 2)
	}
	for k, m := range methods {
		if best.Flops < m.pays*float64(len(g.Adj)) {
			break
		}
		perm, err := m.order()
		if k > 0 && errors.Is(err, errHeavy) {
			break
		} else if err != nil {
			return Ordering{}, err
		}
		o, err := Analyse(ctx, *g, perm)
		if err != nil {
			return Ordering{}, err
		}
		if k == 0 || o.Flops < best.Flops {
			best = o
		}
	}
	return best, ctx.Err()
}

func hasHub(g *Graph) bool {
	for v := range int32(g.size()) {
		if g.degree(v) > g.size()/2 {
			return true
		}
	}
	return false
}

// isLattice guesses so if most vertices have the same degree, of 4 or more, and
// none is a hub.
func isLattice(g *Graph) bool {
	var withDegree [32]int
	for v := range int32(g.size()) {
		if g.degree(v) >= len(withDegree) {
			return false
		}
		withDegree[g.degree(v)]++
	}
	return slices.Max(withDegree[4:]) > g.size()*3/4
}
