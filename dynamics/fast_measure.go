package dynamics

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/parallel"
)

// measures sum up an iterate.
type measures struct {
	cost            float64   // cᵀx
	complementarity float64   // xᵀz
	mass            float64   // dᵀx
	limitCost       float64   // uᵀmax(Aᵀp − c, 0)
	excess          float64   // the most by which Aᵀp exceeds c where there is no limit
	excessCost      float64   // what such excesses add to bᵀp
	overshoot       overshoot // of the step that led to it

	dualValue float64 // bᵀp − limitCost, which bounds the cost if there is no excess
	gap       float64 // xᵀz, relative
	residual  float64 // ‖b − Ax‖∞, relative
	distance  float64 // the largest of the relative gap and residuals
}

// measure brings all that follows from the iterate up to date. First it has move change each
// range of columns, which is then still in the cache.
func (f *fast) measure(move func(lo, hi int) overshoot) {
	g, form, at := f.gauge, f.form, &f.iterate
	sparse.MulTOn(f.settings.Threads, g.a, f.newton.drop, at.p)
	m := parallel.Reduce(f.settings.Threads, g.m, func(lo, hi int) measures {
		over := move(lo, hi)
		m := f.measureColumns(lo, hi)
		m.overshoot = over
		return m
	}, func(a, b measures) measures {
		return measures{
			cost: a.cost + b.cost, complementarity: a.complementarity + b.complementarity, mass: a.mass + b.mass,
			limitCost: a.limitCost + b.limitCost, excess: max(a.excess, b.excess), excessCost: a.excessCost + b.excessCost,
			overshoot: overshoot{a.overshoot.pairs + b.overshoot.pairs, a.overshoot.depth + b.overshoot.depth},
		}
	})
	f.sums.Mul(g.a, f.newton.residual, at.flow)
	floats.SubTo(f.newton.residual, form.b, f.newton.residual)

	m.cost += form.offsetCost
	m.dualValue = floats.Dot(form.b, at.p) - m.limitCost + form.offsetCost
	m.gap = g.gap(m.cost, m.cost-m.complementarity)
	m.residual = maxAbs(f.newton.residual) / g.supplyScale
	m.distance = max(g.gap(m.cost, m.dualValue), g.gap(m.cost, m.cost-m.complementarity-m.excessCost), m.residual, m.excess/form.lengthScale)
	f.measures = m
}

func (f *fast) noteProgress() {
	form, m := f.form, &f.measures
	// Far from the optimum the gap is near 1 however fast it closes, so watch its absolute size.
	f.stagnation.note(m.distance,
		[3]float64{m.complementarity, m.residual, m.excess},
		[3]float64{m.gap, m.residual, m.excess / form.lengthScale})
}

// measureColumns also sets the iterate's flow.
func (f *fast) measureColumns(lo, hi int) measures {
	var cost, complementarity, mass, limitCost, worst, excessCost float64
	drop, flow, natural := f.newton.drop, f.iterate.flow, f.form.natural
	clear(flow[lo:hi])
	tubes, limits := f.form.part(lo, hi)
	at, slack := f.iterate.part(f.form, lo, hi)
	at = at[:len(tubes)]
	for k, t := range tubes {
		v := at[k]
		flow[t.column] += float64(t.sign) * v.x
		cost += t.c * v.x
		complementarity += v.x * v.z
		mass += t.metric(natural) * v.x
		excess := float64(t.sign)*drop[t.column] - t.c
		if limited(limits, k) {
			s, l := slack[k], limits[k]
			complementarity += s.x * s.z
			mass += l.d * s.x
			limitCost += l.u * max(excess, 0)
		} else if excess > 0 {
			worst, excessCost = max(worst, excess), excessCost+excess*v.x
		}
	}
	return measures{cost: cost, complementarity: complementarity, mass: mass, limitCost: limitCost, excess: worst, excessCost: excessCost}
}

// stagnation counts the steps since one of the three errors last fell clearly:
// the complementarity, the primal residual or the dual one.
type stagnation struct {
	best [3]float64
	idle int
}

func newStagnation() stagnation { return stagnation{best: [3]float64{inf, inf, inf}} }

func (s *stagnation) note(distance float64, absolute, relative [3]float64) {
	s.idle++
	negligible := max(1e-4*min(distance, 1), epsilon) // beside the other errors, so its fall is no progress
	for k, size := range absolute {
		if size < 0.9*s.best[k] && relative[k] > negligible {
			s.best[k], s.idle = size, 0
		}
	}
}

func (f *fast) progress() progress {
	switch {
	case f.measures.distance <= f.gauge.tol/2: // with room for the certificate to measure in its own way
		return settled
	case f.stalled():
		return stalled
	}
	return moving
}

func (f *fast) stalled() bool {
	// A general program may creep for long, when its optimum lies far along a faint slope.
	patience := 30 // steps
	if f.gauge.isNetwork() {
		patience = 15
	}
	return f.stagnation.idle >= patience || f.spent() || f.diverged()
}

// diverged reports that the thickness has left the problem's numbers far behind, as
// it does if the problem is unbounded. More steps would overflow.
func (f *fast) diverged() bool { return f.measures.mass > 1e30*f.initial.mass }

// spent reports that xᵀz has vanished, so that only rounding keeps the distance
// up. More steps would lose what has been reached.
func (f *fast) spent() bool {
	m := &f.measures
	return m.complementarity <= max(1e-4*f.gauge.tol, epsilon)*max(math.Abs(m.cost), f.gauge.costScale) && m.distance < 1e-3
}
