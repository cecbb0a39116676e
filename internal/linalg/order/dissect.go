package order

import (
	"context"
	"math"
	"slices"

	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/parallel"
)

// A side says where a cut puts a vertex. No edge joins left and right.
type side uint8

const (
	left side = iota
	right
	separator
)

// A cutter fills in the side of each vertex of a part, or reports that it found no cut.
type cutter func(ctx context.Context, w *worker, part []int32, sides []side) bool

// cutCost ranks cuts by the weights of their sides: a smaller separator is
// worth some imbalance. A cut that would only shave the part costs +Inf.
func cutCost(weight [3]int) float64 {
	l, r, s := float64(weight[left]), float64(weight[right]), float64(weight[separator])
	if min(l, r) <= (l+r+s)/16 {
		return math.Inf(1)
	}
	return (s + 0.5) / (l * r)
}

// dissect orders g by nested dissection: a separator goes after the two parts
// that it leaves, and parts of up to leafSize vertices go by minimum degree.
// Each part's order depends on that part alone, and so not on the threads.
func dissect(ctx context.Context, g *Graph, threads, leafSize int, cut cutter) ([]int32, error) {
	perm := sparse.Identity[int32](g.size())
	const maxWorkers = 8 // each has an index of all vertices
	workers := make([]worker, min(parallel.Threads(threads), maxWorkers))
	for parts := [][]int32{perm}; len(parts) > 0; {
		halves := make([][]int32, 2*len(parts))
		parallel.Each(len(workers), len(parts), func(i, k int) {
			if ctx.Err() != nil {
				return
			}
			w, part := &workers[i], parts[k]
			w.whole, w.sides = g, resized(w.sides, len(part))
			if len(part) > leafSize && cut(ctx, w, part, w.sides) {
				halves[2*k], halves[2*k+1] = w.arrange(part)
			} else {
				w.orderLeaf(ctx, part)
			}
		})
		parts = parts[:0]
		for _, half := range halves {
			if len(half) > 0 {
				parts = append(parts, half)
			}
		}
	}
	return perm, ctx.Err()
}

// denseLast orders g without its dense vertices, and puts those last. With a
// hub in it, the multilevel search may find no balanced cut at all.
func denseLast(g *Graph, order func(*Graph) ([]int32, error)) ([]int32, error) {
	most := denseDegree(g.size())
	isDense := func(v int32) bool { return g.degree(v) > most }
	var dense []int32
	for v := range int32(g.size()) {
		if isDense(v) {
			dense = append(dense, v)
		}
	}
	if dense == nil {
		return order(g)
	}
	rest := Graph{Start: make([]int, 1, len(g.Start)), Adj: make([]int32, 0, len(g.Adj)), X: g.X, Y: g.Y}
	for v := range int32(g.size()) {
		for _, u := range g.neighbours(v) {
			if !isDense(v) && !isDense(u) {
				rest.Adj = append(rest.Adj, u)
			}
		}
		rest.Start = append(rest.Start, len(rest.Adj))
	}
	perm, err := order(&rest)
	return append(slices.DeleteFunc(perm, isDense), dense...), err
}

// A worker holds the memory of one thread.
type worker struct {
	whole    *Graph
	sides    []side
	local    []int32 // a vertex's number in sub while that is built, else none
	vertices []int32
	sub      Graph
	quotient quotient
}

// arrange sorts a part by side, and returns its left and right.
func (w *worker) arrange(part []int32) (l, r []int32) {
	var count [3]int
	for _, s := range w.sides {
		count[s]++
	}
	next := [3]int{0, count[left], count[left] + count[right]}
	w.vertices = append(w.vertices[:0], part...)
	for k, s := range w.sides {
		part[next[s]] = w.vertices[k]
		next[s]++
	}
	return part[:next[left]], part[next[left]:next[right]]
}

// orderLeaf sorts a part by minimum degree, counting its edges to the
// separators around it. If ctx ends, it leaves the part as it is.
func (w *worker) orderLeaf(ctx context.Context, part []int32) {
	w.extract(part, true)
	perm, _ := w.quotient.minimumDegree(ctx, &w.sub, len(part), math.Inf(1))
	for k, v := range perm {
		part[k] = w.vertices[v]
	}
}

// extract makes sub the graph on a part, followed by the part's outside
// neighbours if withBoundary is set. It lists sub's vertices in w.vertices.
func (w *worker) extract(part []int32, withBoundary bool) {
	if w.local == nil {
		w.local = filled(w.whole.size(), none)
	}
	vertices, start, adj := append(w.vertices[:0], part...), append(w.sub.Start[:0], 0), w.sub.Adj[:0]
	for k, v := range part {
		w.local[v] = int32(k)
	}
	for _, v := range part {
		for _, u := range w.whole.neighbours(v) {
			if w.local[u] == none {
				if !withBoundary {
					continue
				}
				w.local[u], vertices = int32(len(vertices)), append(vertices, u)
			}
			adj = append(adj, w.local[u])
		}
		start = append(start, len(adj))
	}
	for _, v := range vertices {
		w.local[v] = none
	}
	w.vertices, w.sub = vertices, Graph{Start: start, Adj: adj}
	w.sub.addBoundary(len(vertices) - len(part))
}

// addBoundary adds the lists of so many vertices that only others' lists name
// so far. It never reads a boundary vertex's own neighbours, which may be many.
func (g *Graph) addBoundary(count int) {
	inner, entries := g.size(), len(g.Adj)
	g.Start = append(g.Start, make([]int, count)...)
	next := g.Start[inner+1:]
	for _, u := range g.Adj {
		if b := int(u) - inner; b >= 0 {
			next[b]++
		}
	}
	end := entries
	for b, degree := range next {
		next[b], end = end, end+degree
	}
	g.Adj = append(g.Adj, make([]int32, end-entries)...)
	for v := range int32(inner) {
		for _, u := range g.neighbours(v) {
			if b := int(u) - inner; b >= 0 {
				g.Adj[next[b]] = v
				next[b]++
			}
		}
	}
}
