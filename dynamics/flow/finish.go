package flow

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/internal/exact"
)

// finishableGap is the widest gap from which a mold that makes no more progress
// is finished. From farther off, the finish would be doing the mold's work.
const finishableGap = 1e-3

// repairBudget is how many times over a repair may search the network. Beyond that the mold is faster.
const repairBudget = 16

// releasedColumns is the size from which fresh memory takes longer to get than a collection.
const releasedColumns = 1 << 17

// Finish returns the proven answer, or the last state if the settings are Raw.
// It steps the mold until it settles, and makes its state exact. Where ODE or
// Euler comes to rest too far from the optimum, Fast takes over, and the result says so.
//
// After edits to a finished mold that has not been stepped since, it first tries
// to repair the last optimum, which takes no step. The mold can still be edited
// and stepped afterwards.
func (m *Mold) Finish(ctx context.Context) (*Result, error) {
	if m.pose(); m.answer == nil && m.obstacle == nil && m.optimum != nil {
		if result, err := m.repair(ctx); result != nil {
			return result, err
		}
	}
	if m.answer == nil {
		answer, err := m.run(ctx)
		if err != nil && m.engine == nil && ctx.Err() == nil {
			return nil, err
		}
		if err != nil || answer == nil && m.settings.Raw() {
			return m.stopped(err), err
		}
		m.answer, m.gap = answer, m.current().Gap
	}
	result := m.accept()
	if result.Status == dynamics.Stopped && result.Method != dynamics.Fast {
		fast := &Mold{net: m.net, in: m.in, settings: dynamics.Settings{Threads: m.settings.Threads, Seed: m.settings.Seed}}
		return fast.Finish(ctx)
	}
	return result, nil
}

// stopped returns a copy of the present state, with the error that ended the run, if one did.
func (m *Mold) stopped(err error) *Result {
	result := m.Stop()
	if result.State = *result.Clone(); result.Unfinished {
		result.Reason = "the mold made no more progress"
		if err != nil {
			result.Reason = err.Error()
		}
	}
	return result
}

// accept checks m.answer, and keeps it only if it holds.
func (m *Mold) accept() *Result {
	result := m.result(m.answer)
	switch {
	case result.Status == dynamics.Optimal:
		m.optimum = m.answer
	case result.Status != dynamics.Stopped:
	case m.answer == nil:
		result = m.stopped(fmt.Errorf("the mold made no more progress, at a gap of %.2g and a residual of %.2g", result.Gap, result.Residual))
	default:
		m.answer = nil
		result = m.stopped(errors.New("the answer fails its check: the numbers span too many decades, or their sum overflows"))
	}
	result.MoldGap = m.gap
	return result
}

// run settles and finishes the mold until the answer is one to the instance
// itself. It returns nil if the mold ends too far from any, or is to be left as it is.
func (m *Mold) run(ctx context.Context) (*exact.Answer, error) {
	for {
		if !m.blocked() && m.engine == nil {
			if err := m.start(ctx); err != nil {
				return nil, err
			}
		}
		for !m.Settled() {
			if err := m.Step(ctx); err != nil {
				return nil, err
			}
		}
		if m.obstacle != nil {
			return withFeasibleFlow(ctx, &m.in.Problem, m.obstacle, nil)
		}
		if m.settings.Raw() {
			return nil, nil
		}
		state, converged := m.current(), m.engine.Converged()
		if m.single && len(m.running.columns.Length) >= releasedColumns {
			m.release()
		}
		answer, err := m.in.finish(ctx, m.reduction.relaxed, state, converged)
		if err != nil || !m.tighten(answer) {
			return answer, err
		}
	}
}

// release lets the finish have the engine's memory. A tighter reduction starts cold in any case.
func (m *Mold) release() {
	m.earlier = dynamics.State{Steps: m.state.Steps, Factorizations: m.state.Factorizations}
	m.engine = nil
	runtime.GC()
}

// tighten moves to the next reduction to try, unless the answer, which may be nil, is the last word.
func (m *Mold) tighten(answer *exact.Answer) bool {
	p, next := &m.in.Problem, m.reduced().relaxation
	if answer != nil {
		next = next.tightened(p, answer)
	} else if m.Method() == dynamics.Fast {
		next = next.afterStall(p)
	}
	if next == m.reduction.relaxation {
		if answer == nil || !m.in.raiseReward(answer) {
			return false
		}
		next = next.withSpread(p, next.spread)
	}
	m.reduction = newReduction(m.in, next, !m.everyEdge)
	m.reduction.cold = true
	return true
}

// repair mends the last optimum. It returns no result if the mold must run.
func (m *Mold) repair(ctx context.Context) (*Result, error) {
	if m.in.question.HasEnds() && m.blocked() { // the presolve words its evidence best
		return nil, nil
	}
	p := &m.in.Problem
	relax, budget := newRelaxation(p, false), repairBudget*2*len(p.Tail)
	for {
		answer, err := exact.Repair(ctx, relax.apply(p), m.optimum, budget)
		if err == nil {
			answer, err = withFeasibleFlow(ctx, p, answer, m.current().Flow)
		}
		if errors.Is(err, exact.ErrBudget) {
			return nil, nil
		} else if err != nil {
			return m.stopped(err), err
		}
		if next := relax.tightened(p, answer); next != relax {
			relax = next
			continue
		}
		if m.in.raiseReward(answer) {
			relax, m.reduction = relax.withSpread(p, relax.spread), nil
			continue
		}
		if answer.Cut == nil && answer.Cycle == nil {
			return m.acceptRepaired(answer), nil
		}
		m.answer = answer
		if result := m.accept(); result.Status != dynamics.Stopped {
			return result, nil
		}
		return nil, nil
	}
}

// acceptRepaired makes a repaired optimum the mold's state, or returns nil if it fails its check.
func (m *Mold) acceptRepaired(answer *exact.Answer) *Result {
	was := *m.current()
	m.state.Thickness, m.state.Flow, m.state.Potential = make([]float64, len(answer.Flow)), answer.Flow, slices.Clone(answer.Potential)
	for e, f := range answer.Flow {
		m.state.Thickness[e] = math.Abs(f)
	}
	wasAhead := m.ahead
	m.answer, m.ahead = answer, true
	result := m.accept()
	if result.Status != dynamics.Optimal {
		m.state, m.ahead = was, wasAhead || m.settings.Method != dynamics.Fast
		return nil
	}
	reward := m.in.reward(answer.Flow)
	m.state.Cost, m.state.Bound, m.state.Gap, m.state.Residual = result.Cost-reward, result.Bound-reward, result.Gap, 0
	return result
}

// finish makes the mold's state on p exact. It returns nil if the mold is too far from any answer.
func (in *instance) finish(ctx context.Context, p *exact.Problem, s *dynamics.State, converged bool) (*exact.Answer, error) {
	if !converged && !nearlyOptimal(p, s) {
		return diagnose(ctx, p, s)
	}
	guess := exact.Guess{Flow: s.Flow, Potential: s.Potential, Thickness: s.Thickness}
	if in.question.IsPath() {
		// All tied paths are as good as one, and one is far less to purify.
		guess.Flow = in.unitFlow(in.follow(s.Flow))
	}
	answer, err := exact.Finish(ctx, p, guess)
	if err != nil {
		return nil, err
	}
	return withFeasibleFlow(ctx, p, answer, nil)
}

// nearlyOptimal measures the residual against the flows too, since a cycle of
// negative length may carry so much that the supplies are lost in its rounding.
func nearlyOptimal(p *exact.Problem, s *dynamics.State) bool {
	residual := s.Residual
	if supply, flow := floats.Norm(p.Supply, math.Inf(1)), floats.Norm(s.Flow, math.Inf(1)); supply > 0 && flow > supply {
		residual *= supply / flow
	}
	return s.Gap <= finishableGap && residual <= finishableGap
}
