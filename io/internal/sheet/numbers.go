package sheet

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
)

var (
	// withPoint and withComma match numbers by their decimal mark, with optional thousands marks.
	withPoint = lazy.Regexp(`^[-+−]?[1-9]\d{0,2}(?:(?:[, '’\x{a0}\x{202f}\x{2009}]\d{3})+|(?:,\d{2})+,\d{3})(?:\.\d*)?$`)
	withComma = lazy.Regexp(`^[-+−]?(?:[1-9]\d{0,2}(?:[. '’\x{a0}\x{202f}\x{2009}]\d{3})+(?:,\d*)?|\d*,\d+(?:[eE][-+]?\d+)?)$`)

	dropSpaces = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "", "\u2009", "")
)

// readings returns a cell as a plain number if the decimal mark is a point, and
// if it is a comma. A reading that is not possible is empty.
func readings(cell string) (point, comma string) {
	if _, ok := text.Number(cell); ok {
		dot := strings.IndexByte(cell, '.')
		switch {
		case dot < 0:
			return cell, cell
		case dot != len(cell)-4 || !withComma().MatchString(cell):
			return cell, ""
		}
		point = cell
	} else if cell == "" || !isDigit(cell[len(cell)-1]) {
		return "", ""
	} else if withPoint().MatchString(cell) {
		point = strings.ReplaceAll(dropSpaces.Replace(cell), ",", "")
	}
	if withComma().MatchString(cell) {
		comma = strings.Replace(strings.ReplaceAll(dropSpaces.Replace(cell), ".", ""), ",", ".", 1)
	}
	return point, comma
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNumber(cell string) bool {
	if point, comma := readings(cell); point != "" || comma != "" {
		return true
	}
	switch strings.ToLower(strings.TrimLeft(cell, "+-")) {
	case "nan", "inf", "infinity", "n/a":
		return true
	}
	first, size := utf8.DecodeRuneInString(cell)
	return size > 1 && unicode.IsDigit(first) || StartsWithFailure(cell) || isMoney(cell)
}

// IsNumber reports whether a cell is a number in some spelling, or a word such as NaN that stands in for one.
func (s *Sheet) IsNumber(r, c int) bool { return isNumber(s.Cell(r, c)) }

// Numeric reports whether most of the first filled cells of column c are numbers.
func (s *Sheet) Numeric(c int) bool {
	balance := 0
	for r := range min(len(s.rows), 100) {
		if cell := s.Cell(r, c); isNumber(cell) {
			balance += 2 // wins a tie, so that one word among two values is an error
		} else if cell != "" {
			balance--
		}
	}
	return balance > 0
}

// marks records which decimal marks some cells can only be read with.
type marks struct{ point, comma bool }

// Respell rewrites the numbers in the given columns with a decimal point and no
// thousands marks. A cell such as 1,234 follows the cells of its column that
// can be read only one way, else those of the other columns; failing both, it is an error.
func (s *Sheet) Respell(columns ...int) error {
	for _, c := range columns {
		if s.hasDress(c) {
			s.dropUnit(c)
		}
	}
	var overall marks
	seen, unsure := make([]marks, len(columns)), make([]bool, len(columns))
	for r := range s.rows {
		row := s.Row(r)
		for k, c := range columns {
			if c < 0 || c >= len(row) {
				continue
			}
			if _, isWhole := text.Count(row[c]); isWhole {
				continue
			}
			switch point, comma := readings(row[c]); {
			case point == comma && point != "":
				row[c] = point
			case point == comma:
			case comma == "":
				row[c], seen[k].point, overall.point = point, true, true
			case point == "":
				// What is rewritten must not look like 1.234 to the second pass.
				row[c], seen[k].comma, overall.comma = unambiguous(comma), true, true
			default:
				unsure[k] = true
			}
		}
	}
	for k, c := range columns {
		if seen[k] == (marks{}) {
			seen[k] = overall
		}
		if unsure[k] {
			if err := s.settle(c, seen[k]); err != nil {
				return err
			}
		}
	}
	return nil
}

func unambiguous(number string) string {
	if point, comma := readings(number); point != "" && comma != "" && point != comma {
		return number + "0"
	}
	return number
}

// settle rewrites the cells of column c that can be read both ways.
func (s *Sheet) settle(c int, seen marks) error {
	// Between semicolons, 1.500 beside 250 is as likely to be fifteen hundred.
	doubtful := seen == marks{} && s.delimiter == ';'
	besideWhole := doubtful && s.hasWholeNumber(c)
	noted := false
	for r := range s.rows {
		cell := s.Cell(r, c)
		point, comma := readings(cell)
		if point == "" || comma == "" || point == comma {
			continue
		}
		value := point
		switch {
		case seen == marks{point: true}:
		case seen == marks{} && cell == point && !(besideWhole && strings.HasSuffix(cell, "0")):
		case seen == marks{comma: true}, doubtful && cell != point:
			value = comma
		default:
			return s.Errorf(r, "%s in %s may be %s or %s; write it without a thousands mark and with a decimal point",
				text.Quote(cell), text.Quote(s.Name(c)), point, comma)
		}
		if s.Row(r)[c] = value; noted {
			continue
		}
		if noted = value != cell && (!strings.Contains(value, ".") || seen == marks{}); noted {
			s.Notef("%s on line %d was read as %s, and others like it in the same way", text.Quote(cell), s.Line(r), value)
		} else if noted = besideWhole; noted {
			s.Notef("the point in %s on line %d was read as a decimal point, not a thousands mark", text.Quote(cell), s.Line(r))
		}
	}
	return nil
}

func (s *Sheet) hasWholeNumber(c int) bool {
	for r := range s.rows {
		if n, ok := text.Count(s.Cell(r, c)); ok && n > 0 {
			return true
		}
	}
	return false
}

// Number returns the value of a cell in a column that was respelled.
func (s *Sheet) Number(r, c int) (float64, error) {
	cell := s.Cell(r, c)
	x, ok := text.Number(cell)
	switch {
	case ok:
		return x, nil
	case cell == "":
		return 0, s.Errorf(r, "the value in %s is missing", text.Quote(s.Name(c)))
	}
	return 0, s.Errorf(r, "%s in %s is not a finite number", text.Quote(cell), text.Quote(s.Name(c)))
}

// JoinDecimals reads a single column of numbers such as 2,5 and 3 as that,
// and not as two columns. It returns an error if the first might be an index.
func (s *Sheet) JoinDecimals() error {
	if s.delimiter != ',' || len(s.Header) > 1 || len(s.rows) < 2 {
		return nil
	}
	counts := true
	first, _ := text.Count(s.Cell(0, 0))
	for r := range s.rows {
		row := s.Row(r)
		if len(row) > 2 || len(row) == 2 && !withComma().MatchString(row[0]+","+row[1]) {
			return nil
		}
		index, ok := text.Count(row[0])
		counts = counts && ok && len(row) == 2 && first <= 1 && index == first+r
	}
	if counts {
		return s.Errorf(0, "the rows may be an index and a value, or one number with a decimal comma; add a header or use decimal points")
	}
	for r := range s.rows {
		if row := s.Row(r); len(row) == 2 {
			row[0] += "," + row[1]
			s.rows[r].end--
		}
	}
	s.Notef("the commas were read as decimal marks")
	return nil
}
