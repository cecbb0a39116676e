package dynamics

// fullSteps steer the steps that fast takes where its solves are iterative, so that a second
// solve costs as much as the first. Such a step has no predictor, and does not stop at the
// boundary. The few pairs that it takes too near or across are moved back one by
// one, and the next step makes up for the residual that this leaves.
type fullSteps struct {
	sigma    float64 // the next step's centering parameter; 0 once the steps are Mehrotra's
	setbacks int     // steps that overshot by far
	taken    bool    // the iterate comes from such steps
}

// calmSigma is about the least that most steps bear. This and the constants
// below were tuned for the fewest steps and iterations on random networks of ten kinds.
const calmSigma = 0.3

// takesFullSteps is false where the start comes from an earlier run, and so is far from centered.
func (f *fast) takesFullSteps() bool {
	return f.anchor >= 0 && f.solver.iterative() && f.weights == nil && !f.warm
}

func (s *fullSteps) active() bool { return s.sigma > 0 }

// fullLengths are 1 unless a variable would fall by many times its size.
func (r ratioTest) fullLengths() stepLengths { return r.lengths(8) }

// adapt aims the next full step nearer, the deeper the last one overshot. Mehrotra's steps take
// over where that does not help. They leave no residual of their own, so they also take
// the last digits, and start sooner if a drop still exceeds its length by much.
func (f *fast) adapt(test ratioTest) {
	const (
		fewPairs     = 100 // a mean of fewer says little
		tooDeep      = 1.5
		mostSetbacks = 2
		lastDigits   = 1e-5
	)
	s, m := &f.full, &f.measures
	depth := m.overshoot.depth / (m.overshoot.pairs + fewPairs)
	if depth > tooDeep {
		s.setbacks++
	}
	straight := max(test.xFall, test.zFall) < 1.5 && m.residual < m.gap/3
	switch s.taken = true; {
	case s.setbacks == mostSetbacks || m.gap < max(lastDigits, m.excess/f.form.lengthScale/100):
		s.sigma = 0
	case straight:
		s.sigma = max(0.4*min(s.sigma, calmSigma), 0.01)
	default:
		s.sigma = min(calmSigma+depth/2, 0.9)
	}
}

// An overshoot sums up the pairs that a step took across the boundary.
type overshoot struct {
	pairs float64
	depth float64 // how far below 0 they went, each as a share of where it was
}

// moveFully moves the pairs of some columns, and keeps each product x∘z above half of what it aimed at.
func (f *fast) moveFully(lo, hi int, by stepLengths, goal target) (over overshoot) {
	tubes, limits := f.form.part(lo, hi)
	at, slack := f.iterate.part(f.form, lo, hi)
	moves, slackMoves := f.direction.part(f.form, lo, hi)
	at, moves = at[:len(tubes)], moves[:len(tubes)]
	share, natural := min(by.primal, by.dual), f.form.natural
	stay, reach := (1-share)/2, share/2
	for k, t := range tubes {
		v := at[k]
		next, least := by.after(v, moves[k]), stay*v.x*v.z+reach*goal.product(t.metric(natural)*v.x, 1)
		if !limited(limits, k) {
			if !next.above(least) {
				over.note(v, next)
				next = next.recentered(v, least, inf)
			}
			at[k] = next
			continue
		}
		s := slack[k]
		nextSlack, leastSlack := by.after(s, slackMoves[k]), stay*s.x*s.z+reach*goal.product(limits[k].d*s.x, 1)
		if !next.above(least) || !nextSlack.above(leastSlack) {
			over.note(v, next)
			if over.note(s, nextSlack); v.x <= s.x {
				next, nextSlack = recenterLimited(v, next, least, s, nextSlack, leastSlack)
			} else {
				nextSlack, next = recenterLimited(s, nextSlack, leastSlack, v, next, least)
			}
		}
		at[k], slack[k] = next, nextSlack
	}
	return over
}

func (v pair) above(least float64) bool { return v.x > 0 && v.x*v.z >= least }

func (o *overshoot) note(was, is pair) {
	if is.x < 0 || is.z < 0 {
		o.pairs, o.depth = o.pairs+1, o.depth-min(is.x/was.x, is.z/was.z)
	}
}

// recentered raises whichever of x and z fell by the larger factor, until their product is least.
// So a withering tube keeps its new reduced cost, and a growing one its new flow, up to most.
func (v pair) recentered(was pair, least, most float64) pair {
	if v.x*was.z < v.z*was.x {
		v.x = max(v.x, least/v.z)
	}
	v.x = min(v.x, most)
	return pair{v.x, max(v.z, least/v.x)}
}

// recenterLimited is recentered for a tube and its slack, of which the thinner comes first.
func recenterLimited(thinWas, thin pair, thinLeast float64, thickWas, thick pair, thickLeast float64) (pair, pair) {
	thin = thin.recentered(thinWas, thinLeast, thinWas.x+0.9*thickWas.x)
	thick.x = thickWas.x - (thin.x - thinWas.x)
	return thin, pair{thick.x, max(thick.z, thickLeast/thick.x)}
}
