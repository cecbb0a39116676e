package sheet

import (
	"errors"
	"slices"
	"strings"
)

// spaces is the delimiter that stands for any run of white space.
const spaces = ' '

var (
	errOpenQuote = errors.New("a quotation mark is never closed; is the file cut off?")
	errTooWide   = errors.New("too many cells")
)

// A splitter cuts text into records of cells. It stands in for encoding/csv,
// which knows no runs of spaces, no CR line ends and no space around quotes.
type splitter struct {
	rest      string
	delimiter byte
	line      int // the one that rest starts on
	maxCells  int
}

func (s *splitter) done() bool { return s.rest == "" }

// comment consumes the next line if it is a comment, and returns it without its mark.
func (s *splitter) comment() (body string, ok bool) {
	if s.done() || isDigit(s.rest[0]) || !strings.ContainsRune("#%~/ \t", rune(s.rest[0])) {
		return "", false
	}
	line := strings.TrimLeft(s.rest, " \t")
	if line == "" || !strings.ContainsRune("#%~", rune(line[0])) && !strings.HasPrefix(line, "//") || StartsWithFailure(line) {
		return "", false
	}
	end := strings.IndexAny(line, "\r\n")
	if end < 0 {
		end = len(line)
	}
	s.rest = line[end:]
	s.endLine()
	return strings.TrimLeft(line[:end], "#%~/"), true
}

// StartsWithFailure reports whether s starts as a spreadsheet shows a formula that failed.
func StartsWithFailure(s string) bool {
	return s != "" && s[0] == '#' && slices.ContainsFunc(failures, func(failure string) bool { return strings.HasPrefix(s, failure) })
}

var failures = []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}

func (s *splitter) atLineEnd() bool { return s.rest == "" || s.rest[0] == '\n' || s.rest[0] == '\r' }

func (s *splitter) endLine() {
	if !s.done() && s.rest[0] == '\n' {
		s.rest = s.rest[1:]
		s.line++
		return
	}
	for _, end := range [...]string{"\r\n", "\r\r\n", "\r"} {
		if rest, ok := strings.CutPrefix(s.rest, end); ok {
			s.rest = rest
			s.line++
			return
		}
	}
}

// skipPadding passes over white space that is not a delimiter of its own.
func (s *splitter) skipPadding() {
	for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.delimiter != '\t') {
		s.rest = s.rest[1:]
	}
}

// record appends the cells of the next record, with any empty ones at its end.
func (s *splitter) record(cells []string) ([]string, error) {
	if more, ok := s.plainRecord(cells); ok {
		return more, nil
	}
	for first := len(cells); ; {
		s.skipPadding()
		if s.delimiter == spaces && len(cells) > first && strings.HasPrefix(s.rest, "# ") {
			s.comment()
			return cells, nil
		}
		if s.delimiter == spaces && s.atLineEnd() {
			break
		}
		cell, err := s.cell()
		if err != nil {
			return cells, err
		}
		if len(cells) >= s.maxCells {
			return cells, errTooWide
		}
		if cells = append(cells, cell); s.atLineEnd() {
			break
		}
		if s.delimiter != spaces {
			s.rest = s.rest[1:]
		}
	}
	s.endLine()
	return cells, nil
}

// plainRecord is a fast path for a line as programs write it: filled cells of
// ASCII, with one delimiter between them. It consumes nothing of any other.
func (s *splitter) plainRecord(cells []string) (more []string, ok bool) {
	rest, start := s.rest, 0
	for at := range len(rest) {
		c := rest[at]
		if int8(c) > '#' && c != s.delimiter && c != ';' && c != '{' {
			continue
		}
		if at == start || len(cells) >= s.maxCells {
			break
		}
		if cells, start = append(cells, rest[start:at]), at+1; c == '\n' || c == '\r' {
			s.rest = rest[at:]
			s.endLine()
			return cells, true
		}
		if c != s.delimiter {
			break
		}
	}
	return nil, false
}

func (s *splitter) cell() (string, error) {
	if s.rest != "" && s.rest[0] == '"' {
		if cell, ok, err := s.quoted(); ok || err != nil {
			return cell, err
		}
	}
	stop, alsoStop := s.delimiter, s.delimiter
	switch {
	case s.delimiter == spaces && strings.HasPrefix(s.rest, "{"): // the data of a networkx edge
		stop, alsoStop = '\n', '\n'
	case s.delimiter == spaces:
		alsoStop = '\t'
	}
	end := 0
	for ; end < len(s.rest); end++ {
		if c := s.rest[end]; c == stop || c == alsoStop || c == '\n' || c == '\r' {
			break
		}
	}
	cell := strings.TrimSpace(s.rest[:end])
	if s.rest = s.rest[end:]; strings.HasSuffix(cell, ";") {
		if s.skipPadding(); s.atLineEnd() { // TNTP closes its rows so
			cell = strings.TrimSpace(cell[:len(cell)-1])
		}
	}
	return cell, nil
}

// quoted reads a cell in quotes. If text follows the closing one, the quotes
// are part of the cell, and it consumes nothing.
func (s *splitter) quoted() (cell string, ok bool, err error) {
	end := 1
	for {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			return "", false, errOpenQuote
		}
		if end += next + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	after := *s
	after.rest = s.rest[end:]
	after.skipPadding()
	padded := len(after.rest) < len(s.rest)-end
	if !after.atLineEnd() && after.rest[0] != s.delimiter && (s.delimiter != spaces || !padded) {
		return "", false, nil
	}
	cell = s.rest[1 : end-1]
	after.line += strings.Count(cell, "\n")
	*s = after
	return strings.ReplaceAll(cell, `""`, `"`), true, nil
}

// trimEnd drops the empty cells at the end of cells[from:].
func trimEnd(cells []string, from int) []string {
	for len(cells) > from && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
