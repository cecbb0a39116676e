// Package table reads and writes CSV, TSV and white-space tables: edge lists,
// tables of nodes, places, trips and pairs, and numeric matrices.
//
// The readers find the delimiter, the header and the decimal mark by
// themselves. What they have to assume becomes a note, and what is ambiguous is an error.
package table

import (
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/internal/suggest"
	"github.com/physarum/physarum/io/internal/sheet"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// The usual names of columns, as key gives them, the likeliest first.
var (
	fromNames = strings.Fields("u from source src origin orig tail init start o i a von de desde")
	toNames   = strings.Fields("v to target dst destination dest head term end sink d j b nach vers hasta")
	// fillers may stand before or after those, as in FromNodeId.
	fillers = strings.Fields("id name node vertex station stop zone place city point")

	lengthNames    = strings.Fields("length cost weight label len")
	distanceNames  = strings.Fields("distance dist resistance länge laenge entfernung distanz kosten gewicht longueur coût poids distancia coste costo peso")
	capacityNames  = strings.Fields("capacity cap")
	lowerNames     = strings.Fields("lower lowerbound")
	idNames        = strings.Fields("id node nodeid osmid vertex stopid stationid")
	placeNames     = strings.Fields("name place city town station site location label nodename stopname depot")
	xNames         = strings.Fields("x xcoord easting")
	yNames         = strings.Fields("y ycoord northing")
	longitudeNames = strings.Fields("lon longitude lng long stoplon")
	latitudeNames  = strings.Fields("lat latitude stoplat")
	amountNames    = strings.Fields("amount weight population pop trips supply demand quantity qty stock flow volume count capacity size value")

	usualNames = slices.Concat(lengthNames, distanceNames, capacityNames, lowerNames, idNames, placeNames,
		xNames, yNames, longitudeNames, latitudeNames, amountNames, []string{"pos", "through"})
)

// key reduces a column's name to what matters: "Length (km)" gives "length".
func key(name string) string {
	if unit := strings.IndexAny(name, "(["); unit > 0 {
		name = name[:unit]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-.:#'", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// stem is key without fillers.
func stem(name string) string {
	name = key(name)
	for _, filler := range fillers {
		if rest := strings.TrimSuffix(name, filler); rest != "" {
			name = rest
		}
		if rest := strings.TrimPrefix(name, filler); rest != "" {
			name = rest
		}
	}
	return name
}

func usual(name string) bool {
	const longest = 80
	if len(name) > longest {
		return false
	}
	// A, B and I are names of nodes more often than of columns.
	stem := stem(name)
	if len(stem) == 1 && stem == key(name) && !strings.Contains("uvxy", stem) {
		return false
	}
	if stem != key(name) && (stem == "1" || stem == "2") {
		return true
	}
	return slices.Contains(usualNames, key(name)) || slices.Contains(fromNames, stem) || slices.Contains(toNames, stem)
}

// A table is a sheet whose columns are looked up by their meaning.
type table struct {
	*sheet.Sheet
	options text.Options
}

func split(r io.Reader, options []source.Option) (table, error) {
	o := text.Apply(options)
	s, err := sheet.Read(r, o, usual)
	return table{s, o}, err
}

// open reads a table and finds its header.
func open(r io.Reader, options []source.Option) (table, error) {
	t, err := split(r, options)
	if err == nil {
		err = t.findColumns()
	}
	return t, err
}

func (t table) findColumns() error {
	if err := t.FindHeader(); err != nil {
		return err
	}
	return t.checkColumns()
}

func (t table) checkColumns() error {
	const mostColumns = 1000
	if t.Width() > mostColumns {
		return t.HeaderErrorf("the table has %d columns, more than the limit of %d", t.Width(), mostColumns)
	}
	if t.Header != nil {
		return t.CheckWidth(t.Width())
	}
	return nil
}

// find returns the column with the first of the names that the header has, or -1.
func (t table) find(names ...string) int { return t.findBy(key, names) }

// findWithUnit is find, but else takes a name with a unit or a year after it, such as lat_deg or "Population 2020".
func (t table) findWithUnit(names ...string) int {
	if c := t.find(names...); c >= 0 {
		return c
	}
	return t.findBy(func(name string) string { return unitAfter().ReplaceAllString(strings.ToLower(name), "") }, names)
}

var unitAfter = lazy.Regexp(`[ _.](?:k?m|mi|ft|deg|degrees|dd|wgs84|t|kg|tons|tonnes|units|[12]\d{3})$`)

func (t table) findBy(reduce func(string) string, names []string) int {
	for _, name := range names {
		if c := slices.IndexFunc(t.Header, func(cell string) bool { return reduce(cell) == name }); c >= 0 {
			return c
		}
	}
	return -1
}

// checkUnique returns an error if a column that is used has a twin.
func (t table) checkUnique(columns ...int) error {
	for _, c := range columns {
		for other, name := range t.Header {
			if c >= 0 && other != c && name != "" && strings.EqualFold(name, t.Header[c]) {
				return t.HeaderErrorf("two columns are named %s", text.Quote(name))
			}
		}
	}
	return nil
}

// missing returns the error for a column that should be there.
func (t table) missing(name string) error {
	hint := suggest.Hint(name, t.Header)
	if hint == "" {
		hint = "; the columns are " + quoteNames(t.Header)
	}
	return t.HeaderErrorf("no column is named %q%s", name, hint)
}

// quoteNames lists enough names for a message to show a whole header.
func quoteNames(names []string) string { return text.QuoteList(names, 20) }

// ends finds the two columns that name nodes, and whether the header says so.
func (t table) ends() (from, to int, named bool, err error) {
	if t.Width() < 2 {
		return 0, 0, false, t.HeaderErrorf("a row needs two names, with a comma, semicolon, tab or space between them; if this is a maze, give --format maze")
	}
	from, to = t.findBy(stem, fromNames), t.findBy(stem, toNames)
	if from >= 0 && to >= 0 {
		return from, to, true, t.checkUnique(from, to)
	}
	for c, name := range t.Header {
		base, ok := strings.CutSuffix(key(name), "1")
		if second := t.find(base + "2"); ok && second >= 0 && !isCoordinate(base) {
			return c, second, true, nil
		}
	}
	if t.Header == nil {
		return 0, 1, false, nil
	}
	first := 0
	if t.Width() > 2 && slices.Contains([]string{"", "id", "edge", "edgeid", "link", "linkid", "index"}, key(t.Header[0])) {
		first = 1
	}
	for _, name := range t.Header[first : first+2] {
		if name = strings.TrimRight(key(name), "12"); isCoordinate(name) || slices.Contains(amountNames, name) || slices.Contains(lengthNames, name) {
			return 0, 0, false, t.HeaderErrorf(`no columns such as "from" and "to" name the two ends; is this a table of places?`)
		}
	}
	switch {
	case from >= 0 && from != first:
		return 0, 0, false, t.missing("to")
	case to >= 0 && to != first+1:
		return 0, 0, false, t.missing("from")
	}
	t.Notef("the columns %s and %s were taken as the two ends", text.Quote(t.Name(first)), text.Quote(t.Name(first+1)))
	return first, first + 1, false, nil
}

func isCoordinate(key string) bool {
	return slices.Contains(slices.Concat(xNames, yNames, longitudeNames, latitudeNames), key)
}

// name returns the name in a cell, which must be filled.
func (t table) name(r, c int) (string, error) {
	cell := t.Cell(r, c)
	if cell == "" {
		hint := ""
		if r == 0 && t.Header != nil || r == t.Len()-1 {
			hint = "; if the row holds units, a sum or a remark, remove it"
		}
		return "", t.Errorf(r, "the name in %s is missing%s", text.Quote(t.Name(c)), hint)
	}
	if sheet.StartsWithFailure(cell) {
		return "", t.Errorf(r, "the name in %s is the spreadsheet error %s", text.Quote(t.Name(c)), text.Quote(cell))
	}
	return unguard(cell), nil
}

// endNames returns the two names in row r.
func (t table) endNames(r, from, to int) (a, b string, err error) {
	if a, err = t.name(r, from); err == nil {
		b, err = t.name(r, to)
	}
	return a, b, err
}

// wholeNames turns a column of names such as 7.0 or 7.000e+00 into 7, as NumPy
// and pandas write whole numbers in a table that also has fractions.
func (t table) wholeNames(columns ...int) {
	for _, c := range columns {
		whole := true
		for r := 0; r < t.Len() && whole; r++ {
			x, ok := text.Number(t.Cell(r, c))
			_, fraction, _ := strings.Cut(t.Cell(r, c), ".")
			whole = ok && x > -1<<53 && x < 1<<53 && x == float64(int64(x)) &&
				(fraction == "0" || len(fraction) > 3 || strings.Contains(strings.ToLower(t.Cell(r, c)), "e+"))
		}
		if !whole {
			continue
		}
		example := t.Cell(0, c)
		for r := range t.Len() {
			x, _ := text.Number(t.Cell(r, c))
			t.Row(r)[c] = text.FormatNumber(x)
		}
		t.Notef("names such as %s in %s were read as whole numbers", example, text.Quote(t.Name(c)))
	}
}

// otherNumbers lists the numeric columns that are not among the used ones.
func (t table) otherNumbers(used ...int) (names []string) {
	for c, name := range t.Header {
		if name != "" && !slices.Contains(used, c) && !slices.Contains(idNames, key(name)) && t.Numeric(c) {
			names = append(names, name)
		}
	}
	return names
}

// absent reports whether a cell says that it has no value.
func absent(cell string) bool {
	switch cell {
	case "", "NA", "N/A", "#N/A", "NULL", "null", "None", "nan", "NaN":
		return true
	}
	return false
}
