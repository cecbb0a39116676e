package graph

import "slices"

// Reserve makes room for so many more nodes and edges, which makes adding a
// million of them several times faster. It changes nothing else.
func (n *Network) Reserve(nodes, edges int) {
	nodes, edges = max(nodes, 0), max(edges, 0)
	if len(n.index) == 0 {
		n.index = make(map[string]int32, nodes)
	}
	n.names = slices.Grow(n.names, nodes)
	n.tail, n.head = slices.Grow(n.tail, edges), slices.Grow(n.head, edges)
	n.length, n.edgeLine = slices.Grow(n.length, edges), slices.Grow(n.edgeLine, edges)
}
