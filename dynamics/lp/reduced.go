package lp

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/lp/internal/presolve"
)

// runReduced solves a smaller program, or its dual. It keeps a verdict only if
// the evidence, carried back, holds for the given program.
func (s *solver) runReduced(ctx context.Context) (*dynamics.Result, error) {
	reduction := presolve.Reduce(denoised(s.given, s.checker))
	if reduction.Farkas != nil {
		r := &dynamics.Result{Status: dynamics.Infeasible, State: s.model.blankState(), Ray: reduction.Farkas}
		s.confirm(r)
		return r, nil
	}
	restore := func(state *dynamics.State) {
		state.Flow, state.Potential = s.checker.Clip(reduction.Values(state.Flow)), reduction.Duals(state.Potential)
		state.Thickness = make([]float64, len(state.Flow))
		for j, f := range state.Flow {
			state.Thickness[j] = math.Abs(f)
		}
	}
	carryBack := func(r *dynamics.Result, err error) (*dynamics.Result, error) {
		if r == nil || err != nil && r.Status == dynamics.Stopped {
			return r, err
		}
		switch r.Status {
		case dynamics.Infeasible:
			r.Ray = reduction.Weights(r.Ray)
		case dynamics.Unbounded:
			r.Ray = reduction.Direction(r.Ray)
		}
		s.confirm(r)
		return r, err
	}
	if presolve.Tall(reduction.Program) {
		if r, err := carryBack(s.runDual(ctx, reduction.Program, restore)); err != nil || r.Status != dynamics.Stopped {
			return r, err
		}
	}
	return carryBack(s.run(ctx, problemOf(reduction.Program), restore))
}

// runDual is run for the program p, by way of its dual.
func (s *solver) runDual(ctx context.Context, p presolve.Program, restore func(*dynamics.State)) (*dynamics.Result, error) {
	dual := presolve.Reduce(presolve.Dual(p))
	descent := dual.Farkas
	if descent == nil {
		r, err := s.run(ctx, problemOf(dual.Program), func(state *dynamics.State) {
			state.Flow, state.Potential = negated(dual.Duals(state.Potential)), dual.Values(state.Flow)[:len(p.B)]
			restore(state)
			m := s.checker.Measure(state.Flow, state.Potential)
			state.Cost, state.Bound, state.Residual, state.Gap = m.Cost, m.Bound, m.Residual, m.Gap
		})
		switch {
		case r == nil:
			return nil, err
		case r.Status == dynamics.Unbounded:
			r.Status, r.Ray = dynamics.Infeasible, dual.Direction(r.Ray)[:len(p.B)]
			return r, err
		case r.Status != dynamics.Infeasible:
			return r, err
		}
		descent = dual.Weights(r.Ray)
	}
	// So p is unbounded if it is feasible. Without costs, its dual has a solution.
	if floats.Norm(p.C, inf) == 0 {
		return s.run(ctx, problemOf(p), restore)
	}
	p.C = make([]float64, len(p.C))
	r, err := s.runDual(ctx, p, restore)
	if r != nil && r.Status == dynamics.Optimal {
		r.Status, r.Ray, r.Bound = dynamics.Unbounded, negated(descent), -inf
	}
	return r, err
}

func negated(values []float64) []float64 {
	floats.Scale(-1, values)
	return values
}
