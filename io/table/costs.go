package table

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/internal/names"
	"github.com/physarum/physarum/internal/suggest"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// ReadCosts reads a matrix with sources down its side and sinks along its top, and
// returns it with a row for each of the given sources and a column for each sink.
// A cell that is empty, or holds a sign for none such as "-" or "inf", gives +Inf.
// The table may also list routes, as rows of a source, a sink and a cost. If
// it has more columns, and none is named "cost", [source.Length] says which to take.
// The notes say what was assumed or skipped.
func ReadCosts(r io.Reader, sources, sinks []string, options ...source.Option) (costs *mat.Dense, notes []string, err error) {
	content, err := text.Read(r, text.Apply(options))
	if err != nil {
		return nil, nil, err
	}
	// The row of demands under a tableau is short, and that must not pass for a file that is cut off.
	t, err := split(text.Hold(content+"\n"), options)
	if err != nil {
		return nil, nil, err
	}
	if len(sources) == 0 || len(sinks) == 0 {
		return nil, nil, text.Errorf(t.options, 0, "there are no sources or no sinks to find in the matrix")
	}
	t.respellNames(slices.Concat(sources, sinks))
	if t.listsRoutes(sources, sinks) {
		costs, err = t.listedCosts(sources, sinks)
		return costs, t.Notes, err
	}
	if err := t.takeCostHeader(sources, sinks); err != nil {
		return nil, nil, err
	}
	if t.options.Length != "" {
		return nil, nil, t.HeaderErrorf("--length picks a column of a list of routes, and this is a matrix")
	}
	side := make([]string, t.Len())
	for r := range side {
		side[r] = t.Cell(r, 0)
	}
	across, down, kinds := sinks, sources, [2]string{"sink", "source"}
	turned := matches(t.Header[1:], sinks)+matches(side, sources) < len(sinks)+len(sources) &&
		matches(t.Header[1:], sources)+matches(side, sinks) == len(sinks)+len(sources)
	if turned {
		across, down, kinds = sources, sinks, [2]string{"source", "sink"}
		t.Notef("the matrix has the sources along its top, and was read that way")
	}
	columns, err := t.matchNames(t.Header[1:], across, kinds[0], "column", func(int) int { return t.HeaderLine })
	if err != nil {
		return nil, nil, err
	}
	rows, err := t.matchNames(side, down, kinds[1], "row", t.Line)
	if err != nil {
		return nil, nil, err
	}
	for k := range columns {
		columns[k]++
	}
	if costs, err = t.costs(rows, columns); err != nil {
		return nil, nil, err
	}
	if turned {
		costs = mat.DenseCopyOf(costs.T())
	}
	return costs, t.Notes, nil
}

// mostCostTitles is how far down the names of the sinks are looked for.
const mostCostTitles = 30

// respellNames writes a name that differs from just one of the known ones, and only in case or in what no one can see, as that one.
func (t table) respellNames(known []string) {
	fold := func(name string) string { return strings.ToLower(names.Plain(name)) }
	spelling := make(map[string]string, len(known))
	for _, name := range known {
		if other, taken := spelling[fold(name)]; taken && other != name {
			spelling[fold(name)] = ""
		} else {
			spelling[fold(name)] = name
		}
	}
	for r := range t.Len() {
		row := t.Row(r)
		if r >= mostCostTitles {
			row = row[:min(len(row), 2)]
		}
		for c, cell := range row {
			row[c] = cmp.Or(spelling[fold(cell)], cell)
		}
	}
}

// matches counts the wanted names that are among the cells.
func matches(cells, wanted []string) (count int) {
	have := make(map[string]bool, len(cells))
	for _, cell := range cells {
		have[unguard(cell)] = true
	}
	for _, name := range wanted {
		if have[name] {
			count++
		}
	}
	return count
}

// takeCostHeader takes the first row that names all sinks or all sources, else the
// one near the top that names the most, and gives it a corner if it has none.
func (t table) takeCostHeader(sources, sinks []string) error {
	header, most := 0, 0
	for r := range min(t.Len()-1, mostCostTitles) {
		row := t.Row(r)
		ofSources, ofSinks := matches(row, sources), matches(row, sinks)
		if ofSources+ofSinks > max(most, 1) {
			header, most = r, ofSources+ofSinks
		}
		if ofSinks == len(sinks) || ofSources == len(sources) && matches(row[1:], sources) > 0 {
			header = r
			break
		}
	}
	if most == 0 && header == 0 && t.IsNumber(0, 0) && matches(t.Row(0), sinks) < len(sinks) {
		return t.Errorf(0, "the matrix needs the names of the sinks along its top, and those of the sources down its side")
	}
	t.DropTitles(header)
	cells := t.Cells(0)
	t.SplitHeader()
	if err := t.CheckRows(); err != nil {
		return err
	}
	if first := unguard(t.Header[0]); t.Cells(0) > cells && (slices.Contains(sinks, first) || slices.Contains(sources, first)) {
		t.Header = slices.Concat([]string{""}, t.Header)
	}
	return t.CheckWidth(len(t.Header))
}

// matchNames returns where each wanted name is among the cells, and notes the cells that name nothing.
func (t table) matchNames(cells, wanted []string, kind, what string, line func(int) int) ([]int, error) {
	places := make(map[string][]int, len(cells))
	for k, cell := range cells {
		places[unguard(cell)] = append(places[unguard(cell)], k)
	}
	found, used := make([]int, len(wanted)), make([]bool, len(cells))
	for i, name := range wanted {
		switch at := places[name]; len(at) {
		case 0:
			hint := suggest.Hint(name, cells)
			if hint == "" {
				hint = "; the " + what + "s are " + quoteNames(cells)
			}
			return nil, t.HeaderErrorf("the %s %s has no %s in the matrix%s", kind, text.Quote(name), what, hint)
		case 1:
			found[i], used[at[0]] = at[0], true
		default:
			return nil, text.Errorf(t.options, line(at[1]), "the %s %s has two %ss in the matrix", kind, text.Quote(name), what)
		}
	}
	if k, others := slices.Index(used, false), len(cells)-len(wanted)-1; k >= 0 && others > 0 {
		t.Notef("the %s %s of the matrix and %d more name no %s, and are not used", what, text.Quote(cells[k]), others, kind)
	} else if k >= 0 {
		t.Notef("the %s %s of the matrix names no %s, and is not used", what, text.Quote(cells[k]), kind)
	}
	return found, nil
}

func (t table) costs(rows, columns []int) (*mat.Dense, error) {
	if err := t.Respell(columns...); err != nil {
		return nil, err
	}
	last := slices.Max(columns)
	for _, r := range rows {
		if t.Cells(r) <= last {
			return nil, t.Errorf(r, `the row has %d cells and the header %d; to forbid a route, leave its cell empty or write "-"`, t.Cells(r), len(t.Header))
		}
	}
	costs, noted := mat.NewDense(len(rows), len(columns), nil), false
	for i, r := range rows {
		for j, c := range columns {
			cost, err := t.cost(r, c, &noted)
			if err != nil {
				return nil, err
			}
			costs.Set(i, j, cost)
		}
	}
	return costs, nil
}

// cost returns the value of a cell, and notes the first sign that forbids a route.
func (t table) cost(r, c int, noted *bool) (float64, error) {
	cell := t.Cell(r, c)
	switch cost, ok := text.Number(cell); {
	case ok:
		return cost, nil
	case cell == "" || isInfinite(cell):
	case !isGap(cell) && cell != "n/a":
		return 0, t.Errorf(r, "%s under %s is not a finite number; an empty cell forbids a route", text.Quote(cell), text.Quote(t.Name(c)))
	case !*noted:
		*noted = true
		t.Notef("cells such as %s on line %d forbid their routes", text.Quote(cell), t.Line(r))
	}
	return math.Inf(1), nil
}
