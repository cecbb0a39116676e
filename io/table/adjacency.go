package table

import (
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/internal/build"
	"github.com/physarum/physarum/io/internal/text"
)

// findSquareHeader looks for a row that names the columns as the first column names the rows.
func (t table) findSquareHeader() (header int, ok bool) {
	const mostTitles = 30
	for r := 0; r < min(t.Len()-1, mostTitles); r++ {
		row := t.Row(r)
		if _, isNumber := text.Number(row[0]); isNumber || len(row) < 3 || len(row) != t.Len()-r {
			continue
		}
		square := true
		for c := 1; c < len(row) && square; c++ {
			square = row[c] == t.Cell(r+c, 0)
		}
		square = square && (r == 0 || len(t.Row(r-1)) < len(row))
		// The edges "a b c", "b c d" and "c d e" have that shape too.
		if square && (row[0] == "" || t.IsNumber(r+1, 2) || t.IsNumber(r+2, 1)) {
			return r, true
		}
	}
	return 0, false
}

// adjacency reads a square table of lengths with the nodes' names along its top and left.
func (t table) adjacency() (*graph.Network, error) {
	b := build.New(t.options)
	if err := b.OnlyLength("entry"); err != nil {
		return nil, err
	}
	for r := range t.Len() {
		b.Line = t.Line(r)
		name, err := t.name(r, 0)
		if err != nil {
			return nil, err
		}
		if v, err := b.Node(name); err != nil {
			return nil, err
		} else if v != r {
			return nil, t.Errorf(r, "the node %s has a row already", text.Quote(name))
		}
	}
	lengths := make(map[[2]int]float64)
	var pairs [][2]int
	err := t.eachEntry(func(r, c int) (err error) {
		pair := [2]int{r, c - 1}
		if lengths[pair], err = t.Number(r, c); err == nil && lengths[pair] != 0 && r != c-1 {
			pairs = append(pairs, pair)
		}
		if b.Line = t.Line(r); err == nil {
			err = b.Admit(len(lengths), "entries")
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var below, above, unequal bool
	for _, p := range pairs {
		below, above = below || p[0] > p[1], above || p[0] < p[1]
		unequal = unequal || lengths[p] != lengths[[2]int{p[1], p[0]}]
	}
	b.Net.Directed = below && above && unequal
	for _, p := range pairs {
		if b.Line = t.Line(p[0]); b.Net.Directed || p[0] < p[1] || !above {
			if _, err := b.Edge(p[0], p[1], lengths[p]); err != nil {
				return nil, err
			}
		}
	}
	b.Net.Origin.Notes = t.Notes
	b.Notef("the table is a matrix of lengths, in which 0 or an empty cell is no edge")
	if b.Net.Directed {
		b.Notef("the matrix is not symmetric, so each entry is a one-way edge from its row to its column")
	}
	return b.Net, b.Net.Interpret("")
}

// eachEntry visits the filled cells of a table with names along its top and left.
func (t table) eachEntry(visit func(r, c int) error) error {
	if err := t.CheckWidth(t.Width()); err != nil {
		return err
	}
	for r := range t.Len() {
		for c, cell := range t.Row(r) {
			if c > 0 && cell == "-" {
				t.Row(r)[c] = ""
			}
		}
	}
	if err := t.Respell(columnsFrom(1, t.Width())...); err != nil {
		return err
	}
	for r := range t.Len() {
		for c, cell := range t.Row(r) {
			if c > 0 && cell != "" {
				if err := visit(r, c); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func columnsFrom(first, width int) []int {
	columns := make([]int, width-first)
	for k := range columns {
		columns[k] = first + k
	}
	return columns
}

// refuseGrid returns an error for rows of numbers, without a header, that are
// a matrix or a maze sooner than edges.
func (t table) refuseGrid() error {
	width := t.Width()
	square, symmetric, binary := t.Len() == width && width >= 3, true, width >= 4 && t.Len() >= 3
	for r := 0; r < t.Len() && (square || binary); r++ {
		square = square && len(t.Row(r)) == width
		for c, cell := range t.Row(r) {
			x, ok := text.Number(cell)
			square = square && ok && (r != c || x == 0)
			symmetric = symmetric && square && cell == t.Cell(c, r)
			binary = binary && ok && (x == 0 || x == 1)
		}
	}
	const advice = `for a matrix of lengths, name its rows and columns; for edges, add a header such as "from,to,length"`
	switch {
	case binary:
		return t.Errorf(0, "this is a grid of 0 and 1: for a maze, give --format maze; %s", advice)
	case square && (symmetric || width > 3):
		return t.Errorf(0, "this may be a square matrix or a list of edges: %s", advice)
	}
	return nil
}
