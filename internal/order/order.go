// Package order finds elimination orders that keep a Cholesky factor sparse.
package order

import "context"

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

// Best returns the ordering of least predicted work among those worth trying.
func Best(ctx context.Context, g Graph, threads int) (Ordering, error) {
	perm, err := new(quotient).minimumDegree(ctx, &g, g.size())
	if err != nil {
		return Ordering{}, err
	}
	return Analyse(g, perm), ctx.Err()
}
