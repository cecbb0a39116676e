package exact

import (
	"context"
	"errors"
	"math"
	"slices"
)

// ErrBudget says that Repair gave up.
var ErrBudget = errors.New("the repair is over its budget")

// Repair returns the exact answer to p, starting from the optimum that Finish or
// Repair gave for a similar problem, whose slices must still be as they were. Nodes
// and edges are matched by their numbers, and new ones start at 0. It returns
// ErrBudget once its searches have visited so many arcs.
func Repair(ctx context.Context, p *Problem, last *Answer, budget int) (*Answer, error) {
	was := last.finisher
	f := newFinisher(p, was)
	if f.amounts == was.amounts && f.lengths == was.lengths && f.lengthTolerance == was.lengthTolerance && f.sameEdges(was) {
		return f.optimize(ctx, slices.Values(f.takeChanges(was)), budget)
	}
	f.startEmpty()
	for e := range min(len(f.flow), len(was.flow)) {
		flow := f.amounts.convert(was.flow[e], was.amounts)
		if !flow.fits() {
			return nil, ErrBudget
		}
		f.push(Arc(2*e), flow)
	}
	for e := range f.flow {
		f.clip(e)
	}
	for v := range min(p.Nodes, len(was.potential)) {
		if f.potential[v] = f.lengths.convert(was.potential[v], was.lengths); !f.potential[v].fits() {
			return nil, ErrBudget
		}
		f.rounding[v] = math.Abs(was.amounts.float(was.excess[v]))
	}
	return f.optimize(ctx, p.allEdges, budget)
}

func (f *finisher) sameEdges(was *finisher) bool {
	return f.Nodes == was.Nodes && f.Directed == was.Directed && len(was.flow) == len(f.Tail) &&
		slices.Equal(f.Tail, was.Tail) && slices.Equal(f.Head, was.Head) && slices.Equal(f.TwoWay, was.TwoWay)
}

// takeChanges starts from a finisher of the same edges and scales, and returns the edges whose numbers differ.
func (f *finisher) takeChanges(was *finisher) (changed []int) {
	f.flow, f.slack = slices.Clone(was.flow), slices.Clone(was.slack)
	f.excess, f.potential, f.rounding = slices.Clone(was.excess), slices.Clone(was.potential), make([]float64, f.Nodes)
	for v, b := range f.Supply {
		if f.excess[v] != zero {
			f.rounding[v] = math.Abs(f.amounts.float(f.excess[v]))
		}
		if b != was.Supply[v] {
			f.excess[v] = f.excess[v].add(f.amounts.fix(b)).sub(f.amounts.fix(was.Supply[v]))
		}
	}
	for e, c := range f.Length {
		lower, upper := f.Limits(e)
		if wasLower, wasUpper := was.Limits(e); c != was.Length[e] || lower != wasLower || upper != wasUpper {
			if f.slack != nil {
				f.setSlack(e)
			}
			f.clip(e)
			changed = append(changed, e)
		}
	}
	return changed
}

// clip moves the flow on an edge within its limits.
func (f *finisher) clip(e int) {
	lower, upper := f.Limits(e)
	f.push(Arc(2*e), f.flow[e].max(f.amounts.fix(lower)).min(f.amounts.fix(upper)).sub(f.flow[e]))
}

// InsertEdges renumbers an optimum's edges for the next Repair, as if count new ones stood at this place.
func (a *Answer) InsertEdges(at, count int) {
	a.finisher.flow = slices.Insert(a.finisher.flow, at, make([]fixed, count)...)
}
