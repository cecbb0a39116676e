package build

import (
	"strconv"
	"strings"

	"github.com/physarum/physarum/io/internal/text"
)

// Declare takes a header's word that nodes are numbered from 1 to nodes, and
// that so many edges follow. It allocates only what a file of fileSize bytes
// could describe: past that, nodes are added as lines mention them.
func (b *Builder) Declare(nodes, edges, fileSize int) error {
	const shortestEdge, free = len("1 2\n"), 1 << 16
	if err := b.Admit(nodes, "nodes"); err != nil {
		return err
	}
	if err := b.Admit(edges, "edges"); err != nil {
		return err
	}
	b.declared, b.allDeclared = nodes, nodes <= free+fileSize/2
	if !b.allDeclared {
		b.Notef("the header announces %d nodes, far more than the file describes; those that it never mentions are left out", nodes)
		return nil
	}
	b.Net.Reserve(nodes, min(edges, fileSize/shortestEdge))
	var names strings.Builder // one allocation for all of them
	names.Grow(nodes * len(strconv.Itoa(nodes)))
	var digits [20]byte
	for id := 1; id <= nodes; id++ {
		start := names.Len()
		names.Write(strconv.AppendInt(digits[:0], int64(id), 10))
		b.Net.AddNode(names.String()[start:])
	}
	return nil
}

// Numbered returns the declared node whose number a field gives.
func (b *Builder) Numbered(field string) (int, error) {
	id, ok := text.Count(field)
	if !ok || id < 1 || id > b.declared {
		return 0, b.Errorf("the node %s is out of range: the header numbers nodes from 1 to %d", text.Quote(field), b.declared)
	}
	return b.NodeAt(id - 1), nil
}

// NodeAt returns the declared node with the number i+1.
func (b *Builder) NodeAt(i int) int {
	if b.allDeclared {
		return i
	}
	return b.Net.AddNode(strconv.Itoa(i + 1))
}

// ConnectNumbered adds an edge between the declared nodes that two fields give.
func (b *Builder) ConnectNumbered(from, to string, length float64) (int, error) {
	u, err := b.Numbered(from)
	if err != nil {
		return 0, err
	}
	v, err := b.Numbered(to)
	if err != nil {
		return 0, err
	}
	return b.Edge(u, v, length)
}

// OnlyLength is for a format with one kind of length, which it calls name. It
// returns an error if the options ask for another.
func (b *Builder) OnlyLength(name string) error {
	b.Net.Origin.Length = name
	switch strings.ToLower(b.Options.Length) {
	case "", name, "length", "cost", "weight":
		return nil
	case "distance":
		return text.Errorf(b.Options, 0, "the file has no positions to measure distances between; give them with --nodes")
	}
	return text.Errorf(b.Options, 0, "no length is named %q: the only one in this format is %q", b.Options.Length, name)
}
