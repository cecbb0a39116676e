package dynamics

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/parallel"
)

// fast integrates the directed dynamics x′ = (x/d)∘(Aᵀp − c) by backward Euler:
//
//	x∘z = d∘x⁰/h,   z = c + d/h − Aᵀp > 0,   Ax = b.
//
// The metric d = c gives the paper's dynamics, and d = 1 serves where lengths
// are not all positive or flows have limits. These are the equations of a
// weighted central path, so each step is one of Mehrotra's predictor-corrector
// iterations (1992), on one factorization, with h as long as the predictor allows.
// Where solves are iterative, most steps are fullSteps instead.
type fast struct {
	settings *Settings
	gauge    *gauge // of the scaled system
	scaling  scaling
	form     *standardForm
	solver   *solver
	sums     *sparse.NodeSums // nil unless A is a network's
	// anchor is a node that flow touches, held at potential 0 so that a common
	// offset does not round the drops away. It is −1 unless A is a network's.
	anchor int

	weights   weights
	iterate   point
	direction point
	corrector point // Gondzio's, where the run centers
	newton    newtonSystem
	full      fullSteps
	refiner   refiner // for matrices other than a network's

	measures   measures
	initial    measures // of the start, with every tube that has a limit filled in its mass
	stagnation stagnation
	last       stepLengths // of the last step; 0 if it failed
	ceiling    float64     // the most thickness that passes from one problem to the next
	warm       bool        // the run started from an earlier one
}

// newFast starts from warm, which may be nil.
func newFast(ctx context.Context, sys *system, settings *Settings, warm *warmStart) (*fast, error) {
	f := &fast{settings: settings, anchor: -1}
	f.scaling, f.gauge = newScaling(sys, settings.Tol)
	sys = f.gauge.system
	tubes, anyLimit := f.gauge.countTubes()
	if err := admitVectors(sys, tubes, anyLimit); err != nil {
		return nil, err
	}
	f.form = newStandardForm(f.gauge, tubes, anyLimit)
	f.iterate, f.direction, f.newton = f.form.newPoint(), f.form.newPoint(), newNewtonSystem(sys.n, sys.m)
	if sys.centers() {
		f.corrector = f.form.newPoint()
	}
	if network, ok := sys.a.(*sparse.Incidence); !ok {
		f.refiner = newRefiner(sys.n, sys.m)
	} else {
		f.sums = sparse.NewNodeSums(settings.Threads, sys.n, sys.m)
		if sys.n > 0 && !slices.Contains(network.Head, sparse.Ground) {
			f.anchor = floats.MinIdx(f.form.b)
		}
	}
	// The solver comes last, so that it knows how much memory is left.
	var err error
	if f.solver, err = warm.solverFor(ctx, sys.a, true, settings); err != nil {
		return nil, err
	}
	if err = f.start(ctx, warm); f.takesFullSteps() {
		f.full.sigma = calmSigma
	}
	return f, err
}

func (f *fast) linearSolver() *solver { return f.solver }

func (f *fast) step(ctx context.Context, _ float64) (h float64, err error) {
	goal, test, err := f.newtonDirection(ctx)
	if err != nil {
		return 0, err
	}
	if goal.rate > 0 && test.finite() {
		f.advance(test, goal)
		h = 1 / goal.rate
	} else {
		f.stagnation.idle++
		f.full.sigma = 0
	}
	return h, f.restartIfStalled(ctx)
}

// restartIfStalled keeps a warm start or full steps from losing what a plain run would find.
func (f *fast) restartIfStalled(ctx context.Context) error {
	const rounding = 1e-4 // a stall this near the end is not the fault of full steps
	if !f.warm && !(f.full.taken && f.measures.distance >= rounding) || f.progress() != stalled {
		return nil
	}
	f.full = fullSteps{}
	return f.start(ctx, nil)
}

// newtonDirection finds the step's target and the direction towards it. The
// target is zero where the iterate has no step left to take.
func (f *fast) newtonDirection(ctx context.Context) (goal target, test ratioTest, err error) {
	for again := true; again && err == nil; again, err = f.sharpen(ctx) {
		if f.form.pairs == 0 || f.spent() || f.diverged() {
			return target{}, test, nil
		}
		f.last = stepLengths{}
		mean := f.measures.mass / float64(f.form.pairs)
		regrownMass := parallel.Sum(f.settings.Threads, f.gauge.m, func(lo, hi int) float64 { return f.linearize(lo, hi, mean) })
		if math.IsNaN(regrownMass) {
			return target{}, test, nil
		}
		if err = f.solver.refresh(ctx, f.newton.w); err != nil {
			break
		}
		clear(f.direction.p)
		if f.full.active() {
			goal = target{rate: f.full.sigma * f.measures.complementarity / regrownMass, mean: mean}
		} else if test, err = f.predict(ctx); err == nil {
			goal = f.chooseTarget(test, mean, regrownMass)
		} else {
			break
		}
		if test, err = f.correct(ctx, goal); err != nil {
			break
		}
	}
	return goal, test, err
}

// A target is what a step aims at: x∘z = rate × max(d∘x, mean).
type target struct {
	rate  float64 // 1/h
	mean  float64 // of d∘x; thinner tubes regrow to it
	trust float64 // the share of the predictor's second-order term that the corrector takes
}

// product returns the target of x∘z for a pair whose d∘x is mass.
func (goal target) product(mass, weight float64) float64 {
	return goal.rate * max(mass, weight*goal.mean)
}

// predict completes the affine-scaling direction, which is that of h = ∞.
func (f *fast) predict(ctx context.Context) (ratioTest, error) {
	within := f.accuracy() // the corrector makes up for what this solve misses
	within.Energy, within.Imbalance, within.Tol = 4*within.Energy, inf, min(1e3*within.Tol, 1e-2)
	return f.balance(ctx, &f.direction, f.newton.residual, within)
}

// chooseTarget sets h so that xᵀz shrinks by Mehrotra's centering parameter,
//
//	σ = (xᵀz after the predictor / xᵀz)³.
func (f *fast) chooseTarget(predictor ratioTest, mean, regrownMass float64) target {
	now := f.measures.complementarity
	sigma := math.Pow(min(1, max(predictor.complementarityAfter(now)/now, 1e-4)), 3)
	return target{
		rate: sigma * now / regrownMass,
		mean: mean,
		// A predictor that the boundary cuts short says little about the curvature.
		trust: min(1, 3*math.Sqrt(predictor.reach())),
	}
}

// correct turns the predictor into the direction towards goal.
func (f *fast) correct(ctx context.Context, goal target) (ratioTest, error) {
	f.forColumns(func(lo, hi int) { f.aimCorrector(lo, hi, goal) })
	test, err := f.balance(ctx, &f.direction, f.newton.residual, f.accuracy())
	switch {
	case err != nil:
		return test, err
	case f.gauge.isNetwork():
		const shortReach = 0.3
		if f.gauge.centers() && !f.full.active() && test.reach() < shortReach {
			test, err = f.center(ctx, test, goal)
		}
		if err != nil || f.measures.distance >= 1e-3 {
			return test, err
		}
		return f.refineNetwork(ctx, test)
	}
	if test, err = f.refine(ctx, test); err != nil {
		return test, err
	}
	if test, err = f.center(ctx, test, goal); err != nil {
		return test, err
	}
	return f.refine(ctx, test)
}

// advance moves the iterate along the direction, and measures it.
func (f *fast) advance(test ratioTest, goal target) {
	p, by, full := f.iterate.p, test.lengths(0.99), f.full.active()
	if full {
		by = test.fullLengths()
	}
	floats.AddScaled(p, by.dual, f.direction.p)
	if f.anchor >= 0 {
		floats.AddConst(-p[f.anchor], p)
	}
	f.last = by
	f.measure(func(lo, hi int) overshoot {
		if full {
			return f.moveFully(lo, hi, by, goal)
		}
		at, slack := f.iterate.part(f.form, lo, hi)
		moves, slackMoves := f.direction.part(f.form, lo, hi)
		by.move(at, moves)
		by.move(slack, slackMoves)
		return overshoot{}
	})
	if f.noteProgress(); full {
		f.adapt(test)
	}
}

func (f *fast) forColumns(body func(lo, hi int)) { parallel.For(f.settings.Threads, f.gauge.m, body) }

// point returns the flow and the potentials of the given system, in space that the next call reuses.
func (f *fast) point() (flow, potential []float64) {
	flow, potential = f.newton.dropChange, f.newton.lift // idle between steps
	f.read(flow, potential)
	return flow, potential
}

// read copies the iterate out in the given system's terms.
func (f *fast) read(flow, potential []float64) {
	copy(flow, f.iterate.flow)
	if f.form.offset != nil {
		floats.Add(flow, f.form.offset)
	}
	copy(potential, f.iterate.p)
	f.scaling.unscale(flow, potential)
}

func (f *fast) report(s *State) {
	f.read(s.Flow, s.Potential)
	f.forColumns(func(lo, hi int) {
		clear(s.Thickness[lo:hi])
		for k, end := f.form.tubesOf(lo, hi); k < end; k++ {
			s.Thickness[f.form.tube[k].column] += f.iterate.tube[k].x
		}
	})
	f.scaling.unscale(s.Thickness, nil)
	for j, offset := range f.form.offset {
		if offset != 0 {
			s.Thickness[j] = math.Abs(s.Flow[j])
		}
	}
	given := f.scaling.given
	s.Cost, s.Energy = f.measures.cost, given.energy(s.Flow, s.Thickness)
	s.Residual, s.Bound = f.measures.residual, f.measures.dualValue
	// A network with limits needs a finer bound than the one at hand only where far limits widen the gap at the end.
	m := &f.measures
	widened := m.distance < 1e-4 && f.gauge.gap(m.cost, m.dualValue) > max(f.gauge.tol, 10*m.gap)
	if given.plain || !given.isNetwork() || m.excess > 0 || widened {
		s.Bound = given.provenBound(s.Flow, s.Potential)
	}
	s.Gap = f.gauge.gap(s.Cost, s.Bound)
}
