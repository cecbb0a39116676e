package dynamics

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"
)

// euler is the paper's discrete dynamics, x ← (1−h)x + h|q|, or + hq.
type euler struct {
	*tissue
	extra *preconditioner // nil if the run has no extra column
	steps int
}

// explicitPatience is how many steps Euler and the Runge–Kutta pair may take
// without halving the gap. They need about opt/(hΦ), however small the problem.
const explicitPatience = 100_000

func newEuler(ctx context.Context, sys *system, settings *Settings) (*euler, error) {
	t, err := newTissue(ctx, sys, settings)
	if err != nil {
		return nil, err
	}
	t.patience = explicitPatience
	e := &euler{tissue: t}
	wanted := settings.Precondition == On ||
		settings.Precondition == Automatic && sys.directed && !settings.fixedStep() && !settings.variant() && t.residual(t.x) > exactly
	if wanted && maxAbs(sys.b) > 0 {
		e.extra = newPreconditioner(sys, t.x)
	}
	return e, e.evaluate(ctx)
}

func (e *euler) evaluate(ctx context.Context) error {
	if err := e.conduct(ctx); err != nil {
		return err
	}
	if e.extra != nil {
		e.extra.divert(e.q, e.p, e.b)
	}
	if err := e.respond(); err != nil {
		return err
	}
	e.takeStock()
	return nil
}

func (e *euler) report(s *State) {
	e.tissue.report(s)
	if s.Preconditioner = 0; e.extra != nil {
		s.Preconditioner = e.extra.x
	}
}

func (e *euler) step(ctx context.Context, maxStep float64) (float64, error) {
	h, err := e.advance(ctx, maxStep)
	if long, ok := errors.AsType[*tooLong](err); ok {
		return 0, e.advise(ctx, long)
	}
	return h, err
}

func (e *euler) advance(ctx context.Context, maxStep float64) (float64, error) {
	h, err := e.stepSize(maxStep)
	if err != nil {
		return 0, err
	}
	floats.AddScaled(e.x, h, e.growth)
	if e.extra != nil {
		e.extra.grow(h)
	}
	e.applyFloor()
	e.steps++
	return h, e.evaluate(ctx)
}

func (e *euler) stepSize(maxStep float64) (float64, error) {
	zeroing := math.Inf(1) // the step that would take a thickness to zero
	for j, growth := range e.growth {
		if growth < 0 && !e.atFloor(j) {
			zeroing = min(zeroing, e.x[j]/-growth)
		}
	}
	if !e.settings.fixedStep() {
		h := min(0.5, zeroing/2, maxStep)
		if e.settings.Reactivity != nil {
			h = min(h, 0.5/maxAbs(e.settings.Reactivity))
		}
		return h, nil
	}
	h := e.settings.Step
	if e.settings.Schedule != nil {
		if h = e.settings.Schedule(e.steps); !(h > 0 && h <= 1) {
			return 0, settingsErrorf("Schedule", "it gives %v for step %d, which is not between 0 and 1", h, e.steps+1)
		}
	}
	e.patience = int(min(max(explicitPatience, 1e4/h), 100*explicitPatience))
	if h = min(h, maxStep); h > zeroing*(1+exactly) {
		return 0, &tooLong{h: h, zeroing: zeroing, step: e.steps + 1}
	}
	return h, nil
}

// tooLong is a step that would make a thickness negative.
type tooLong struct {
	h, zeroing float64
	step       int
}

func (t *tooLong) Error() string {
	return fmt.Sprintf("%v would make a thickness negative in step %d", t.h, t.step)
}

// advise names a step size that works. One that is short enough now may fail
// later, so it tries each from the start, for as much work as takes a moment.
func (e *euler) advise(ctx context.Context, long *tooLong) error {
	const mostTries, horizon = 12, 20.0
	work := 2e7 / float64(e.m+50)
	trial, failure := *e.settings, long
	trial.Schedule = nil
	for range mostTries {
		trial.Step, _ = strconv.ParseFloat(strconv.FormatFloat(failure.zeroing/2, 'e', 0, 64), 64)
		if !(trial.Step > 0) {
			break
		}
		steps := max(horizon, trial.Until, long.h*float64(long.step)) / trial.Step
		if trial.Steps > 0 {
			steps = float64(trial.Steps)
		} else if trial.Until > 0 {
			steps = trial.Until / trial.Step
		}
		run, err := newEuler(ctx, e.system, &trial)
		for ; err == nil && float64(run.steps) < steps && work > 0; work-- {
			_, err = run.advance(ctx, math.Inf(1))
		}
		switch {
		case errors.As(err, &failure):
		case err != nil:
			return err
		case float64(run.steps) < steps:
			return settingsErrorf("Step", "%v; %v works for at least %d steps, and leaving the size unset always does", long, trial.Step, run.steps)
		default:
			return settingsErrorf("Step", "%v; %v works, and so does leaving the size unset", long, trial.Step)
		}
	}
	return settingsErrorf("Step", "%v, and sizes down to %v fail too; leave the size unset, or add the preconditioning column", long, trial.Step)
}
