package table

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/internal/suggest"
	"github.com/physarum/physarum/io/internal/text"
)

// listsRoutes reports whether the table's last row starts with a source and a sink, and no row above is the top of a matrix.
func (t table) listsRoutes(sources, sinks []string) bool {
	first, last := 0, t.Len()-1
	for first < last && len(t.Row(first)) < 2 {
		first++ // titles
	}
	second := unguard(t.Cell(last, 1))
	named := slices.Contains(sinks, second) || slices.Contains(sources, second) && slices.Contains(sinks, unguard(t.Cell(last, 0)))
	top := t.Row(first)
	if t.Width() > 3 {
		// Where places are named by numbers, a cost may look like a name.
		headed := len(top) == t.Width() && !t.IsNumber(first, 1) && matches(top, sinks)+matches(top, sources) == 0
		return named && (headed || !t.Numeric(1))
	}
	if t.Width() < 3 || (t.Numeric(1) || !named) && len(top) > 1 && (matches(top[1:], sinks) == len(sinks) || matches(top[1:], sources) == len(sources)) {
		return false
	}
	return slices.Contains(sinks, second) || !t.Numeric(1) && (named || t.Numeric(2) && slices.Contains(sources, unguard(t.Cell(last, 0))))
}

// listedCosts reads rows of a source, a sink and a cost. The routes that are not listed are forbidden.
func (t table) listedCosts(sources, sinks []string) (*mat.Dense, error) {
	if err := t.findColumns(); err != nil {
		return nil, err
	}
	if limit := text.MaxValues(t.options); len(sources) > limit/len(sinks) {
		return nil, text.TooMany(t.options, 0, limit, "pairs of a source and a sink")
	}
	column, err := t.costColumn()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(t.CheckWidth(t.Width()), t.checkUnique(column), t.Respell(column)); err != nil {
		return nil, err
	}
	sides, places := [2][]string{sources, sinks}, [2]map[string]int{{}, {}}
	for side := range sides {
		for i, name := range sides[side] {
			places[side][name] = i
		}
	}
	costs := mat.NewDense(len(sources), len(sinks), slices.Repeat([]float64{math.Inf(1)}, len(sources)*len(sinks)))
	lines, noted, columns := map[[2]int]int{}, false, t.routeEnds(sources, sinks)
	for r := range t.Len() {
		var ends [2]int
		for side, kind := range [2]string{"source", "sink"} {
			name, known := unguard(t.Cell(r, columns[side])), false
			if ends[side], known = places[side][name]; !known {
				return nil, t.Errorf(r, "there is no %s %s%s", kind, text.Quote(name), suggest.Hint(name, sides[side]))
			}
		}
		if line, twice := lines[ends]; twice {
			return nil, t.Errorf(r, "this route is on line %d already", line)
		}
		cost, err := t.cost(r, column, &noted)
		if err != nil {
			return nil, err
		}
		lines[ends] = t.Line(r)
		costs.Set(ends[0], ends[1], cost)
	}
	if absent := len(sources)*len(sinks) - t.Len(); absent > 0 {
		t.Notef("the routes that are not listed (%d) are forbidden", absent)
	}
	return costs, nil
}

// costColumn returns the column of a list that has the costs: the one asked for, the only one, or that named "cost".
func (t table) costColumn() (int, error) {
	asked := t.options.Length
	switch {
	case asked == "" && t.Width() == 3:
		return 2, nil
	case t.Header == nil:
		return 0, t.Errorf(0, `to say which column has the costs, the list needs a header such as "from,to,cost"`)
	}
	wanted := key(cmp.Or(asked, "cost"))
	column := t.find(wanted)
	several := slices.ContainsFunc(t.Header[column+1:], func(name string) bool { return key(name) == wanted })
	if exact := slices.Index(t.Header, asked); asked != "" && exact >= 0 {
		column, several = exact, false
	}
	switch {
	case several || column < 2 && asked == "":
		return 0, t.HeaderErrorf("the costs may be in any of the columns %s; --length NAME decides", quoteNames(t.Header[2:]))
	case column < 0:
		return 0, t.missing(asked)
	case column < 2:
		return 0, t.HeaderErrorf("the column %s names places, not costs", text.Quote(t.Name(column)))
	case t.Width() > 3:
		t.Notef("the costs are those in %s, and no use is made of %s", text.Quote(t.Name(column)), quoteNames(slices.Concat(t.Header[2:column], t.Header[column+1:])))
	}
	return column, nil
}

// routeEnds returns which of a list's first two columns has the sources, and which the sinks.
// The sinks come first if the header says so, or if no name fits otherwise.
func (t table) routeEnds(sources, sinks []string) [2]int {
	var cells [2][]string
	for r := range t.Len() {
		cells[0], cells[1] = append(cells[0], t.Cell(r, 0)), append(cells[1], t.Cell(r, 1))
	}
	forward, backward := matches(cells[0], sources)+matches(cells[1], sinks), matches(cells[1], sources)+matches(cells[0], sinks)
	if t.Header != nil && t.findBy(stem, toNames) == 0 && t.findBy(stem, fromNames) == 1 || forward == 0 && backward > 0 {
		return [2]int{1, 0}
	}
	return [2]int{0, 1}
}
