package order

import (
	"context"

	"github.com/physarum/physarum/internal/linalg/sparse"
)

// Analyse returns the shape of the Cholesky factor under perm, in time nearly
// linear in the graph. The result's Perm is perm rearranged into a postorder of
// the elimination tree, which leaves the fill as it is.
func Analyse(ctx context.Context, g Graph, perm []int32) (Ordering, error) {
	n := len(perm)
	rank := make([]int32, n)
	for k, v := range perm {
		rank[v] = int32(k)
	}
	parent := eliminationTree(&g, perm, rank)
	if err := ctx.Err(); err != nil {
		return Ordering{}, err
	}
	place := postorder(parent)

	o := Ordering{Perm: make([]int32, n), Parent: filled(n, none)}
	for k, v := range perm {
		o.Perm[place[k]], rank[v] = v, place[k]
		if parent[k] != none {
			o.Parent[place[k]] = place[parent[k]]
		}
	}
	o.Count = columnCounts(&g, o.Perm, rank, o.Parent)
	for _, count := range o.Count {
		o.Nonzeros += float64(count)
		o.Flops += float64(count) * float64(count)
	}
	return o, ctx.Err()
}

// eliminationTree makes each column the parent of the trees that its earlier
// neighbours lie in.
func eliminationTree(g *Graph, perm, rank []int32) (parent []int32) {
	parent = filled(len(perm), none)
	above := make([]int32, len(perm)) // a shortcut towards the root; a root has itself
	for k := range int32(len(perm)) {
		above[k] = k
		for _, u := range g.neighbours(perm[k]) {
			for j := rank[u]; j < k; {
				next := above[j]
				above[j] = k
				if next == j {
					parent[j] = k
					break
				}
				j = next
			}
		}
	}
	return parent
}

// postorder returns each column's place in a postorder that keeps siblings in
// their order. Parents come after their children, so two sweeps do: one sizes
// the subtrees, and one hands out their ranges from the top.
func postorder(parent []int32) (place []int32) {
	n := len(parent)
	size := filled(n, 1)
	for j, p := range parent {
		if p != none {
			size[p] += size[j]
		}
	}
	place = make([]int32, n)
	end, rootsEnd := size, int32(n) // end[j]: where the range left for j's children ends
	for j := n - 1; j >= 0; j-- {
		limit := &rootsEnd
		if p := parent[j]; p != none {
			limit = &end[p]
		}
		place[j] = *limit - 1
		*limit -= size[j]
		end[j] = place[j]
	}
	return place
}

// columnCounts counts each column's entries, for columns in postorder.
//
// Row i of the factor is the union of the tree paths from i's earlier
// neighbours up to i. Put +1 at the foot of each path, −1 where it meets the
// path before, and −1 above i: the sum over the subtree of j is then 1 if the
// row has an entry in column j, and 0 if not.
func columnCounts(g *Graph, perm, rank, parent []int32) (count []int32) {
	n := len(perm)
	count = make([]int32, n)
	lastFoot := filled(n, none)
	open := sparse.Identity[int32](n) // leads to the lowest ancestor that is not finished
	for j := range int32(n) {
		if lastFoot[j] == none {
			count[j]++ // the row is its diagonal alone
		}
		for _, u := range g.neighbours(perm[j]) {
			i := rank[u]
			if i < j {
				continue
			}
			count[j]++
			if meet := lastFoot[i]; meet != none {
				for open[meet] != meet {
					open[meet] = open[open[meet]]
					meet = open[meet]
				}
				count[meet]--
			}
			lastFoot[i] = j
		}
		if p := parent[j]; p != none {
			count[p] += count[j] - 1
			open[j] = p
		}
	}
	return count
}
