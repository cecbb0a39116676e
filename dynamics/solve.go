package dynamics

import "context"

// Solve runs the mold until it can prove an answer, or has to stop. If ctx ends
// or the observer fails, it returns the state so far together with the error.
func Solve(ctx context.Context, p Problem, settings *Settings) (*Result, error) {
	m, err := newMold(p, settings)
	if err != nil {
		return nil, err
	}
	if err = m.wake(ctx); err != nil && ctx.Err() == nil {
		return nil, err
	}
	if err == nil {
		err = m.observe()
	}
	q := inquiry{Mold: m}
	switch {
	case err != nil:
	case m.settings.Raw():
		err = m.settle(ctx)
	case m.settings.Method == Fast:
		err = q.runFast(ctx)
	default:
		err = q.runSlow(ctx)
	}
	result := q.result()
	asked := m.settings.Raw() && (m.settings.bounded() || m.Converged())
	result.Unfinished = result.Status == Stopped && (err != nil || !asked)
	return result, err
}

func (m *Mold) settle(ctx context.Context) (err error) {
	for err == nil && !m.Settled() {
		err = m.Step(ctx)
	}
	return err
}

// An inquiry is a mold's run together with the evidence that it has turned up.
type inquiry struct {
	*Mold
	optimum                       *candidate // within the tolerance
	feasible                      []float64
	farkas, descent               []float64
	soughtFeasible, soughtDescent bool // these phases have run
	extra                         int  // factorizations of the other phases
}

// runSlow waits for Euler or ODE to settle.
func (q *inquiry) runSlow(ctx context.Context) error {
	if err := q.settle(ctx); err != nil {
		return err
	}
	// The directed dynamics keeps its thickness positive, but not its current.
	f := q.State().Flow
	if q.sys.directed {
		f = q.State().Thickness
	}
	if q.optimum = newGauge(q.sys, q.settings.Tol).certify(f, q.State().Potential); q.optimum != nil {
		return nil
	}
	return q.seekFeasible(ctx)
}

func (q *inquiry) result() *Result {
	r := &Result{Method: q.settings.Method, State: *q.State()}
	r.Factorizations += q.extra
	switch {
	case q.farkas != nil:
		r.Status, r.Ray = Infeasible, q.farkas
	case q.descent != nil && q.feasible != nil:
		r.Status, r.Ray, r.Flow = Unbounded, q.descent, q.feasible
		m := q.sys.checker(q.settings.Tol).Measure(r.Flow, r.Potential)
		r.Cost, r.Bound, r.Residual = m.Cost, -inf, m.Residual
	case q.optimum != nil:
		best := q.optimum
		r.Status, r.Flow, r.Potential = Optimal, best.flow, best.potential
		r.Cost, r.Bound, r.Residual, r.Gap = best.Cost, min(best.Bound, best.Cost), best.Residual, best.Gap
	}
	return r
}
