package transport

import (
	"context"
	"math"
	"slices"
)

const (
	livingShare = 0.02 // from which a route is sure to stay alive
	backOff     = 16   // a round starts from so many times the gap, where its steps are long
	roundShrink = 0.01 // what a round makes of the gap, at most
)

// sprouts are the routes that each place gets, by round. A level that needs more than
// three rounds is finding chains of routes link by link, and a wider choice shortens that.
var sprouts = [...]int{8, 6, 6, 12}

// A course follows the gap of one level from round to round. Gaps are for a unit of mass,
// and are judged by the one with which the level began. That is the scale on which
// neighbouring routes differ, about which the cost says little.
type course struct {
	last  bool // the level is the problem itself
	round int

	gap, least float64 // now, and when it last halved
	worst      float64 // the largest of any one source
	idle       int     // rounds since then
	goal, aim  float64 // the gap at which to stop, before and after Tol has its say

	final bool // the mold has run to the end on these routes
	done  bool // the gap is small enough

	detour  float64 // the length of each edge at the hub
	strayed float64 // the cost of the detours in use
}

// grow lets routes sprout and wither on a level, and the mold settle on them, until
// the gap over all pairs is small. It returns a result only if that is Infeasible.
func (r *run) grow(ctx context.Context, l *level, last bool) (blocked *Result, err error) {
	l.steiner = newSteiner(l)
	c := course{last: last, least: math.Inf(1)}
	for ; ; c.round++ {
		best, err := l.survey(ctx, r.settings.Threads, sprouts[min(c.round, len(sprouts)-1)], func() bool {
			r.assess(l, &c)
			return c.over()
		})
		if err != nil || c.over() {
			return nil, err
		}
		best, l.shortcuts = append(best, l.shortcuts...), nil
		// A run that makes no progress keeps its routes, so that it cannot go in circles.
		added := l.sprout(func(rt *route) bool { return c.round == 0 || c.idle > 1 || r.survives(l, rt, livingShare) }, best)

		gap := max(c.gap, c.aim)
		target := max(gap*min(roundShrink, gap/l.scale), c.aim/10)
		// Once few routes sprout the mold runs to the end, since a new start so late takes many short steps.
		if c.final = last && c.round > 0 && float64(added) < 0.15*float64(l.count(sources)+l.count(sinks)); c.final {
			target = c.aim / 4
		}
		// A few places far from settled would cut every step short, however small the mean gap is.
		start := max(gap, min(max(backOff*gap, c.worst/10), 2*l.scale))
		if c.strayed, err = r.settle(ctx, l, start, target, c.detour); err != nil {
			return nil, err
		}
		if c.strayed == 0 || !last {
			continue
		}
		if c.detour *= 8; r.forbidden {
			if blocked, err := r.obstacle(ctx, l, l.potential); blocked != nil || err != nil {
				return blocked, err
			}
		}
	}
}

// assess measures a level whose potentials are feasible for all pairs.
func (r *run) assess(l *level, c *course) {
	cost, gap, own := l.measure()
	c.gap, c.worst = gap+c.strayed/l.total, slices.Max(own)
	moved := 1 - l.surplus/l.total
	if c.round == 0 {
		typical := l.typicalCost()
		c.gap = max(c.gap, 1e-6*typical) // where all routes tie
		l.scale, l.noise, c.detour, c.goal = c.gap, 256*epsilon*typical, 100*c.gap, 0.05*c.gap*moved
		if c.last { // the more places, the nearer the nearest tie that the mold must tell apart, and far clusters inflate the first gap
			c.goal = 1e-3 * min(c.gap, 4*middle(own), typical) * moved / float64(l.count(sources)+l.count(sinks))
		}
	}
	if c.aim = c.goal; c.last {
		size := max(math.Abs(cost)/l.total, l.scale*moved)
		r.last, r.state.Cost, r.state.Bound, r.state.Gap = l, cost, l.bound(), c.gap/size
		c.aim = min(c.goal, r.settings.Tol*size)
	}
	c.aim = max(c.aim, l.noise)
	if c.idle++; c.gap < c.least/2 {
		c.least, c.idle = c.gap, 0
	}
	c.done = c.round > 0 && c.strayed == 0 && c.gap <= c.aim
	if c.final && c.strayed == 0 && r.state.Gap <= r.settings.Tol { // a few routes that are still absent are for the finish to add
		unsettled := slices.DeleteFunc(own, func(gap float64) bool { return gap <= 100*c.aim })
		// The finish's searches grow much faster with the size than a round does.
		const small = 1 << 15
		c.done = c.done || len(unsettled) == 0 || l.count(sources) <= small && len(unsettled) <= l.count(sources)/500
	}
}

func (c *course) over() bool {
	const coarseRounds, patience = 4, 8
	return c.done || !c.last && c.round == coarseRounds || c.idle >= patience
}

// bound returns the value of the dual program. It bounds the cost if no reduced cost is negative.
func (l *level) bound() (sum float64) {
	for side, potential := range l.potential {
		for i, w := range potential {
			sum += w * l.mass(side, int32(i))
		}
	}
	return sum
}
