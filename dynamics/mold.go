package dynamics

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An integrator moves the mold through time by one Method.
type integrator interface {
	// step advances by at most maxStep, if the method can choose, and returns
	// the time that passed. After an error the state is still one to report.
	step(ctx context.Context, maxStep float64) (h float64, err error)
	// report fills in the vectors and their measures.
	report(*State)
	progress() progress
	factorizations() int
}

type progress int

const (
	moving  progress = iota
	settled          // within the tolerance
	stalled          // more steps would not help
)

// A Mold is a run that can be stepped, read, changed and stepped on. It has no
// presolve and no finish. It is not safe for concurrent use.
type Mold struct {
	problem  Problem
	cut      map[int]bool
	sys      *system
	settings *Settings

	engine integrator // nil between an edit and the next step
	state  State
	stale  bool // state lags behind engine
	spent  int  // factorizations of the engines before this one
}

// NewMold returns the mold at time 0, with the current that its first thickness carries.
func NewMold(ctx context.Context, p Problem, settings *Settings) (*Mold, error) {
	m, err := newMold(p, settings)
	if err != nil {
		return nil, err
	}
	if err := m.wake(ctx); err != nil {
		return nil, err
	}
	return m, nil
}

// newMold checks its arguments and computes nothing.
func newMold(p Problem, settings *Settings) (*Mold, error) {
	sys, err := newSystem(p)
	if err != nil {
		return nil, err
	}
	if settings, err = settings.checked(sys); err != nil {
		return nil, err
	}
	if settings.Method != Fast {
		if err := sys.conditions(settings.Method); err != nil {
			return nil, err
		}
	}
	m := &Mold{problem: p, sys: sys, settings: settings}
	m.state = State{
		Bound: math.Inf(-1), Gap: math.Inf(1), Residual: 1,
		Thickness: make([]float64, sys.m), Flow: make([]float64, sys.m), Potential: make([]float64, sys.n),
	}
	return m, nil
}

// wake makes the engine if there is none.
func (m *Mold) wake(ctx context.Context) error {
	if m.engine != nil {
		return nil
	}
	engine, err := newIntegrator(ctx, m.sys, m.settings)
	if err != nil {
		return err
	}
	m.engine, m.stale = engine, true
	return nil
}

func newIntegrator(ctx context.Context, sys *system, settings *Settings) (integrator, error) {
	if err := admitVectors(sys); err != nil {
		return nil, err
	}
	switch {
	case settings.Method == Fast:
		return newFast(ctx, sys, settings)
	case settings.Method == Euler:
		return newEuler(ctx, sys, settings)
	case settings.Until > 0 || settings.variant():
		return newTrajectory(ctx, sys, settings)
	}
	return newImplicit(ctx, sys, settings)
}

// Step takes one step and shows it to the observer. A mold that has settled
// can still be stepped.
func (m *Mold) Step(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := m.wake(ctx); err != nil {
		return err
	}
	left := math.Inf(1)
	if m.settings.Until > m.state.Time {
		left = m.settings.Until - m.state.Time
	}
	m.stale = true
	h, err := m.engine.step(ctx, left)
	if err != nil {
		return err
	}
	m.state.Steps++
	m.state.StepSize = h
	m.state.Time += h
	// A sum of steps such as 0.1 falls short of Until by its rounding.
	if math.Abs(left-h) <= 1e-9*h {
		m.state.Time = m.settings.Until
	}
	return m.observe()
}

func (m *Mold) observe() error {
	if m.settings.Observer == nil {
		return nil
	}
	return m.settings.Observer(m.State())
}

// State returns the present state. The next step overwrites it.
func (m *Mold) State() *State {
	if m.stale && m.engine != nil {
		m.engine.report(&m.state)
		m.state.Factorizations = m.spent + m.engine.factorizations()
		m.stale = false
	}
	return &m.state
}

// Settled reports whether the run is over: it has reached Steps or Until, or
// where neither is set, it is within Tol or makes no more progress.
func (m *Mold) Settled() bool {
	s := m.settings
	if s.Steps > 0 && m.state.Steps >= s.Steps || s.Until > 0 && m.state.Time >= s.Until {
		return true
	}
	if m.engine == nil {
		return false
	}
	if s.bounded() {
		// Fast has no use for steps past its equilibrium, and may never reach a time.
		return s.Method == Fast && s.Steps == 0 && m.engine.progress() != moving
	}
	return m.engine.progress() != moving
}

// Converged reports whether the mold is within Tol of an equilibrium.
func (m *Mold) Converged() bool { return m.engine != nil && m.engine.progress() == settled }

// SetSupply replaces the supplies. See Adapt.
func (m *Mold) SetSupply(supply []float64) error {
	p := m.problem
	p.Supply = slices.Clone(supply)
	return m.Adapt(p)
}

// Cut takes a column out until it is restored. See Adapt.
func (m *Mold) Cut(column int) error { return m.setCut(column, true) }

// Restore undoes Cut.
func (m *Mold) Restore(column int) error { return m.setCut(column, false) }

func (m *Mold) setCut(column int, cut bool) error {
	if column < 0 || column >= m.sys.m {
		return &ProblemError{"A", column, fmt.Sprintf("there are only %d columns", m.sys.m)}
	}
	if m.cut == nil {
		m.cut = map[int]bool{}
	}
	was := m.cut[column]
	m.cut[column] = cut
	err := m.Adapt(m.problem)
	if err != nil {
		m.cut[column] = was
	}
	return err
}

// Adapt replaces the problem from the next step on. Each column keeps its
// thickness, but thin and new ones are lifted to a thousandth of the thickest,
// or they would regrow too slowly to watch. After an error the mold is unchanged.
func (m *Mold) Adapt(p Problem) error {
	sys, err := newSystem(p)
	if err != nil {
		return err
	}
	if m.settings.Reactivity != nil && sys.m != m.sys.m {
		return settingsErrorf("Reactivity", "there are %d values for %d columns", m.sys.m, sys.m)
	}
	if len(m.cut) > 0 {
		lower, upper := make([]float64, sys.m), make([]float64, sys.m)
		for j := range lower {
			if !m.cut[j] {
				lower[j], upper[j] = sys.limits(j)
			}
		}
		sys.lower, sys.upper = lower, upper
	}
	if m.settings.Method != Fast {
		if err := sys.conditions(m.settings.Method); err != nil {
			return err
		}
	}
	state := m.State()
	state.Thickness, state.Flow, state.Potential = resized(state.Thickness, sys.m), resized(state.Flow, sys.m), resized(state.Potential, sys.n)
	m.settings.Start = lifted(state.Thickness)
	m.problem, m.sys, m.engine, m.spent = p, sys, nil, state.Factorizations
	return nil
}

func resized(values []float64, n int) []float64 {
	return append(values, make([]float64, max(0, n-len(values)))...)[:n]
}

// lifted returns nil, the default start, if nothing is left of the mold.
func lifted(thickness []float64) []float64 {
	least := 1e-3 * floats.Norm(thickness, math.Inf(1))
	if least == 0 {
		return nil
	}
	start := make([]float64, len(thickness))
	for j, x := range thickness {
		start[j] = max(x, least)
	}
	return start
}
