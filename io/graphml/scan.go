package graphml

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/physarum/physarum/io/internal/text"
)

const (
	maxDepth      = 1000
	maxAttributes = 1000 // of one element
)

var errCutOff = errors.New("the XML ends too early; is the file cut off?")

// A scanner splits XML into tags and the text between them. Unlike
// encoding/xml it copies nothing, so a file at the size limit takes seconds.
// It expands no entity that a file defines.
type scanner struct {
	rest string
	open []string // the elements around the place

	// The tag that next found.
	name    string // without a namespace prefix
	attrs   [][2]string
	closing bool
	before  string // the text between it and the tag before it
	offset  int    // of its start, from the end of the file

	selfClosed bool
}

// next moves to the next start or end of an element, and reports whether there was one.
func (s *scanner) next() (bool, error) {
	s.before = ""
	if s.selfClosed {
		s.selfClosed, s.closing, s.open = false, true, s.open[:len(s.open)-1]
		return true, nil
	}
	if err := s.skipToTag(); err != nil || s.rest == "" {
		if err == nil && len(s.open) > 0 {
			err = errCutOff
		}
		return false, err
	}
	if s.closing = strings.HasPrefix(s.rest, "</"); s.closing {
		return true, s.endTag()
	}
	return true, s.startTag()
}

// skipToTag gathers text, and passes over comments and declarations.
func (s *scanner) skipToTag() error {
	var joined strings.Builder // for text that something interrupts
	for {
		at := strings.IndexByte(s.rest, '<')
		if at < 0 {
			at = len(s.rest)
		}
		piece := unescape(s.rest[:at])
		s.rest = s.rest[at:]
		s.offset = len(s.rest)
		if !strings.HasPrefix(s.rest, "<!") && !strings.HasPrefix(s.rest, "<?") {
			if s.before = piece; joined.Len() > 0 {
				s.before = joined.String() + piece
			}
			return nil
		}
		joined.WriteString(piece)
		end := ">"
		switch {
		case strings.HasPrefix(s.rest, "<?"):
			end = "?>"
		case strings.HasPrefix(s.rest, "<!--"):
			end = "-->"
		case strings.HasPrefix(s.rest, "<![CDATA["):
			end = "]]>"
		case strings.HasPrefix(s.rest, "<!ENTITY"):
			return errors.New("the file defines XML entities, which are not read")
		}
		skipped, rest, ok := strings.Cut(s.rest, end)
		if !ok {
			return errCutOff
		}
		if inner := strings.Index(skipped[1:], "<!"); end == ">" && inner >= 0 {
			rest = s.rest[1+inner:] // a declaration inside DOCTYPE
		}
		if s.rest = rest; end == "]]>" {
			joined.WriteString(skipped[len("<![CDATA["):])
		}
	}
}

// word consumes a name and the space around it.
func (s *scanner) word() string {
	s.skipSpace()
	end := 0
	for end < len(s.rest) && s.rest[end] > ' ' && s.rest[end] != '>' && s.rest[end] != '=' && s.rest[end] != '/' && s.rest[end] != '<' {
		end++
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	s.skipSpace()
	return word
}

func (s *scanner) skipSpace() {
	for s.rest != "" && s.rest[0] <= ' ' {
		s.rest = s.rest[1:]
	}
}

func (s *scanner) take(prefix string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, prefix)
	return found
}

func (s *scanner) malformed(format string, args ...any) error {
	if !strings.Contains(s.rest, ">") {
		return errCutOff
	}
	return fmt.Errorf(format, args...)
}

func local(name string) string { return name[strings.IndexByte(name, ':')+1:] }

func (s *scanner) endTag() error {
	s.take("</")
	name := s.word()
	switch {
	case !s.take(">"):
		return s.malformed("the end tag %s lacks its >", text.Quote(name))
	case len(s.open) == 0:
		return fmt.Errorf("the end tag %s closes nothing", text.Quote(name))
	case s.open[len(s.open)-1] != name:
		return fmt.Errorf("the element %s is closed by %s", text.Quote(s.open[len(s.open)-1]), text.Quote(name))
	}
	s.name, s.open = local(name), s.open[:len(s.open)-1]
	return nil
}

func (s *scanner) startTag() error {
	s.take("<")
	name := s.word()
	if name == "" {
		return s.malformed("a < starts no element; in text, write it as &lt;")
	}
	if s.name, s.attrs, s.open = local(name), s.attrs[:0], append(s.open, name); len(s.open) > maxDepth {
		return fmt.Errorf("elements are nested more than %d deep", maxDepth)
	}
	for !s.take(">") {
		if s.selfClosed = s.take("/>"); s.selfClosed {
			break
		}
		key := s.word()
		assigned := s.take("=")
		if s.skipSpace(); !assigned || s.rest == "" || s.rest[0] != '"' && s.rest[0] != '\'' {
			return s.malformed(`an attribute of %s is not name="value"`, text.Quote(name))
		}
		value, rest, closed := strings.Cut(s.rest[1:], s.rest[:1])
		if !closed {
			return errCutOff
		}
		if s.attrs, s.rest = append(s.attrs, [2]string{key, value}), rest; len(s.attrs) > maxAttributes {
			return fmt.Errorf("an element has more than %d attributes", maxAttributes)
		}
		s.skipSpace()
	}
	return nil
}

// attr returns an attribute of the start tag that next found.
func (s *scanner) attr(name string) (value string, ok bool) {
	for _, attr := range s.attrs {
		if attr[0] == name {
			return unescape(attr[1]), true
		}
	}
	return "", false
}

var entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

// unescape replaces references to characters. An & that starts none stays.
func unescape(s string) string {
	const longest = len("#x0010FFFF;")
	if strings.IndexByte(s, '&') < 0 {
		return s
	}
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(s, "&")
		if plain.WriteString(before); !found {
			return plain.String()
		}
		name, _, closed := strings.Cut(after[:min(len(after), longest)], ";")
		r, known := entities[name]
		if digits, ok := strings.CutPrefix(name, "#"); ok {
			base := 10
			if digits, ok = strings.CutPrefix(digits, "x"); ok {
				base = 16
			}
			code, err := strconv.ParseUint(digits, base, 31)
			r, known = rune(code), err == nil && code != 0 && utf8.ValidRune(rune(code))
		}
		if s = after; closed && known {
			plain.WriteRune(r)
			s = after[len(name)+1:]
		} else {
			plain.WriteByte('&')
		}
	}
}
