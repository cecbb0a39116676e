// Package sheet reads delimited text as people and spreadsheets save it. It
// finds the delimiter, the header and the way that numbers are written; what
// the columns mean is for its caller.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
)

// A Sheet is rows of cells, without comments, blank rows and padding.
type Sheet struct {
	Header     []string // nil if there is none, or until FindHeader has run
	HeaderLine int
	Notes      []string // what was assumed or skipped

	options   text.Options
	known     func(name string) bool
	delimiter byte
	cells     []string
	rows      []span
	comment   []string // the cells of the last comment above the first row
}

// A span is a row: its cells up to the last one that is filled, and how many it had in all.
type span struct{ start, end, width, line int32 }

// Read splits a file into rows. Known reports whether a cell is a usual name for a column.
func Read(r io.Reader, o text.Options, known func(name string) bool) (*Sheet, error) {
	content, err := text.Read(r, o)
	if err != nil {
		return nil, err
	}
	content, _ = text.Unbracket(content)
	s := &Sheet{options: o, known: known}
	split := splitter{rest: content, line: 1, maxCells: text.MaxValues(o)}
	if hint := strings.ToLower(content[:min(len(content), 6)]); len(hint) == 6 && hint[:4] == "sep=" && hint[5] < ' ' {
		split.delimiter, split.rest = content[4], content[5:] // Excel's way to name the delimiter
	} else {
		split.delimiter = sniff(content, known)
	}
	s.delimiter = split.delimiter
	if err := s.fill(&split); err != nil {
		return nil, err
	}
	if len(s.rows) == 0 {
		return nil, text.Errorf(o, 0, "the table has no rows")
	}
	s.dropMargin()
	// The rows of a triangle shrink all the way down.
	if n := len(s.rows); n > 2 && !strings.ContainsAny(content[len(content)-1:], "\r\n") {
		if last := s.rows[n-1]; last.width < s.rows[n-2].width && s.rows[n-3].width != s.rows[n-2].width+1 && !slices.ContainsFunc(s.rows[n/2:n-1], func(r span) bool { return r.width <= last.width }) {
			return nil, s.Errorf(n-1, "the last row is shorter than the others; is the file cut off?")
		}
	}
	return s, nil
}

func (s *Sheet) fill(split *splitter) error {
	// Room for as many rows as there are lines, if they are as wide as the first and the bytes allow it.
	maxRows := text.MaxItems(s.options)
	lines := min(strings.Count(split.rest, "\n")+1, maxRows)
	s.rows = make([]span, 0, lines)
	s.cells = make([]string, 0, min(lines*takeSample(split.rest, s.delimiter).width(), len(split.rest)/2, split.maxCells)+1)

	hidden, firstHidden := 0, 0
	for !split.done() {
		line, start := split.line, len(s.cells)
		if body, ok := split.comment(); ok {
			if len(s.rows) == 0 {
				s.comment = s.splitComment(body)
			} else if body != "" && body[0] != ' ' {
				if hidden++; hidden == 1 {
					firstHidden = line
				}
			}
			continue
		}
		cells, err := split.record(s.cells)
		if errors.Is(err, errTooWide) {
			return text.TooMany(s.options, line, split.maxCells, "cells")
		} else if err != nil {
			return text.Errorf(s.options, line, "%v", err)
		}
		if s.cells = trimEnd(cells, start); len(s.cells) == start {
			continue
		}
		if len(s.rows) > 0 && s.delimiter == '|' && (all(s.cells[start:], isRule) || rowCount().MatchString(s.cells[start])) {
			s.cells = s.cells[:start]
			continue
		}
		if len(s.rows) > maxRows {
			return text.TooMany(s.options, line, maxRows, "rows")
		}
		s.rows = append(s.rows, span{int32(start), int32(len(s.cells)), int32(len(cells) - start), int32(line)})
	}
	if hidden > 0 {
		s.Notef("lines among the rows were skipped as comments (%d, the first is line %d); put a name that starts with #, %%, ~ or // in quotes", hidden, firstHidden)
	}
	return nil
}

// rowCount matches the line that psql prints below a table.
var rowCount = lazy.Regexp(`^\(\d+ \pL+\)$`)

// isRule reports whether a cell is part of the line under the header of a Markdown table.
func isRule(cell string) bool { return cell == "" || len(cell) > 2 && strings.Trim(cell, ":-+") == "" }

func (s *Sheet) splitComment(body string) []string {
	const longestHeader = 1 << 12
	if len(body) > longestHeader {
		return nil
	}
	split := splitter{rest: strings.TrimSpace(body), delimiter: s.delimiter, maxCells: longestHeader}
	cells, _ := split.record(nil) // a comment may be any text
	if cells = trimEnd(cells, 0); len(cells) == 1 {
		return strings.Fields(body)
	}
	return cells
}

// dropMargin removes the columns on the left that are empty in every row.
func (s *Sheet) dropMargin() {
	margin := int32(len(s.Row(0)))
	for r := 0; r < len(s.rows) && margin > 0; r++ {
		margin = min(margin, int32(slices.IndexFunc(s.Row(r), func(cell string) bool { return cell != "" })))
	}
	if margin > 0 && slices.ContainsFunc(s.Row(0), isNumber) {
		s.Notef("the table has no header and starts in column %d; the columns before it are empty", margin+1)
	}
	for r := 0; r < len(s.rows) && margin > 0; r++ {
		s.rows[r].start += margin
		s.rows[r].width -= margin
	}
}

// Len returns the number of rows.
func (s *Sheet) Len() int { return len(s.rows) }

// Row returns the cells of row r, up to the last one that is filled.
func (s *Sheet) Row(r int) []string { return s.cells[s.rows[r].start:s.rows[r].end] }

// Cells returns how many cells row r has, with the empty ones at its end.
func (s *Sheet) Cells(r int) int { return int(s.rows[r].width) }

// Cell returns the text in row r and column c. It is empty if c is -1 or past the row's end.
func (s *Sheet) Cell(r, c int) string {
	if row := s.Row(r); c >= 0 && c < len(row) {
		return row[c]
	}
	return ""
}

// Line returns the line of the file on which row r starts.
func (s *Sheet) Line(r int) int { return int(s.rows[r].line) }

// Width returns the number of columns: those of the header, else of most rows.
func (s *Sheet) Width() int {
	if s.Header != nil {
		return len(s.Header)
	}
	return s.head().width()
}

func (s *Sheet) head() sample {
	rows := make(sample, min(len(s.rows), 100))
	for r := range rows {
		rows[r] = s.Row(r)
	}
	return rows
}

// Name returns what column c is called, such as "length" or "column 3".
func (s *Sheet) Name(c int) string {
	if c < len(s.Header) && s.Header[c] != "" {
		return s.Header[c]
	}
	return fmt.Sprintf("column %d", c+1)
}

// Errorf returns an error at row r.
func (s *Sheet) Errorf(r int, format string, args ...any) error {
	return text.Errorf(s.options, s.Line(r), format, args...)
}

// HeaderErrorf returns an error at the header, or at the first row if there is none.
func (s *Sheet) HeaderErrorf(format string, args ...any) error {
	if s.Header == nil {
		return s.Errorf(0, format, args...)
	}
	return text.Errorf(s.options, s.HeaderLine, format, args...)
}

// Notef records something that was assumed or skipped.
func (s *Sheet) Notef(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// CheckWidth returns an error for a row with more than width cells, since its
// values would land in the wrong columns.
func (s *Sheet) CheckWidth(width int) error {
	for r := range s.rows {
		if cells := len(s.Row(r)); cells > width {
			hint := ""
			switch s.delimiter {
			case ',':
				hint = "; a name or a number with a comma in it needs quotes"
			case spaces:
				hint = "; a name with a space in it needs quotes"
			}
			return s.Errorf(r, "the row has %d cells and the table %d columns%s", cells, width, hint)
		}
	}
	return nil
}
