package table

import (
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/names"
	"github.com/physarum/physarum/io/internal/build"
	"github.com/physarum/physarum/io/internal/text"
)

// spellings gives one node to names that look the same. The network's spelling stays.
type spellings struct {
	net     *graph.Network
	speller names.Speller
	merged  [2]string // the first name that settle respelled, before and after
}

func spellingsOf(net *graph.Network) *spellings {
	s := &spellings{net: net}
	for v := range net.NumNodes() {
		s.speller.Add(net.Name(v))
	}
	return s
}

// known returns the name of the node that is meant, if there is one.
func (s *spellings) known(name string) (string, bool) {
	if _, ok := s.net.Node(name); ok {
		return name, true
	}
	if other := s.speller.Spell(name); other != name {
		if _, ok := s.net.Node(other); ok {
			return other, true
		}
	}
	return name, false
}

// settle is known for a name that will be a node if it is none yet.
func (s *spellings) settle(name string) string {
	if s.speller.Spell(name) != name {
		known, _ := s.known(name)
		if known != name && s.merged[0] == "" {
			s.merged = [2]string{name, known}
		}
		name = known
	}
	s.speller.Add(name)
	return name
}

// noteMerged tells of two spellings that became one node. It escapes them, or they would look the same.
func (s *spellings) noteMerged(b *build.Builder) {
	if s.merged[0] != "" {
		b.Notef("%+.60q and %+.60q look the same, and were taken for one node", s.merged[0], s.merged[1])
	}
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
