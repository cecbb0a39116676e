package exact

import (
	"context"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Guess is the mold's state. Any finite values give the right answer, and good ones give it quickly.
type Guess struct {
	Flow, Potential []float64
	// Thickness tells which edges are tight even where Flow has chosen among ties. It may be nil.
	Thickness []float64
	// Snapped says that Flow is exactly at a limit wherever it is meant to be, so that even a tiny one counts.
	Snapped bool
}

// A finisher improves a flow and its potentials until they are optimal.
type finisher struct {
	*Problem
	amounts, lengths scale
	tolerance        amountTolerance
	lengthTolerance  lengthTolerance

	flow              []fixed // by edge
	excess, potential []fixed // by node

	slack    []fixed   // by edge, how far below 0 a reduced cost may be; nil if all are 0
	rounding []float64 // by node, an excess that only the rounding of the data has left

	arcs       Arcs
	components int
	component  []int32 // by node

	searches [2]search
	budget   int // the arcs that they may still visit
	repairs  int
}

// Finish returns the exact answer to p, starting from the guess.
func Finish(ctx context.Context, p *Problem, guess Guess) (*Answer, error) {
	b := newBasis(p, guess.Flow, guess.Snapped)
	cycle, err := b.purify(ctx)
	if cycle != nil || err != nil {
		return &Answer{Cycle: cycle}, err
	}
	f := newFinisher(p, nil)
	f.startEmpty()
	f.repairs = b.repairs
	f.takeFlows(b)
	f.takePotentials(guess)
	return f.optimize(ctx, p.allEdges, math.MaxInt)
}

// newFinisher chooses the scales, and takes over what still applies of the last finisher, which may be nil.
func newFinisher(p *Problem, last *finisher) *finisher {
	f := &finisher{Problem: p, tolerance: p.amountTolerance(), lengthTolerance: p.lengthTolerance()}
	total := floats.Norm(p.Supply, 1)
	for _, limits := range [][]float64{p.Lower, p.Upper} {
		for _, limit := range limits {
			if size := math.Abs(limit); size <= math.MaxFloat64 {
				total += size
			}
		}
	}
	f.amounts = newScale(total, f.tolerance.whole)
	f.lengths = newScale(f.widestPotential(), f.lengthTolerance.whole())
	if last != nil && last.Nodes == p.Nodes && slices.Equal(last.Tail, p.Tail) && slices.Equal(last.Head, p.Head) {
		f.arcs, f.searches, f.components, f.component = last.arcs, last.searches, last.components, last.component
		last.searches = [2]search{} // two finishers must not number their runs in the same labels
	} else {
		f.arcs = p.Arcs(nil)
		f.components, f.component = p.Components()
	}
	f.searches[0].finisher, f.searches[1].finisher = f, f
	return f
}

// startEmpty starts with no flow, and all potentials 0.
func (f *finisher) startEmpty() {
	f.flow, f.rounding = make([]fixed, len(f.Tail)), make([]float64, f.Nodes)
	f.excess, f.potential = make([]fixed, f.Nodes), make([]fixed, f.Nodes)
	if !f.lengthTolerance.whole() || f.lengths.unit > 1 {
		f.slack = make([]fixed, len(f.Tail))
	}
	for e := range f.slack {
		f.setSlack(e)
	}
	for v, b := range f.Supply {
		f.excess[v] = f.amounts.fix(b)
	}
}

func (f *finisher) setSlack(e int) {
	c := f.Length[e]
	f.slack[e] = f.lengths.fix(math.Floor(f.lengthTolerance.of(c)*f.lengths.inverse) * f.lengths.unit)
	if f.lengths.float(f.lengths.fix(c)) != c { // so that a cycle that is negative here is so in truth
		f.slack[e] = f.slack[e].add(fixed{lo: 1})
	}
}

func (p *Problem) allEdges(yield func(int) bool) {
	for e := 0; e < len(p.Tail) && yield(e); e++ {
	}
}

func (p *Problem) widestPotential() float64 {
	return 4 * float64(p.Nodes) * largest(p.Length)
}

// optimize makes the potentials feasible, which they are but on the given edges, and then the flow.
func (f *finisher) optimize(ctx context.Context, edges iter.Seq[int], budget int) (*Answer, error) {
	f.budget = budget
	if cycle, err := f.cancelCycles(ctx, edges); cycle != nil || err != nil {
		return &Answer{Cycle: cycle, Repairs: f.repairs}, err
	}
	if cut, err := f.routeExcesses(ctx); cut != nil || err != nil {
		return &Answer{Cut: cut, Repairs: f.repairs}, err
	}
	f.normalizePotentials()
	a := &Answer{Flow: make([]float64, len(f.flow)), Potential: make([]float64, f.Nodes), Repairs: f.repairs, finisher: f}
	for e, flow := range f.flow {
		if a.Flow[e] = f.amounts.float(flow); f.Lower != nil && !(f.Lower[e] <= a.Flow[e] && a.Flow[e] <= f.Upper[e]) {
			a.Flow[e] = min(max(a.Flow[e], f.Lower[e]), f.Upper[e]) // the limit was rounded to the scale
		}
	}
	a.roundPotentials()
	return a, nil
}

// takeFlows keeps the edges that are at a limit, and gives the free ones, a
// forest, the flows that the supplies then call for.
func (f *finisher) takeFlows(b *basis) {
	size := make([]float64, f.Nodes) // of the terms in each excess
	for v, supply := range f.Supply {
		size[v] = math.Abs(supply)
	}
	for e, flow := range b.flow {
		if flow != 0 && !b.free(e) {
			f.push(Arc(2*e), f.amounts.fix(flow))
			size[f.Tail[e]] += math.Abs(flow)
			size[f.Head[e]] += math.Abs(flow)
		}
	}
	tree := newForest(f.Problem, b.free, func(v int32) float64 { return math.Abs(f.Supply[v]) })
	for _, v := range slices.Backward(tree.order) {
		// Supplies such as 0.1 + 0.2 − 0.3 miss zero in binary, and that must not open an edge.
		if !f.tolerance.whole {
			f.rounding[v] = epsilon * size[v]
		}
		if up := tree.up[v]; up != none {
			lower, upper, _ := f.piece(up.Edge(), b.flow[up.Edge()])
			least, most := f.amounts.fix(lower), f.amounts.fix(upper)
			flow := f.excess[v].negIf(up.backward()).max(least).min(most)
			if f.amounts.float(flow.sub(least)) <= f.rounding[v] {
				flow = least
			} else if f.amounts.float(most.sub(flow)) <= f.rounding[v] {
				flow = most
			}
			f.push(Arc(2*up.Edge()), flow)
			size[f.To(up)] += size[v]
		}
	}
}

func (f *finisher) push(a Arc, amount fixed) {
	f.flow[a.Edge()] = f.flow[a.Edge()].add(amount.negIf(a.backward()))
	f.excess[f.From(a)] = f.excess[f.From(a)].sub(amount)
	f.excess[f.To(a)] = f.excess[f.To(a)].add(amount)
}
