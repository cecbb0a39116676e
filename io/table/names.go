package table

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/physarum/physarum/io/internal/build"
	"github.com/physarum/physarum/io/internal/text"
)

// spellings gives one node to names that differ only in what no one can see:
// the kind of a space, or whether an accent is a character of its own. The first spelling stays.
type spellings struct {
	b     *build.Builder
	first map[string]string // by their plain form, the names that are not plain
}

func (s *spellings) settle(name string) string {
	plain := name
	if !isASCII(name) {
		plain = norm.NFC.String(strings.Map(plainSpace, name))
	}
	if first, ok := s.first[plain]; ok {
		return first
	}
	if plain == name {
		return name
	}
	if _, ok := s.b.Net.Node(plain); ok {
		return plain
	}
	s.first[plain] = name
	return name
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

// noteLookalikes warns of two names that were probably typed for one node.
func noteLookalikes(b *build.Builder) {
	const mostTyped = 100_000 // larger tables come from programs
	seen := map[string]string{}
	for v := 0; v < b.Net.NumNodes() && b.Net.NumNodes() <= mostTyped; v++ {
		name := b.Net.Name(v)
		folded := strings.ToLower(norm.NFKC.String(strings.Join(strings.Fields(strings.TrimSuffix(name, ".")), " ")))
		if x, ok := text.Number(folded); ok && len(folded) < 16 && x == math.Trunc(x) {
			folded = text.FormatNumber(x)
		}
		if other, ok := seen[folded]; ok {
			b.Notef("%s and %s look alike, but are different nodes", text.Quote(other), text.Quote(name))
			return
		}
		seen[folded] = name
	}
}
