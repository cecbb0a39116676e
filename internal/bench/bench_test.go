package main

import (
	"errors"
	"strings"
	"testing"
)

func TestRowVerdicts(t *testing.T) {
	ours := outcome{seconds: 0.5, peak: 3e6, answer: 7}
	peer := outcome{label: "peer", seconds: 1.5, answer: 7}
	for name, c := range map[string]struct {
		ours, peer outcome
		target     target
		want       string
		failed     bool
	}{
		"met":             {ours, peer, faster(2), "| 500 ms | 3 MB | peer | 1.5 s |  | 3.0× faster | 2× faster | yes |", false},
		"too slow":        {ours, peer, faster(4), "| 4× faster | no |", false},
		"too large":       {ours, peer, within(2).and("small", false), "| within 2×, small | no |", false},
		"peer is missing": {ours, outcome{err: errors.New("missing")}, faster(2), "|  | 2× faster |  |", false},
		"we fail":         {outcome{seconds: 0.1, err: errTooSlow}, peer, faster(2), "|  | 2× faster | no |", true},
		"answers differ":  {outcome{seconds: 0.1, answer: 7.001}, peer, faster(2), "|  | 2× faster | no |", true},
	} {
		var out strings.Builder
		r := report{out: &out}
		r.compare("work", c.ours, c.peer, 1e-6, c.target)
		if !strings.HasSuffix(out.String(), c.want+"\n") || r.failed != c.failed {
			t.Errorf("%s: failed is %v after %s", name, r.failed, out.String())
		}
	}
}

func TestLatticeCountsItsEdges(t *testing.T) {
	for _, l := range []lattice{{1, 1, 1}, {5, 4, 1}, {3, 4, 5}} {
		count := 0
		for range l.edges() {
			count++
		}
		if count != l.numEdges() {
			t.Errorf("%v has %d edges, not %d", l, count, l.numEdges())
		}
	}
}
