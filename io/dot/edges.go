package dot

import "github.com/physarum/physarum/graph"

// An end is a node or a subgraph in a statement.
type end struct {
	link     int32 // the number of edge operators before it
	line     int32
	node     int32
	port     string
	subgraph *scope // in place of node
}

// An edgeName identifies an edge that later statements can change: any edge of
// a strict graph, and one with a key.
type edgeName struct {
	tail, head int32
	key        string
}

// connect joins every node before each edge operator to every node after it.
func (p *parser) connect(ends []end) {
	var key string
	attrs := p.attrs[:0]
	for _, attr := range p.attrs {
		if attr.Key == "key" {
			key = attr.Value
		} else {
			attrs = append(attrs, attr)
		}
	}
	p.attrs = attrs

	tails, rest := firstGroup(ends)
	for len(rest) > 0 {
		var heads []end
		heads, rest = firstGroup(rest)
		p.Line = int(heads[0].line)
		if pairs := p.size(tails) * p.size(heads); pairs > 0 {
			p.spendPairs(pairs)
			for i := range p.size(tails) {
				for j := range p.size(heads) {
					p.edge(member(tails, i), member(heads, j), key)
				}
			}
		}
		tails = heads
	}
}

func firstGroup(ends []end) (group, rest []end) {
	size := 1
	for size < len(ends) && ends[size].link == ends[0].link {
		size++
	}
	return ends[:size], ends[size:]
}

func (p *parser) size(group []end) int64 {
	if s := group[0].subgraph; s != nil {
		return int64(len(p.membersOf(s)))
	}
	return int64(len(group))
}

func member(group []end, i int64) end {
	if s := group[0].subgraph; s != nil {
		return end{node: s.members[i]}
	}
	return group[i]
}

func (p *parser) edge(tail, head end, key string) {
	attrs := p.Net.EdgeAttrs()
	name := edgeName{tail.node, head.node, key}
	if !p.Net.Directed && name.tail > name.head {
		name.tail, name.head = name.head, name.tail
	}
	if p.strict {
		name.key = ""
	}
	named := p.strict || key != ""
	e, known := 0, false
	if named {
		found, ok := p.edges[name]
		e, known = int(found), ok
	}
	if !known {
		var err error
		e, err = p.Edge(int(tail.node), int(head.node), 1)
		p.check(err)
		for _, attr := range p.scope.edge.all {
			if attr.Key != "key" {
				p.put(attrs, e, attr)
			}
		}
		if named {
			p.edges[name] = int32(e)
		}
	} else if from, _ := p.Net.Ends(e); from != int(tail.node) {
		tail, head = head, tail
	}
	if tail.port != "" {
		p.put(attrs, e, graph.Attr{Key: "tailport", Value: tail.port})
	}
	if head.port != "" {
		p.put(attrs, e, graph.Attr{Key: "headport", Value: head.port})
	}
	p.put(attrs, e, p.attrs...)
}
