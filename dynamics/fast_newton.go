package dynamics

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/electrical"
	"github.com/physarum/physarum/internal/parallel"
)

// A newtonSystem holds the linearization at the iterate. With a slack s and its reduced cost v, it is
//
//	A dx = r_p,   Aᵀdp + dz − dv = r_d,   dx + ds = 0,   z∘dx + x∘dz = r_c,   v∘ds + s∘dv = r_s.
//
// It is solved in two parts. Aiming meets all but the first equation, tube by
// tube, with dp as it is. Balancing then adds the electrical flow that meets the first.
type newtonSystem struct {
	residual []float64 // r_p = b − Ax
	drop     []float64 // Aᵀp
	w        []float64 // the conductances, by column

	miss       []float64 // r_p − A dx
	lift       []float64 // a change of dp
	dropChange []float64 // Aᵀlift
}

func newNewtonSystem(rows, columns int) newtonSystem {
	return newtonSystem{
		residual: make([]float64, rows), miss: make([]float64, rows), lift: make([]float64, rows),
		drop: make([]float64, columns), w: make([]float64, columns), dropChange: make([]float64, columns),
	}
}

// linearize sets the conductances, and aims the direction at h = ∞. With r = c − Aᵀp,
//
//	W = (z/x + v/s)⁻¹,   dx = −W r,   dv = −v − v∘W r/s,   dz = r − z + v + dv.
//
// It returns dᵀx⁰, where x⁰ lets thin tubes regrow to the mean, or NaN if W is not finite.
func (f *fast) linearize(lo, hi int, mean float64) (regrownMass float64) {
	drop, w, flow, natural := f.newton.drop, f.newton.w, f.direction.flow, f.form.natural
	w, flow = w[:len(drop)], flow[:len(drop)]
	clear(w[lo:hi])
	clear(flow[lo:hi])
	tubes, limits := f.form.part(lo, hi)
	at, slack := f.iterate.part(f.form, lo, hi)
	moves, slackMoves := f.direction.part(f.form, lo, hi)
	at, moves = at[:len(tubes)], moves[:len(tubes)]
	total, weights, first := 0.0, f.weights, int(f.form.first[lo])
	for k, t := range tubes {
		v, r := at[k], t.c-float64(t.sign)*drop[t.column]
		conductance, dz, mass := 0.0, r-v.z, max(t.metric(natural)*v.x, weights.of(first+k)*mean)
		if limited(limits, k) {
			s := slack[k]
			scale := v.x / (v.z*s.x + s.z*v.x)
			conductance, dz, mass = scale*s.x, dz-scale*s.z*r, mass+max(limits[k].d*s.x, mean)
			slackMoves[k] = pair{conductance * r, -s.z - scale*s.z*r}
		} else {
			conductance = v.x / v.z
		}
		moves[k] = pair{-conductance * r, dz}
		w[t.column] += conductance
		flow[t.column] -= float64(t.sign) * conductance * r
		total, regrownMass = total+conductance, regrownMass+mass
	}
	if !(total < math.MaxFloat64) {
		return math.NaN()
	}
	return regrownMass
}

// freeMove solves the system of a tube t without a limit, for dp = 0.
func freeMove(t pair, rd, rc float64) pair { return pair{(rc - t.x*rd) / t.z, rd} }

// limitedMove solves the system of a tube t and its slack s, for dp = 0. The slack moves by −dx and dv.
func limitedMove(t, s pair, rd, rc, rs float64) (dx, dv float64) {
	scale := 1 / (t.z*s.x + s.z*t.x)
	rc -= t.x * rd
	return scale*s.x*rc - scale*t.x*rs, scale*t.z*rs + scale*s.z*rc // in this order, lengths of 1e300 do not overflow
}

// aimCorrector adds to the predictor, on some columns, what it lacks of the direction towards goal:
//
//	r_d = d/h,   r_c = d∘x⁰/h − dx∘dz
func (f *fast) aimCorrector(lo, hi int, goal target) {
	flow, natural, weights, first := f.direction.flow, f.form.natural, f.weights, int(f.form.first[lo])
	clear(flow[lo:hi])
	tubes, limits := f.form.part(lo, hi)
	at, slack := f.iterate.part(f.form, lo, hi)
	moves, slackMoves := f.direction.part(f.form, lo, hi)
	at, moves = at[:len(tubes)], moves[:len(tubes)]
	for k, t := range tubes {
		v, move, d := at[k], moves[k], t.metric(natural)
		rc := goal.product(d*v.x, weights.of(first+k)) - goal.trust*move.x*move.z
		if limited(limits, k) {
			s, slackMove, slackMetric := slack[k], slackMoves[k], limits[k].d
			rd := goal.rate * (d - slackMetric)
			dx, dv := limitedMove(v, s, rd, rc, goal.product(slackMetric*s.x, 1)-goal.trust*slackMove.x*slackMove.z)
			move = pair{move.x + dx, move.z + rd + dv}
			slackMoves[k] = pair{-move.x, slackMove.z + dv}
		} else {
			more := freeMove(v, goal.rate*d, rc)
			move = pair{move.x + more.x, move.z + more.z}
		}
		moves[k] = move
		flow[t.column] += float64(t.sign) * move.x
	}
}

// balance adds to a direction the electrical flow that makes A dx the given residual, or 0 for nil:
//
//	A W Aᵀ lift = r_p − A dx
func (f *fast) balance(ctx context.Context, dir *point, residual []float64, within electrical.Accuracy) (ratioTest, error) {
	f.setMiss(dir, residual)
	return f.supplyMiss(ctx, dir, within)
}

func (f *fast) supplyMiss(ctx context.Context, dir *point, within electrical.Accuracy) (ratioTest, error) {
	n := &f.newton
	if err := f.solver.solveDrops(ctx, n.lift, n.dropChange, n.miss, within); err != nil {
		return ratioTest{}, err
	}
	floats.Add(dir.p, n.lift)
	return f.respond(dir), nil
}

// setMiss returns the largest magnitude of r_p − A dx.
func (f *fast) setMiss(dir *point, residual []float64) float64 {
	miss := f.newton.miss
	f.sums.Mul(f.gauge.a, miss, dir.flow)
	if residual == nil {
		floats.Scale(-1, miss)
	} else {
		floats.SubTo(miss, residual, miss)
	}
	return maxAbs(miss)
}

// accuracy is what a direction needs of an iterative solve. What the solve misses
// becomes residual, which must keep pace with the gap. An energy below the mean
// product μ = xz leaves each tube an error that is less than the tube itself.
func (f *fast) accuracy() electrical.Accuracy {
	m := &f.measures
	// The relative gap can stay near 1 for many steps, while xᵀz falls by decades.
	remaining := min(m.gap, math.Sqrt(m.complementarity/f.initial.complementarity))
	share := 0.5
	if f.full.active() {
		share = 2 // the recentering mends what this lets through
	} else if m.excess > max(m.gap, m.residual)*f.form.lengthScale {
		share = 1e-4 // an error as large as a thin tube's z leaves a drop that exceeds its length
	}
	return electrical.Accuracy{
		Energy:    share * f.weights.least() * m.complementarity / float64(f.form.pairs),
		Imbalance: f.gauge.supplyScale * max(0.3*m.residual, 0.1*remaining),
		Tol:       min(max(1e-3*m.distance, 1e-11), 1e-4),
	}
}

// refineNetwork corrects the direction where it misses A dx = r_p. Late in a run
// the rounding of Aᵀdp, times a huge conductance, is a flow that matters.
func (f *fast) refineNetwork(ctx context.Context, test ratioTest) (_ ratioTest, err error) {
	within := f.accuracy()
	allowed := f.gauge.supplyScale * max(f.gauge.tol/10, 1e-3*f.measures.distance)
	if f.solver.iterative() {
		allowed = max(allowed, 2*within.Imbalance)
	}
	within.Tol = 1e-3
	for round := 0; round < 3 && err == nil && f.setMiss(&f.direction, f.newton.residual) > allowed; round++ {
		test, err = f.supplyMiss(ctx, &f.direction, within)
	}
	return test, err
}

// respond adds to a direction what follows from dropChange, and tests the result:
//
//	dx += W Aᵀlift,   dz −= Aᵀlift
func (f *fast) respond(dir *point) ratioTest {
	change, flow := f.newton.dropChange, dir.flow
	return parallel.Reduce(f.settings.Threads, len(change), func(lo, hi int) (test ratioTest) {
		clear(flow[lo:hi])
		tubes, limits := f.form.part(lo, hi)
		at, slack := f.iterate.part(f.form, lo, hi)
		moves, slackMoves := dir.part(f.form, lo, hi)
		at, moves = at[:len(tubes)], moves[:len(tubes)]
		for k, t := range tubes {
			v, move, drop := at[k], moves[k], float64(t.sign)*change[t.column]
			if limited(limits, k) {
				s := slack[k]
				scale := v.x * drop / (v.z*s.x + s.z*v.x)
				move = pair{move.x + scale*s.x, move.z - drop + scale*s.z}
				slackMove := pair{-move.x, slackMoves[k].z + scale*s.z}
				slackMoves[k], test = slackMove, test.with(s, slackMove)
			} else {
				move = pair{move.x + v.x/v.z*drop, move.z - drop}
			}
			moves[k], test = move, test.with(v, move)
			flow[t.column] += float64(t.sign) * move.x
		}
		return test
	}, ratioTest.merge)
}
