package table

import (
	"io"
	"slices"
	"strings"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/internal/record"
	"github.com/physarum/physarum/io/internal/build"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// Read reads an edge list, whose edges are two-way unless a column says otherwise:
// oneway, pgRouting's reverse_cost or Gephi's Type. Without a header the
// columns are the two ends and an optional length. Columns other than the ends
// become attributes, which mean what [graph.Network.Interpret] says.
//
// A square table, or one triangle of it, is a matrix of lengths. It may have
// names along its top, its left, both or neither.
func Read(r io.Reader, options ...source.Option) (*graph.Network, error) {
	t, err := split(r, options)
	if err != nil {
		return nil, err
	}
	if matrix, ok := t.findSquare(); ok {
		return matrix.network()
	}
	if err := t.findColumns(); err != nil {
		return nil, err
	}
	rows := t.Len()
	t.DropCounts()
	list := edgeList{table: t, counted: t.Len() < rows, b: build.New(t.options), length: -1}
	list.names = spellingsOf(list.b.Net)
	if err := list.layOut(); err != nil {
		return nil, err
	}
	net := list.b.Net
	net.Reserve(0, t.Len())
	for r := range t.Len() {
		if err := list.add(r); err != nil {
			return nil, err
		}
	}
	list.settleWays()
	net.Origin.Notes = t.Notes
	list.names.noteMerged(list.b)
	noteLookalikes(list.b)
	length := t.options.Length
	if list.length >= 0 {
		length = list.attrs[list.length]
		net.GraphAttrs().Set(0, record.Length, length)
	}
	if err := net.Interpret(length); err != nil {
		return nil, err
	}
	if !t.options.Directed {
		noteOpposites(list.b)
	}
	return net, nil
}

type edgeList struct {
	table
	b                *build.Builder
	names            *spellings
	from, to, length int      // columns; length is -1 if Interpret is to choose
	attrs            []string // by column; empty for those that are left out
	ways             wayColumns
	counted          bool // a line above gave the number of nodes or edges
}

// layOut decides what each column is.
func (l *edgeList) layOut() (err error) {
	if err := l.refuseSecondHeader(); err != nil {
		return err
	}
	var named bool
	if l.from, l.to, named, err = l.ends(); err != nil {
		return err
	}
	l.wholeNames(l.from, l.to)
	if !named {
		if err := l.refuseLookalikes(l.from, l.to); err != nil {
			return err
		}
	}
	width := l.Width()
	if l.Header == nil {
		if width, err = l.checkShape(); err != nil {
			return err
		}
	}
	l.attrs = make([]string, width)
	for c := range l.attrs {
		if c != l.from && c != l.to && (l.Header == nil || l.Header[c] != "") {
			l.attrs[c] = unguard(l.Name(c))
		}
	}
	l.findWayColumns()
	if err := l.findLength(named); err != nil {
		return err
	}
	if err := l.refuseAppendix(); err != nil {
		return err
	}
	lower, capacity := l.find(lowerNames...), l.find(capacityNames...)
	for name, c := range map[string]int{"lower": lower, "capacity": capacity} {
		if c >= 0 && c != l.length && l.attrs[c] != "" {
			l.attrs[c] = name
		}
	}
	if err := l.checkUnique(l.length, lower, capacity); err != nil {
		return err
	}
	numbers := []int{l.length, lower, capacity}
	for _, pair := range l.ways.pairs {
		numbers = append(numbers, pair[:]...)
	}
	slices.Sort(numbers)
	return l.Respell(slices.Compact(numbers)...)
}

// checkShape returns the width of a table without a header. Its rows must
// agree, but for those that lack the length.
func (l *edgeList) checkShape() (width int, err error) {
	if strings.HasSuffix(l.Cell(0, 0), ":") && strings.HasSuffix(l.Cell(l.Len()-1, 0), ":") {
		return 0, l.Errorf(0, "this seems to list each node's neighbours after a colon; write one edge a row, with its two ends")
	}
	width = l.Width()
	for r := 0; width == 2 && r < l.Len(); r++ {
		if len(l.Row(r)) > 2 {
			width = 3
		}
	}
	for r := range l.Len() {
		if cells := len(l.Row(r)); cells > 2 && cells < width {
			return 0, l.Errorf(r, "the row has %d cells and most others %d; add a header, and put names or numbers with a delimiter in them in quotes", cells, width)
		}
	}
	return width, l.CheckWidth(width)
}

// hasDictionaries reports whether the third column is data as networkx writes it: {'weight': 3}.
func (l *edgeList) hasDictionaries() bool {
	return l.Header == nil && len(l.attrs) == 3 && strings.HasPrefix(l.Cell(0, 2), "{")
}

func (l *edgeList) add(r int) error {
	from, to, err := l.endNames(r, l.from, l.to)
	if err != nil {
		return err
	}
	l.b.Line = l.Line(r)
	u, err := l.b.Node(l.names.settle(from))
	if err != nil {
		return err
	}
	v, err := l.b.Node(l.names.settle(to))
	if err != nil {
		return err
	}
	return l.addWays(r, u, v)
}

// addEdge adds an edge with the data in a row. A way of 0 leaves that to the shared rules.
func (l *edgeList) addEdge(u, v int, row []string, way graph.Way) error {
	e, err := l.b.Edge(u, v, 1)
	if err != nil {
		return err
	}
	if l.b.Net.SetWay(e, way); l.hasDictionaries() {
		return l.addDictionary(e, strings.Join(row[2:], ""))
	}
	for c, cell := range row {
		if l.attrs[c] == "" || cell == "" || c != l.length && absent(cell) {
			continue
		}
		if err := l.b.Set(l.b.Net.EdgeAttrs(), e, l.attrs[c], unguard(cell)); err != nil {
			return err
		}
	}
	return nil
}

var dictionaryItem = lazy.Regexp(`['"]([^'"]+)['"]: *(?:'([^']*)'|"([^"]*)"|np\.\w+\(([^)]*)\)|(\[[^\]]*\]|\([^)]*\)|[^,}]*))`)

func (l *edgeList) addDictionary(e int, cell string) error {
	const longest = 1 << 16
	if !strings.HasPrefix(cell, "{") || !strings.HasSuffix(cell, "}") || len(cell) > longest {
		return l.b.Errorf("the edge's data %s is not a dictionary such as {'weight': 3}", text.Quote(cell))
	}
	for _, item := range dictionaryItem().FindAllStringSubmatch(cell, -1) {
		if err := l.b.Set(l.b.Net.EdgeAttrs(), e, item[1], strings.Join(item[2:], "")); err != nil {
			return err
		}
	}
	return nil
}
