package names

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Plain returns one form for all names that differ only in what no one can see:
// the kind of a space, or whether an accent is a character of its own.
func Plain(name string) string {
	if isASCII(name) {
		return name
	}
	return norm.NFC.String(strings.Map(plainSpace, name))
}

// A Speller spells names as the ones that were added to it are. The zero value is empty.
type Speller struct {
	known map[string]string // by name and by plain form; ASCII names need no entry
}

// Add makes a name known. Of several with one plain form, the first stands for the other spellings.
func (s *Speller) Add(name string) {
	if isASCII(name) || s.known[name] == name {
		return
	}
	if s.known == nil {
		s.known = map[string]string{}
	}
	plain := Plain(name)
	s.known[plain] = cmp.Or(s.known[plain], name)
	s.known[name] = name
}

// Spell returns the known name that looks like this one, or else its plain form.
func (s *Speller) Spell(name string) string {
	if known, ok := s.known[name]; ok {
		return known
	}
	plain := Plain(name)
	return cmp.Or(s.known[plain], plain)
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}
