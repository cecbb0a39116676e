package dot

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/dottext"
	"github.com/physarum/physarum/io/internal/text"
)

// A kind is one of the constants below, or the byte of a punctuation mark.
type kind byte

const (
	endOfFile kind = iota
	bareID         // a name or a number
	quotedID
	htmlID
	edgeOp
	keyword // its text is in lower case
)

var keywords = [...]string{"node", "edge", "graph", "digraph", "subgraph", "strict"}

type token struct {
	kind   kind
	text   string
	offset int
	line   int
}

func (t token) isID() bool { return bareID <= t.kind && t.kind <= htmlID }

func (t token) is(word string) bool { return t.kind == keyword && t.text == word }

func (t token) String() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case keyword:
		return "the keyword " + text.Quote(t.text)
	}
	return text.Quote(t.text)
}

// A scanner splits DOT into tokens, whose text shares memory with the source.
type scanner struct {
	file, src string
	at, line  int
	tok       token
	exported  bool  // the file is one of ours, so that strings may hold stand-ins
	split     token // the first number that ran into a name, with that name
	curly     token // the first name that starts with a typographic quote
}

// A failure unwinds the parser, whose every step can fail, up to parse.
type failure struct{ err error }

func (s *scanner) failAt(t token, format string, args ...any) {
	start := strings.LastIndexByte(s.src[:t.offset], '\n') + 1
	column := utf8.RuneCountInString(s.src[start:t.offset]) + 1
	panic(failure{&graph.InputError{File: s.file, Line: t.line, Column: column, Cause: fmt.Sprintf(format, args...)}})
}

func isDigit(c byte) bool { return c-'0' < 10 }

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' || c >= utf8.RuneSelf }

func keywordOf(name string) (word string, ok bool) {
	if len(name) < len("node") || isDigit(name[len(name)-1]) {
		return "", false
	}
	for _, word := range keywords[:] {
		if len(name) == len(word) && name[0]|0x20 == word[0] && strings.EqualFold(name, word) {
			return word, true
		}
	}
	return "", false
}

// byteAt returns 0 past the end; the source has no zero byte.
func (s *scanner) byteAt(i int) byte {
	if i < len(s.src) {
		return s.src[i]
	}
	return 0
}

// next moves to the following token.
func (s *scanner) next() {
	afterEquals := s.tok.kind == '='
	s.skipSpace()
	s.tok = token{offset: s.at, line: s.line}
	switch c := s.byteAt(s.at); {
	case isLetter(c):
		s.take(bareID, s.nameEnd(s.at))
		if word, ok := keywordOf(s.tok.text); ok {
			s.tok.kind, s.tok.text = keyword, word
		} else if c >= utf8.RuneSelf && s.curly.text == "" && strings.HasPrefix(s.tok.text, "“") {
			s.curly = s.tok
		}
	case c == '-' && (s.byteAt(s.at+1) == '-' || s.byteAt(s.at+1) == '>'):
		s.take(edgeOp, s.at+2)
	case isDigit(c) || c == '-' || c == '.':
		s.number(afterEquals)
	case c == '"' || c == '<':
		s.joinedStrings()
	case c == 0:
	case c == '[' || c == ']' || c == '=' || c == ',' || c == ';' || c == '{' || c == '}' || c == ':':
		s.take(kind(c), s.at+1)
	default:
		s.unexpected()
	}
}

func (s *scanner) take(k kind, end int) {
	s.tok.kind, s.tok.text, s.at = k, s.src[s.at:end], end
}

func (s *scanner) unexpected() {
	s.failAt(s.tok, "unexpected character %q; a name or value that holds it needs double quotes", s.src[s.at])
}

func (s *scanner) skipSpace() {
	for {
		switch c := s.byteAt(s.at); {
		case c == ' ' || c == '\t' || c == '\r':
			s.at++
		case c == '\n':
			s.at++
			s.line++
		case s.atNoBreakSpace(s.at):
			s.at += len(noBreakSpace)
		case c == '#' || c == '/' && s.byteAt(s.at+1) == '/':
			comment, _, _ := strings.Cut(s.src[s.at:], "\n")
			s.at += len(comment)
		case c == '/' && s.byteAt(s.at+1) == '*':
			comment, _, closed := strings.Cut(s.src[s.at+2:], "*/")
			if !closed {
				s.failAt(token{offset: s.at, line: s.line}, "the comment that starts here is never closed by */")
			}
			s.at += len(comment) + len("/**/")
			s.line += strings.Count(comment, "\n")
		default:
			return
		}
	}
}

const noBreakSpace = "\u00a0"

// atNoBreakSpace finds what web pages indent with, and Graphviz takes for a letter.
func (s *scanner) atNoBreakSpace(i int) bool {
	return s.byteAt(i) == noBreakSpace[0] && s.byteAt(i+1) == noBreakSpace[1]
}

func (s *scanner) nameEnd(i int) int {
	for i < len(s.src) && (isDigit(s.src[i]) || isLetter(s.src[i]) && !s.atNoBreakSpace(i)) {
		i++
	}
	return i
}

func (s *scanner) digitsEnd(i int) int {
	for isDigit(s.byteAt(i)) {
		i++
	}
	return i
}

// number scans a numeral. Only a value takes an exponent: elsewhere Graphviz
// reads 1e3 as the two names 1 and e3.
func (s *scanner) number(isValue bool) {
	start := s.at
	if s.src[start] == '-' {
		start++
	}
	end := s.digitsEnd(start)
	if s.byteAt(end) == '.' {
		end = s.digitsEnd(end + 1)
	}
	if end == start || s.src[start:end] == "." {
		s.unexpected()
	}
	if isValue && s.byteAt(end)|0x20 == 'e' {
		digits := end + 1
		if c := s.byteAt(digits); c == '+' || c == '-' {
			digits++
		}
		if isDigit(s.byteAt(digits)) {
			end = s.digitsEnd(digits)
		}
	}
	if c := s.byteAt(end); (isLetter(c) && !s.atNoBreakSpace(end) || c == '.') && s.split.text == "" {
		s.split = token{text: s.src[s.at:s.nameEnd(end+1)], line: s.line}
	}
	s.take(bareID, end)
}

// joinedStrings scans a quoted or HTML string and any that + joins to it.
func (s *scanner) joinedStrings() {
	s.tok.kind, s.tok.text = s.oneString()
	if s.skipSpace(); s.byteAt(s.at) == '+' {
		joined := []byte(s.tok.text)
		for ; s.byteAt(s.at) == '+'; s.skipSpace() {
			s.at++
			s.skipSpace()
			_, piece := s.oneString()
			joined = append(joined, piece...)
		}
		s.tok.kind, s.tok.text = quotedID, string(joined)
	}
	if s.exported {
		s.tok.text = dottext.Restore(s.tok.text)
	}
}

func (s *scanner) oneString() (kind, string) {
	start := token{offset: s.at, line: s.line}
	opener := s.byteAt(s.at)
	if opener != '"' && opener != '<' {
		s.failAt(start, `expected a quoted string after "+"`)
	}
	for i, depth := s.at+1, 1; i < len(s.src); i++ {
		switch c := s.src[i]; {
		case c == '\n':
			s.line++
		case opener == '"' && c == '\\' && s.byteAt(i+1) != '\n':
			i++
		case opener == '"' && c == '"':
			s.at = i + 1
			return quotedID, dottext.Unescape(s.src[start.offset+1 : i])
		case opener == '<' && c == '<':
			depth++
		case opener == '<' && c == '>':
			if depth--; depth == 0 {
				s.at = i + 1
				return htmlID, s.src[start.offset+1 : i]
			}
		}
	}
	if opener == '<' {
		s.failAt(start, "the HTML string that starts here is never closed by >")
	}
	s.failAt(start, "the string that starts here has no closing quote")
	return endOfFile, ""
}
