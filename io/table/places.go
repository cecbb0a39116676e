package table

import (
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/dynamics/design"
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// Places is a table of named places.
type Places struct {
	List       []design.Place // Weight is the amount, and At is NaN unless Placed
	Z          []float64      // by place, from ReadPlacesOrGrid if a column z comes with x and y
	Placed     bool           // the table has positions
	Geographic bool           // they are longitude and latitude
	Amount     string         // the column that gave the amounts; empty if none did, and all are 0
	Notes      []string       // what was assumed or skipped
}

// ReadPlaces reads places with a name, a position (x and y, or longitude and
// latitude) and an amount, such as a stock or a population. Each may be left
// out: places without names are numbered from 1. Names must differ, and no amount is negative.
func ReadPlaces(r io.Reader, options ...source.Option) (*Places, error) {
	t, err := open(r, options)
	if err != nil {
		return nil, err
	}
	return t.places(false)
}

// ReadPlacesOrGrid reads a table that holds only numbers as ReadMatrix does, and any
// other as ReadPlaces does, but with a column z too. One of the two results is nil. The notes say what was
// assumed or skipped, and name every column of numbers that is not used.
func ReadPlacesOrGrid(r io.Reader, options ...source.Option) (places *Places, grid *mat.Dense, notes []string, err error) {
	t, err := openNumbers(r, options)
	if err != nil {
		return nil, nil, nil, err
	}
	if t.Header == nil && t.Numeric(0) || len(t.Header) > 2 && countsUp(t.Header[1:]) {
		if t.Header != nil {
			t.Notef("line %d was skipped as the numbers of the columns", t.HeaderLine)
		} else if top := t.Row(0); t.Len() > 1 && len(top) > 2 && top[0] == "0" && countsUp(top) {
			t.Notef("line %d was read as values; if it only numbers the columns, as pandas does, remove it", t.Line(0))
		}
		grid, err = t.matrix()
		return nil, grid, t.Notes, err
	}
	if err = t.checkColumns(); err == nil {
		places, err = t.places(true)
	}
	return places, nil, t.Notes, err
}

func (t table) places(inSpace bool) (*Places, error) {
	if t.Header == nil {
		if err := t.assumePlaceColumns(); err != nil {
			return nil, err
		}
	}
	at, err := t.coordinates()
	if err != nil {
		return nil, err
	}
	amount, err := t.findAmount(at.pos, at.x, at.y)
	if err != nil {
		return nil, err
	}
	z := -1
	if inSpace && at.x >= 0 && !at.geographic {
		z = t.findWithUnit("z", "zcoord")
	}
	if err := t.checkUnique(z); err != nil {
		return nil, err
	}
	name := t.findPlaceName(at.pos, at.x, at.y, z, amount)
	if others := t.otherNumbers(at.pos, at.x, at.y, z, amount, name); !at.found() && len(others) >= 2 {
		return nil, t.HeaderErrorf("no columns are named x and y, or lon and lat; if %s and %s are the position, name them so", text.Quote(others[0]), text.Quote(others[1]))
	} else if amount < 0 && len(others) > 0 {
		t.Notef(`the column %s is not used; named "amount" or "weight", it would be`, text.Quote(others[0]))
	} else if inSpace && len(others) > 0 {
		t.Notef("the amounts are those in %s, and the numbers in %s are not used", text.Quote(t.Name(amount)), quoteNames(others))
	}
	t.decimalDegrees(at)
	if err := t.Respell(at.x, at.y, z, amount); err != nil {
		return nil, err
	}
	places := &Places{Placed: at.found(), Geographic: at.geographic, Notes: t.Notes}
	if amount >= 0 {
		places.Amount = t.Name(amount)
	}
	lineOf := map[string]int{}
	for r := range t.Len() {
		place, err := t.place(r, name, amount, at)
		if err != nil {
			return nil, err
		}
		if line, ok := lineOf[place.Name]; ok {
			return nil, t.Errorf(r, "the place %s is on line %d already", text.Quote(place.Name), line)
		}
		lineOf[place.Name] = place.Line
		places.List = append(places.List, place)
		if z >= 0 {
			height, err := t.Number(r, z)
			if places.Z = append(places.Z, height); err != nil {
				return nil, err
			}
		}
	}
	if err := t.refuseSum(name); err != nil {
		return nil, err
	}
	return places, nil
}

// refuseSum returns an error if column c names the last row as a spreadsheet's sum.
func (t table) refuseSum(c int) error {
	if last := t.Cell(t.Len()-1, c); t.Len() > 2 && slices.Contains([]string{"total", "totals", "grandtotal", "sum"}, key(last)) {
		return t.Errorf(t.Len()-1, "the last row, %s, seems to be a sum; remove it", text.Quote(last))
	}
	return nil
}

func (t table) assumePlaceColumns() error {
	switch named := !t.Numeric(0); {
	case t.Width() == 1:
		t.Header = []string{"name"}
	case t.Width() == 2 && !named:
		t.Header = []string{"x", "y"}
	case t.Width() == 3 && (named || t.CountsRows(0, 0)):
		t.Header = []string{"name", "x", "y"}
	default:
		return t.HeaderErrorf(`a header must say what the columns are, such as "name,x,y,amount" or "name,lat,lon"`)
	}
	t.HeaderLine = t.Line(0)
	t.Notef("the table has no header, so its columns were taken as %q", t.Header)
	return t.CheckWidth(len(t.Header))
}

// findAmount returns the column of amounts, or -1.
func (t table) findAmount(used ...int) (int, error) {
	c := t.findWithUnit(amountNames...)
	if supply, demand := t.find("supply"), t.find("demand"); c == supply && supply >= 0 && demand >= 0 {
		return 0, t.HeaderErrorf("the table has both %s and %s; keep one, so that each place has one amount", text.Quote(t.Name(supply)), text.Quote(t.Name(demand)))
	}
	if slices.Contains(used, c) {
		c = -1
	}
	return c, t.checkUnique(c)
}

// findPlaceName returns the likeliest column whose values all differ, else the likeliest, or -1.
func (t table) findPlaceName(used ...int) int {
	var candidates []int
	for _, name := range slices.Concat(placeNames, idNames) {
		if c := t.find(name); c >= 0 {
			candidates = append(candidates, c)
		}
	}
	for c := 0; c < t.Width() && candidates == nil; c++ {
		if !slices.Contains(used, c) && t.Cell(0, c) != "" && !t.Numeric(c) {
			candidates = append(candidates, c)
		}
	}
	for _, c := range candidates {
		seen := map[string]bool{}
		for r := 0; r < t.Len() && !seen[t.Cell(r, c)]; r++ {
			seen[t.Cell(r, c)] = true
		}
		if len(seen) == t.Len() {
			return c
		}
	}
	return append(candidates, -1)[0]
}

func (t table) place(r, name, amount int, at coordinates) (p design.Place, err error) {
	p = design.Place{Name: strconv.Itoa(r + 1), At: graph.Point{X: math.NaN(), Y: math.NaN()}, Line: t.Line(r)}
	if name >= 0 {
		p.Name, err = t.name(r, name)
	}
	if err == nil && at.found() {
		p.At, err = t.position(r, at)
	}
	if err == nil && amount >= 0 {
		p.Weight, err = t.amount(r, amount)
	}
	return p, err
}

func (t table) amount(r, c int) (float64, error) {
	x, err := t.Number(r, c)
	if x < 0 {
		return 0, t.Errorf(r, "%s in %s is negative", t.Cell(r, c), text.Quote(t.Name(c)))
	}
	return x, err
}
