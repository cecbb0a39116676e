package maze

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/internal/text"
)

// A row is one line of text art.
type row struct {
	line, indent int // where it stood in the file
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

// artRows returns the lines of the drawing, without blank lines, the indent
// that all share, and any captions above and below.
func artRows(s string, o text.Options) ([]row, error) {
	// A cell between fences takes eight characters.
	limit, size := 8*text.MaxItems(o), 0
	var rows []row
	for number, line := range text.Lines(s) {
		line = strings.TrimRightFunc(line, unicode.IsSpace)
		if line == "" || len(rows) == 0 && isCaption(line) {
			continue
		}
		if size += len(line) + 16; size > limit {
			return nil, text.TooMany(o, number, text.MaxItems(o), "cells")
		}
		rows = append(rows, row{line: number, runes: []rune(strings.Map(plain, line))})
	}
	for len(rows) > 0 && isCaption(string(rows[len(rows)-1].runes)) {
		rows = rows[:len(rows)-1]
	}
	if len(rows) == 0 {
		return nil, text.Errorf(o, 0, "no maze found: expected rows of # walls, +--+ fences, a Moving AI map or a PNG picture")
	}
	indent := math.MaxInt
	for _, r := range rows {
		indent = min(indent, slices.IndexFunc(r.runes, func(c rune) bool { return c != ' ' }))
	}
	for i := range rows {
		rows[i].indent, rows[i].runes = indent, rows[i].runes[indent:]
	}
	respell(rows)
	return rows, nil
}

// plain maps box-drawing characters and other spellings to ASCII.
func plain(r rune) rune {
	switch r {
	case '\u00a0':
		return ' '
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

// isCaption tells a title or a size, such as "Maze 3" or "21 21", from a row of
// a drawing: it has letters or digits that no drawing has, and few walls.
func isCaption(line string) bool {
	foreign, walls := 0, 0
	for _, r := range line {
		switch r = plain(r); {
		case strings.ContainsRune("#+-|", r):
			walls++
		case isMark(r) || isBlock(r) || r == 'o' || r == '0':
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			foreign++
		}
	}
	return foreign > 0 && foreign >= walls
}

func widest(rows []row) (width int) {
	for _, r := range rows {
		width = max(width, len(r.runes))
	}
	return width
}
