package report

import (
	"encoding/json"
	"strings"

	"github.com/physarum/physarum/io/internal/build"
	"github.com/physarum/physarum/io/internal/text"
)

// A scanner walks through JSON one value at a time. encoding/json would hold a
// hostile list in memory before any limit could be checked, and knows no lines.
type scanner struct {
	*build.Builder
	rest  string
	depth int
}

const maxDepth = 1000

// peek returns the next byte that is no white space, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.rest != ""; s.rest = s.rest[1:] {
		switch s.rest[0] {
		case '\n':
			s.Line++
		case ' ', '\t', '\r':
		default:
			return s.rest[0]
		}
	}
	return 0
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) unexpected(wanted string) error {
	if s.peek() == 0 {
		return s.Errorf("the JSON ends too early; is the file cut off?")
	}
	found, _, _ := strings.Cut(s.rest[:min(len(s.rest), 20)], "\n")
	return s.Errorf("expected %s, and found %s", wanted, text.Quote(found))
}

// sequence calls item, which must consume one, for each item between two brackets.
func (s *scanner) sequence(open, end byte, item func() error) error {
	if !s.take(open) {
		return s.unexpected(string(open))
	}
	if s.depth++; s.depth > maxDepth {
		return s.Errorf("values are nested more than %d deep", maxDepth)
	}
	for first := true; !s.take(end); first = false {
		if !first && !s.take(',') {
			return s.unexpected("a comma or " + string(end))
		}
		s.peek()
		if err := item(); err != nil {
			return err
		}
	}
	s.depth--
	return nil
}

func (s *scanner) list(item func() error) error { return s.sequence('[', ']', item) }

// object calls field, which must consume the value, with each name.
func (s *scanner) object(field func(name string) error) error {
	return s.sequence('{', '}', func() error {
		if s.peek() != '"' {
			return s.unexpected("a name in quotes")
		}
		name, err := s.scalar()
		if err != nil {
			return err
		}
		if !s.take(':') {
			return s.unexpected("a colon")
		}
		return field(name)
	})
}

// scalar returns a string's content, or a number or a word as it is written.
func (s *scanner) scalar() (string, error) {
	if s.peek() == '"' {
		return s.quoted()
	}
	end := 0
	for end < len(s.rest) && (s.rest[end]|0x20-'a' < 26 || s.rest[end]-'0' < 10 || strings.IndexByte("+-.", s.rest[end]) >= 0) {
		end++
	}
	if end == 0 {
		return "", s.unexpected("a string, a number, true or false")
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return word, nil
}

func (s *scanner) quoted() (value string, err error) {
	escaped := false
	for end := 1; end < len(s.rest); end++ {
		switch s.rest[end] {
		case '\\':
			escaped = true
			end++
		case '\n':
			return "", s.Errorf("a string is not closed on its line")
		case '"':
			literal := s.rest[:end+1]
			if s.rest = s.rest[end+1:]; !escaped {
				return literal[1:end], nil
			}
			return s.unescape(literal)
		}
	}
	s.rest = ""
	return "", s.unexpected(`"`)
}

func (s *scanner) unescape(literal string) (value string, err error) {
	if err := json.Unmarshal([]byte(literal), &value); err != nil {
		return "", s.Errorf("%v", err)
	}
	return value, nil
}

func (s *scanner) skip() error {
	switch s.peek() {
	case '[':
		return s.list(s.skip)
	case '{':
		return s.object(func(string) error { return s.skip() })
	}
	_, err := s.scalar()
	return err
}

func (s *scanner) truth(name string) (bool, error) {
	word, err := s.scalar()
	if err == nil && word != "true" && word != "false" {
		err = s.Errorf("%s is %s, but must be true or false", name, text.Quote(word))
	}
	return word == "true", err
}

func (s *scanner) number(name string) (float64, error) {
	word, err := s.scalar()
	if err != nil {
		return 0, err
	}
	return s.Number(word, name)
}
