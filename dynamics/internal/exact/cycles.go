package exact

import (
	"context"
	"iter"
	"math"
	"slices"
)

// residual returns how much more can go along a at its present marginal length,
// and its reduced cost: by how much that length, with its slack, exceeds the drop of potential.
func (f *finisher) residual(a Arc) (room, reduced fixed) {
	e := a.Edge()
	along, length, twoWay := f.flow[e].negIf(a.backward()), f.lengths.fix(f.Length[e]), f.IsTwoWay(e)
	switch capacity := f.Capacity(a); {
	case twoWay && along.negative():
		room, length = along.neg(), length.neg()
	case capacity > math.MaxFloat64:
		room = unlimited
	case capacity == 0:
		room = along.neg()
	default:
		room = f.amounts.fix(capacity).sub(along)
	}
	if length = length.negIf(!twoWay && a.backward()); f.slack != nil {
		length = length.add(f.slack[e])
	}
	return room, length.sub(f.potential[f.From(a)]).add(f.potential[f.To(a)])
}

// violations returns the arcs of these edges with room whose reduced cost is negative, the worst first.
func (f *finisher) violations(edges iter.Seq[int]) []Arc {
	var found []Arc
	for e := range edges {
		for a := Arc(2 * e); a.Edge() == e; a++ {
			if room, reduced := f.residual(a); room.positive() && reduced.negative() {
				found = append(found, a)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Arc) int {
		_, x := f.residual(a)
		_, y := f.residual(b)
		return x.compare(y)
	})
	return found
}

// cancelCycles moves the potentials on one side of each violated arc until the arc
// is tight. Where that would move its other end too, it has found a negative
// cycle, and fills it. It returns such a cycle if it has no limit.
func (f *finisher) cancelCycles(ctx context.Context, edges iter.Seq[int]) ([]Arc, error) {
	ahead, behind := &f.searches[0], &f.searches[1]
	var cycle []Arc
	for _, a := range f.violations(edges) {
		for {
			room, reduced := f.residual(a)
			if !room.positive() || !reduced.negative() {
				break
			}
			ahead.start(f.To(a), false, reduced.neg())
			behind.start(f.From(a), true, reduced.neg())
			s, v, _, err := race(ctx, ahead, behind, func(*search, int32) bool { return false })
			if err != nil {
				return nil, err
			}
			if s.updatePotentials(v); v < 0 {
				break
			}
			if cycle = append(behind.path(ahead.path(cycle[:0], v), v), a); !f.augment(cycle, unlimited) {
				return cycle, nil
			}
		}
	}
	return nil, nil
}

// augment pushes as much as fits along a path, up to most. It reports whether an arc was the limit.
func (f *finisher) augment(path []Arc, most fixed) bool {
	room := unlimited
	for _, a := range path {
		left, _ := f.residual(a)
		room = room.min(left)
	}
	if amount := room.min(most); amount != unlimited {
		f.repairs++
		for _, a := range path {
			f.push(a, amount)
		}
	}
	return room != unlimited && !most.less(room)
}
