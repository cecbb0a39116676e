package maze

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
)

// A row is one line of text art.
type row struct {
	line, indent int // where it stood in the file
	trimmed      int // the spaces that followed it
	runes        []rune
}

// at pads the row with the spaces that an editor may have trimmed.
func (r row) at(x int) rune {
	if x < len(r.runes) {
		return r.runes[x]
	}
	return ' '
}

func (r row) errorAt(o text.Options, x int, format string, args ...any) error {
	return &graph.InputError{File: o.Name, Line: r.line, Column: r.indent + x + 1, Cause: fmt.Sprintf(format, args...)}
}

// A drawing is text art without blank lines, the indent that all share, and the captions above and below.
type drawing struct {
	rows     []row
	captions []int  // their lines
	headed   bool   // the caption just above has columns, as the header of a table does
	common   []rune // the characters that the text is mostly made of
}

func findDrawing(s string, o text.Options) (d drawing, err error) {
	// A cell between fences takes eight characters.
	limit, size := 8*text.MaxItems(o), 0
	var count tally
	for number, whole := range text.Lines(s) {
		line := strings.TrimRightFunc(whole, unicode.IsSpace)
		if size += len(line) + 16; size > limit {
			return d, text.TooMany(o, number, text.MaxItems(o), "cells")
		}
		if line = strings.Map(plain, line); strings.TrimSpace(line) != "" {
			r := row{line: number, trimmed: len(whole) - len(strings.TrimRight(whole, " ")), runes: []rune(line)}
			d.rows = append(d.rows, r)
			if !isProse(r.runes) {
				for _, c := range r.runes {
					count.add(c)
				}
			}
		}
	}
	kinds := slices.DeleteFunc(count.ranked(), isSeparator)
	all := count.of(kinds...)
	d.common = slices.DeleteFunc(kinds, func(c rune) bool { return 7*count.of(c) < all })
	if d.dropCaptions(); len(d.rows) == 0 {
		return d, text.Errorf(o, 0, "no maze found: expected rows of # walls, +--+ fences, a Moving AI map or a PNG picture")
	}
	indent := math.MaxInt
	for _, r := range d.rows {
		indent = min(indent, slices.IndexFunc(r.runes, func(c rune) bool { return c != ' ' }))
	}
	for i := range d.rows {
		d.rows[i].indent, d.rows[i].runes = indent, d.rows[i].runes[indent:]
	}
	respell(d.rows, o.Walls)
	return d, nil
}

// isProse reports whether a line has more different letters than a row of a maze would.
func isProse(line []rune) bool {
	const mostInARow = 6
	var letters []rune
	for _, c := range line {
		if len(letters) <= mostInARow && unicode.IsLetter(c) && !slices.Contains(letters, c) {
			letters = append(letters, c)
		}
	}
	return len(letters) > mostInARow
}

// fewNumbers matches a size, or the places of the ends.
var fewNumbers = lazy.Regexp(`^\s*(?:(?:0|[1-9]\d{0,3})(?:[\s,;x×]+|$)){1,6}$`)

func (d *drawing) dropCaptions() {
	if len(d.rows) == 0 {
		return
	}
	// Among rows of digits, only its length tells a size from a row.
	middle := d.rows[len(d.rows)/2].runes
	ofDigits := 3*countFunc(middle, unicode.IsDigit) > countFunc(middle, func(c rune) bool { return !isSeparator(c) })
	isSize := func(r row) bool {
		return (!ofDigits || len(r.runes)+r.trimmed < len(middle)-1) && fewNumbers().MatchString(string(r.runes))
	}
	var sizes []int
	for len(d.rows) > 0 && (d.isCaption(d.rows[0]) || isSize(d.rows[0])) {
		for _, digits := range strings.FieldsFunc(string(d.rows[0].runes), func(c rune) bool { return !unicode.IsDigit(c) }) {
			if n, ok := text.Count(digits); ok && n > 1 && len(sizes) < 2 {
				sizes = append(sizes, n)
			}
		}
		d.headed = slices.ContainsFunc(d.rows[0].runes, isBar)
		d.captions, d.rows = append(d.captions, d.rows[0].line), d.rows[1:]
	}
	// Below rows of digits, a short line may be a row that is cut off, unless the size says that the rows are all there.
	full := slices.IndexFunc(d.rows, func(r row) bool { return len(r.runes) != len(middle) })
	isTrailer := func(last int) bool {
		r := d.rows[last]
		return d.isCaption(r) || fewNumbers().MatchString(string(r.runes)) && (!ofDigits || last >= full && slices.Contains(sizes, full))
	}
	for last := len(d.rows) - 1; last >= 0 && isTrailer(last); last-- {
		d.captions, d.rows = append(d.captions, d.rows[last].line), d.rows[:last]
	}
}

// plain maps box-drawing characters and other spellings to ASCII.
func plain(r rune) rune {
	switch r {
	case '\u00a0':
		return ' '
	case '\ufe0f': // asks for the emoji form of the character before it
		return -1
	case '·', '⬜':
		return '.'
	case '█', '▓', '▒', '■', '⬛':
		return '#'
	case '─', '━', '═':
		return '-'
	case '│', '┃', '║':
		return '|'
	}
	if r >= '\u2500' && r <= '\u257f' {
		return '+'
	}
	return r
}

// isCaption tells a title, such as "Maze 3", from a row of the drawing: it has
// letters or digits that the drawing has few of, and few walls.
func (d drawing) isCaption(r row) bool {
	foreign, drawn := 0, 0
	for _, c := range r.runes {
		switch {
		case isMark(c) || c == 'o':
		case strings.ContainsRune("#+-|", c) || slices.Contains(d.common, c):
			drawn++
		case c != 'X' && c != '0' && c != '1' && (unicode.IsLetter(c) || unicode.IsDigit(c)):
			foreign++
		}
	}
	return foreign > 0 && foreign >= drawn
}

var word = lazy.Regexp(`\pL{3}`)

func (d drawing) hasWords(r row) bool { return d.isCaption(r) && word().MatchString(string(r.runes)) }

// gap returns the first blank line between rows, unless every row has one below it.
func (d drawing) gap() (line int, ok bool) {
	spaced := true
	for i := len(d.rows) - 1; i > 0; i-- {
		if above := d.rows[i-1].line; d.rows[i].line > above+1 {
			line = above + 1
		} else {
			spaced = false
		}
	}
	return line, line > 0 && !spaced
}

func widest(rows []row) (width int) {
	for _, r := range rows {
		width = max(width, len(r.runes))
	}
	return width
}
