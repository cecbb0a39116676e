package sheet

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
)

// dressed matches a number as a spreadsheet formats it, with a currency or a
// unit, and a minus in front, behind or as brackets. The units are a short list,
// since 12k or 3O must not pass for 12 or 3.
var dressed = lazy.Regexp(`^([-−(]?)\s*(\p{Sc}?)\s*([-−]?)(\d[\d.,'’\p{Zs}]*?)\p{Zs}*(\p{Sc}|(?i:km|m|mi|miles?|ft|min|h|t|kg|EUR|USD|GBP|CHF)|)([-−)]?)$`)

// undress returns the plain number in a cell, and its unit, which may be empty.
func undress(cell string) (number, unit string, ok bool) {
	const longest = 100
	if len(cell) > longest || !strings.ContainsAny(cell, "0123456789０１２３４５６７８９") {
		return "", "", false
	}
	m := dressed().FindStringSubmatch(width.Fold.String(cell))
	if m == nil {
		return "", "", false
	}
	switch number = m[4]; m[1] + m[3] + m[6] {
	case "-", "−", "()":
		number = "-" + number
	case "":
	default:
		return "", "", false
	}
	point, comma := readings(number)
	return number, strings.ToLower(m[2] + m[5]), point != "" || comma != ""
}

// dropUnit makes the cells of column c plain numbers, if that is all they lack
// and they agree on their unit. Otherwise they stay, and the first is an error later.
func (s *Sheet) dropUnit(c int) {
	first, unit := -1, ""
	for r := range s.rows {
		cell := s.Cell(r, c)
		if cell == "" {
			continue
		}
		_, own, ok := undress(cell)
		if !ok && !isNumber(cell) || first >= 0 && own != unit {
			return
		}
		if first < 0 {
			first, unit = r, own
		}
	}
	if unit != "" {
		s.Notef("the unit of %s was left out, as in %s on line %d", text.Quote(s.Name(c)), text.Quote(s.Cell(first, c)), s.Line(first))
	}
	for r := range s.rows {
		if number, _, ok := undress(s.Cell(r, c)); ok {
			s.Row(r)[c] = number
		}
	}
}

func isMoney(cell string) bool {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r == '$' || r > unicode.MaxASCII && unicode.Is(unicode.Sc, r) }) {
		return false
	}
	_, _, ok := undress(cell)
	return ok
}

// hasDress reports whether a cell of column c starts or ends as no plain number does.
func (s *Sheet) hasDress(c int) bool {
	for r := 0; r < len(s.rows) && c >= 0; r++ {
		if cell := strings.TrimLeft(s.Cell(r, c), "-+."); cell != "" && (!isDigit(cell[0]) || !isDigit(cell[len(cell)-1])) {
			return true
		}
	}
	return false
}
