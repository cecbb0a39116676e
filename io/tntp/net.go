package tntp

import (
	"io"
	"slices"
	"strings"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// standardColumns are the format's columns after the two ends.
var standardColumns = strings.Fields("capacity length free_flow_time b power speed toll link_type")

// Read reads a network file as a directed network with nodes named by number. No
// flow passes through the nodes below <FIRST THRU NODE>. Each column becomes an
// attribute, so that a length such as free_flow_time can be chosen.
func Read(r io.Reader, options ...source.Option) (*graph.Network, error) {
	f, err := open(r, options)
	if err != nil {
		return nil, err
	}
	n := netFile{file: f}
	if err := n.declare(); err != nil {
		return nil, err
	}
	if err := f.eachLine(n.line); err != nil {
		return nil, err
	}
	if err := f.CheckCount(f.Net.NumEdges(), n.links, "links"); err != nil {
		return nil, err
	}
	if n.links == 0 {
		if err := n.Declare(n.nodes, 0, len(n.content)); err != nil {
			return nil, err
		}
	}
	if n.ownIDs && n.Net.NumNodes() < n.nodes {
		n.Notef("the nodes are not numbered from 1, and the links name %d of the %d that the header announces", n.Net.NumNodes(), n.nodes)
	}
	for v := range f.Net.NumNodes() {
		id, _ := text.Count(f.Net.Name(v))
		f.Net.SetThrough(v, id >= n.firstThrough)
	}
	f.Net.Directed = true
	if err := f.Net.Interpret(f.Options.Length); err != nil {
		return nil, err
	}
	return f.Net, nil
}

type netFile struct {
	*file
	nodes, links int
	firstThrough int
	ownIDs       bool
	comment      string   // the last one, which above the first link names the columns
	columns      []string // after the two ends
}

func (n *netFile) declare() error {
	if _, ok := n.metadata["TOTAL OD FLOW"]; ok {
		return text.Errorf(n.Options, 0, "this is a trips file, not a network; it goes with --demand")
	}
	var err error
	n.nodes, err = n.count("NUMBER OF NODES")
	if err != nil {
		return err
	}
	if first, ok := n.metadata["FIRST THRU NODE"]; ok && first.value != "-1" {
		if n.firstThrough, err = n.count("FIRST THRU NODE"); err != nil {
			return err
		}
	}
	if n.links, err = n.count("NUMBER OF LINKS"); err != nil {
		return err
	}
	if err := n.Admit(n.nodes, "nodes"); err != nil {
		return err
	}
	return n.Admit(n.links, "edges")
}

// connect adds a link. The first tells whether nodes count from 1, or keep the ids of a model that they were cut from.
func (n *netFile) connect(from, to string) (int, error) {
	if n.Net.NumEdges() == 0 {
		if n.ownIDs = isPast(from, n.nodes) && isPast(to, n.nodes); !n.ownIDs {
			if err := n.Declare(n.nodes, n.links, len(n.content)); err != nil {
				return 0, err
			}
		}
	}
	if !n.ownIDs {
		return n.ConnectNumbered(from, to, 1)
	}
	for _, id := range [...]string{from, to} {
		if _, err := n.Count(id, "node"); err != nil {
			return 0, err
		}
	}
	e, err := n.Connect(from, to)
	if err == nil && n.Net.NumNodes() > n.nodes {
		first := n.Net.Name(0)
		return 0, n.Net.EdgeError(0, "the node %s is out of range: the header numbers nodes from 1 to %d", text.Quote(first), n.nodes)
	}
	return e, err
}

func (n *netFile) line(line string) error {
	if isComment(line) {
		n.comment = line[1:]
		return nil
	}
	var room [64]string
	line, rest, _ := strings.Cut(line, ";")
	if rest = strings.TrimSpace(rest); rest != "" && !isComment(rest) {
		return n.Errorf("%s follows the semicolon that closes the link", text.Quote(rest))
	}
	fields := text.Fields(room[:], line)
	switch {
	case len(fields) == 0:
		return nil
	case len(fields) < 4:
		return n.Errorf("a link needs at least its two ends, a capacity and a length; is the line cut off?")
	case n.columns == nil:
		n.columns = columnNames(n.comment, len(fields)-2)
	case len(fields) != 2+len(n.columns):
		return n.Errorf("the link has %d values and the first has %d", len(fields), 2+len(n.columns))
	}
	if n.Net.NumEdges() == n.links {
		return n.CheckCount(n.links+1, n.links, "links")
	}
	e, err := n.connect(fields[0], fields[1])
	for c := 0; c < len(n.columns) && err == nil; c++ {
		err = n.Set(n.Net.EdgeAttrs(), e, n.columns[c], fields[2+c])
	}
	return err
}

// columnNames takes count names from a header such as "Init node, Term node,
// Length (ft)" if it fits, and otherwise from the standard.
func columnNames(header string, count int) []string {
	header = strings.TrimRight(strings.ToLower(header), "; \t")
	for _, cells := range [][]string{strings.Split(header, "\t"), strings.Fields(header)} {
		var names []string
		for _, cell := range cells {
			cell, _, _ = strings.Cut(cell, "(")
			if name := strings.Join(strings.Fields(cell), "_"); name != "" {
				names = append(names, name)
			}
		}
		if len(names) == 2+count && slices.Contains(names[2:], "length") {
			return names[2:]
		}
	}
	names := slices.Clone(standardColumns[:min(count, len(standardColumns))])
	for len(names) < count {
		names = append(names, "column "+text.FormatNumber(float64(len(names)+3)))
	}
	return names
}
