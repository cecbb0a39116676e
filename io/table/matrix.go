package table

import (
	"io"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// ReadMatrix reads a table of numbers. It skips a header of words, a first
// column of words, and the numbered header and index that pandas writes.
func ReadMatrix(r io.Reader, options ...source.Option) (*mat.Dense, error) {
	t, err := openNumbers(r, options)
	if err != nil {
		return nil, err
	}
	return t.matrix()
}

// ReadVector reads one row or one column of numbers, as ReadMatrix does.
func ReadVector(r io.Reader, options ...source.Option) ([]float64, error) {
	t, err := openNumbers(r, options)
	if err == nil {
		err = t.JoinDecimals()
	}
	if err != nil {
		return nil, err
	}
	a, err := t.matrix()
	if err != nil {
		return nil, err
	}
	if rows, cols := a.Dims(); rows > 1 && cols > 1 {
		return nil, t.Errorf(0, "a vector has one row or one column, and this table is %d×%d", rows, cols)
	}
	return a.RawMatrix().Data, nil
}

func openNumbers(r io.Reader, options []source.Option) (table, error) {
	t, err := split(r, options)
	if err != nil {
		return t, err
	}
	top := t.Row(0)
	switch {
	case t.Len() > 1 && top[0] == "" && countsUp(top[1:]), len(top) > 2 && top[0] == "0" && countsUp(top) && t.fractionsBelowTop():
		t.TakeHeader(0)
		return t, t.CheckRows()
	case len(top) == 1 && t.Width() == 1 && startsAsNumber(top[0]):
		return t, nil // a mistyped number is no header
	}
	return t, t.FindHeader()
}

// startsAsNumber reports whether a cell has a digit before any letter.
func startsAsNumber(cell string) bool {
	digit, letter := strings.IndexFunc(cell, unicode.IsDigit), strings.IndexFunc(cell, unicode.IsLetter)
	return digit >= 0 && (letter < 0 || digit < letter)
}

// countsUp reports whether cells are 0, 1, 2 and so on, or the same from 1.
func countsUp(cells []string) bool {
	first, _ := text.Count(cells[0])
	for c, cell := range cells {
		if n, ok := text.Count(cell); !ok || n != first+c {
			return false
		}
	}
	return first <= 1
}

// fractionsBelowTop reports whether every cell below the first row has a decimal mark or an exponent, as pandas writes floats.
func (t table) fractionsBelowTop() bool {
	for r := 1; r < t.Len(); r++ {
		if slices.ContainsFunc(t.Row(r), func(cell string) bool { return !strings.ContainsAny(cell, ".,e") }) {
			return false
		}
	}
	return t.Len() > 1
}

func (t table) matrix() (*mat.Dense, error) {
	width, first := t.Width(), 0
	if width > 1 && (t.Header != nil && t.Header[0] == "" || t.allWords(0)) {
		first = 1
	}
	for r := range t.Len() {
		if cells := len(t.Row(r)); cells != width {
			return nil, t.Errorf(r, "the row has %d cells and the table %d columns", cells, width)
		}
	}
	columns := columnsFrom(first, width)
	if err := t.Respell(columns...); err != nil {
		return nil, err
	}
	a := mat.NewDense(t.Len(), len(columns), nil)
	for r := range t.Len() {
		for k, c := range columns {
			x, err := t.Number(r, c)
			if err != nil {
				return nil, err
			}
			a.Set(r, k, x)
		}
	}
	return a, nil
}

// allWords reports whether column c labels the rows. One word in a lone row may as well be a slip.
func (t table) allWords(c int) bool {
	for r := range t.Len() {
		if t.IsNumber(r, c) || t.Cell(r, c) == "" {
			return false
		}
	}
	return t.Len() > 1 || t.Header != nil
}
