package dynamics

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/electrical"
	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/memory"
)

// A solver is a factorization of A W Aᵀ that counts its refreshes.
type solver struct {
	a               sparse.Matrix
	factorization   *electrical.Factorization // nil if A is empty
	rough, extended bool
	factorizations  int
}

// admitVectors refuses a system whose vectors would not fit. An integrator
// allocates them before its factorization can speak for itself.
func admitVectors(sys *system, tubes int, limited bool) error {
	perTube, perColumn, perRow := 48.0, 44.0, 56.0 // bytes
	if sys.centers() {
		perTube, perColumn = perTube+16, perColumn+8
	}
	if limited {
		perTube *= 2
	}
	if !sys.isNetwork() { // for the refiner
		perColumn, perRow = perColumn+72, perRow+128
	}
	need := perTube*float64(tubes) + perColumn*float64(sys.m) + perRow*float64(sys.n)
	if room := memory.Room(need); need > room {
		return &electrical.MemoryError{Need: need, Limit: room}
	}
	return nil
}

// newSolver orders A W Aᵀ. A rough solver is for fast, which refines its solves or bears their
// errors. It may take inexact steps on a network, and damps the pivots of any other matrix.
func newSolver(ctx context.Context, a sparse.Matrix, rough bool, settings *Settings) (*solver, error) {
	s := &solver{a: a, rough: rough}
	if rows, columns := a.Dims(); rows == 0 || columns == 0 {
		return s, nil
	}
	options := &electrical.Settings{Threads: settings.Threads, Seed: settings.Seed}
	if rough {
		options.Solver = electrical.Inexact
	}
	var err error
	if s.factorization, err = electrical.NewFactorization(ctx, a, options); err == nil && rough {
		s.factorization.SetDamping(10 * epsilon)
	}
	return s, err
}

// solverFor is newSolver, but keeps the last run's ordering if that was for the same matrix. w may be nil.
func (w *warmStart) solverFor(ctx context.Context, a sparse.Matrix, rough bool, settings *Settings) (*solver, error) {
	if w == nil {
		return newSolver(ctx, a, rough, settings)
	}
	if s := w.solver; s != nil && s.rough == rough && !s.extended && sparse.Equal(s.a, a) {
		s.factorizations = 0
		return s, nil
	}
	w.solver = nil // its memory may be needed
	return newSolver(ctx, a, rough, settings)
}

func (s *solver) iterative() bool { return s.factorization != nil && s.factorization.Iterative() }

func (s *solver) refresh(ctx context.Context, w []float64) error {
	if s.factorization == nil {
		return nil
	}
	s.factorizations++
	return s.factorization.Refresh(ctx, w)
}

// extend reports whether later factorizations have more digits.
func (s *solver) extend(ctx context.Context) (did bool, err error) {
	if s.factorization == nil {
		return false, nil
	}
	did, err = s.factorization.Extend(ctx)
	s.extended = s.extended || did
	return did, err
}

// solve takes the best iterate where an iterative solve misses tol. The miss
// shows in the mold's own residual, which no certificate lets pass.
func (s *solver) solve(ctx context.Context, p, b []float64, tol float64) error {
	if s.factorization == nil {
		clear(p)
		return nil
	}
	if !isFinite(floats.Sum(b)) { // the run has diverged, which its integrator sees from the result
		floats.AddConst(math.NaN(), p)
		return nil
	}
	s.factorization.SetTol(tol)
	return unlessMissed(s.factorization.Solve(ctx, p, b))
}

// solveDrops is solve, and also sets drop to Aᵀp, as nearly as it is asked to.
func (s *solver) solveDrops(ctx context.Context, p, drop, b []float64, within electrical.Accuracy) error {
	if s.factorization != nil && isFinite(floats.Sum(b)) {
		return unlessMissed(s.factorization.SolveDrops(ctx, p, drop, b, within))
	}
	err := s.solve(ctx, p, b, 0)
	s.a.MulT(drop, p)
	return err
}

func unlessMissed(err error) error {
	if _, missed := errors.AsType[*electrical.ConvergenceError](err); missed {
		return nil
	}
	return err
}
