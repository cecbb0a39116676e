package dot

import (
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/internal/text"
)

const (
	deepest  = 1000 // subgraphs within each other
	mostKeys = 1000 // different names of attributes

	stepsPerValue  = 32 // a step is one comparison of an attribute's name
	copyWeight     = 16 // steps to copy or sort one item
	subgraphWeight = 4  // a named subgraph takes the memory of this many nodes
)

// A budget bounds the memory and time that a file can ask for. The size of the
// file does not, since defaults and subgraphs multiply what it says.
type budget struct {
	values, steps, pairs int64 // what is left
	ends                 int   // the most in one statement
	keys                 map[string]bool
}

func newBudget(o text.Options) budget {
	values := int64(text.MaxValues(o))
	return budget{values: values, steps: stepsPerValue * values, pairs: int64(text.MaxItems(o)), ends: text.MaxItems(o) / subgraphWeight, keys: map[string]bool{}}
}

func (p *parser) spendValues(count int) {
	if p.budget.values -= int64(count); p.budget.values < 0 {
		p.check(text.TooMany(p.Options, p.Line, text.MaxValues(p.Options), "attribute values and members of subgraphs"))
	}
}

// spendPairs is called before edges are made, and counts those that strict merges too.
func (p *parser) spendPairs(count int64) {
	if p.budget.pairs -= count; p.budget.pairs < 0 {
		p.check(text.TooMany(p.Options, p.Line, text.MaxItems(p.Options), "edges"))
	}
}

func (p *parser) spendSteps(count int) {
	if p.budget.steps -= int64(count); p.budget.steps < 0 {
		p.check(p.Errorf("defaults and subgraphs multiply into more work than the limit allows; a larger --max-size raises it"))
	}
}

// put gives attributes to a node, an edge or the graph.
func (p *parser) put(to *graph.Attributes, item int, attrs ...graph.Attr) {
	p.spendValues(len(attrs))
	p.spendSteps(len(attrs) * len(p.budget.keys) / 2) // each walks the item's list
	for _, attr := range attrs {
		to.Put(item, attr)
	}
}
