// Package program holds what the readers of linear programs share.
package program

import (
	"math"
	"strings"

	"github.com/physarum/physarum/dynamics/lp"
	"github.com/physarum/physarum/io/internal/text"
)

// Infinite is the size from which a number in a file stands for infinity.
const Infinite = 1e30

// Number reads a number or a word for infinity.
func Number(field string) (x float64, ok bool) {
	if x, ok := text.Number(field); ok {
		if math.Abs(x) >= Infinite {
			x *= math.Inf(1)
		}
		return x, true
	}
	switch strings.TrimPrefix(strings.ToLower(field), "+") {
	case "inf", "infinity", "∞":
		return math.Inf(1), true
	case "-inf", "-infinity", "-∞":
		return math.Inf(-1), true
	}
	return 0, false
}

// A Discrete variable is one that a file declares integer or semi-continuous.
type Discrete struct {
	Variable, Line int
	Semi           bool // it may also be 0
}

// Relax makes the variables continuous if that is allowed, and else refuses them.
// The error names the Go package whose ReadRelaxed allows it.
func Relax(o text.Options, m *lp.Model, discrete []Discrete, allowed bool, goPackage string) error {
	if len(discrete) == 0 {
		return nil
	}
	var names []string
	seen := map[int]bool{}
	for _, d := range discrete {
		v := &m.Variables[d.Variable]
		if d.Semi {
			v.Lower, v.Upper = min(v.Lower, 0), max(v.Upper, 0)
		}
		if !seen[d.Variable] {
			names, seen[d.Variable] = append(names, v.Name), true
		}
	}
	if !allowed {
		return text.Errorf(o, discrete[0].Line, "only continuous variables can be solved for, and the file has integer or semi-continuous ones: %s; --relax (in Go, %s.ReadRelaxed) lets them take fractions", List(names), goPackage)
	}
	m.Notes = append(m.Notes, "relaxed to continuous variables: "+List(names))
	return nil
}

// List quotes the first few names and counts the rest.
func List(names []string) string { return text.QuoteList(names, 5) }
