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
	for err == nil && !m.Settled() {
		err = m.Step(ctx)
	}
	result := &Result{Method: m.settings.Method, State: *m.State()}
	switch {
	case err != nil:
		result.Unfinished = true
	case m.settings.Raw():
		result.Unfinished = !m.settings.bounded() && !m.Converged()
	case newGauge(m.sys, m.settings.Tol).certify(&result.State, m.answer()):
		result.Status = Optimal
	default:
		result.Unfinished = true
	}
	return result, err
}

// answer returns the flow that the mold proposes. The directed dynamics keeps
// its thickness positive, but not its current.
func (m *Mold) answer() []float64 {
	if m.sys.directed && m.settings.Method != Fast {
		return m.State().Thickness
	}
	return m.State().Flow
}
