package graph

import "slices"

// Reserve makes room for so many more nodes and edges, which makes adding a
// million of them several times faster. It changes nothing else.
func (n *Network) Reserve(nodes, edges int) {
	nodes, edges = max(nodes, 0), max(edges, 0)
	n.names = slices.Grow(n.names, nodes)
	n.tail, n.head = slices.Grow(n.tail, edges), slices.Grow(n.head, edges)
	n.length, n.edgeLine = slices.Grow(n.length, edges), slices.Grow(n.edgeLine, edges)
	n.edgeAttrs.items = len(n.tail) + edges
}

// withRoom returns s with room for more items. It doubles, where append would copy a long slice five times over.
func withRoom[S ~[]T, T any](s S, more int) S {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(make(S, 0, len(s)+max(more, len(s))), s...)
}
