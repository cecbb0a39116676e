package flow

import (
	"context"
	"math"
	"slices"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/internal/exact"
	"github.com/physarum/physarum/graph"
)

// A Mold is a dynamics.Mold on its own copy of a network: step it, read it,
// change the question or the edges, and step on from its present thickness or
// ask for the new answer at once. Edits take effect when the mold is next used,
// so several cost no more than one, and one that fails leaves the mold as it was.
// It is not safe for concurrent use.
type Mold struct {
	net      *graph.Network
	lent     bool // others may hold net, so an edit must copy it first
	cut      map[int]bool
	settings dynamics.Settings

	in     *instance
	edited bool // net or cut has changed since in was posed

	// What is known of the instance. An edit that changes it clears these.
	reduction *reduction    // as the engine is to run it; made on first use
	obstacle  *exact.Answer // evidence that there is no optimum, found without a finish
	presolved bool          // the presolve has looked for some
	answer    *exact.Answer // from Finish
	// optimum is the last one proven. Until the mold is stepped, Finish repairs it after edits.
	optimum *exact.Answer
	gap     float64 // the mold's own, when it was last finished

	engine  *dynamics.Mold
	running *reduction // what the engine has been given
	watch   cutWatch
	single  bool           // nothing follows Finish, so the engine may be released
	earlier dynamics.State // the counts of engines that have been released

	state     dynamics.State // by the instance's nodes and edges
	stale     bool           // state lags behind the engine
	ahead     bool           // state has a thickness that the engine has yet to be given
	everyEdge bool           // edges have their own thickness, so none may be contracted
}

// NewMold returns the mold at time 0, for the network's own Question. With ODE
// or Euler, the error is a *dynamics.ConditionError where only Fast applies.
func NewMold(ctx context.Context, net *graph.Network, settings *dynamics.Settings) (*Mold, error) {
	if net == nil {
		return nil, noNetwork()
	}
	net = net.Clone()
	m, err := newMold(net, net.Question, settings)
	if err != nil {
		return nil, err
	}
	if err = m.start(ctx); m.engine == nil {
		return nil, err
	}
	return m, err
}

// newMold checks the network and computes nothing.
func newMold(net *graph.Network, question graph.Question, settings *dynamics.Settings) (*Mold, error) {
	in, err := newInstance(net, question, nil)
	if err != nil {
		return nil, err
	}
	m := &Mold{net: net, cut: map[int]bool{}, in: in}
	if settings != nil {
		m.settings = *settings
	}
	m.everyEdge = m.settings.Method != dynamics.Fast || m.settings.Raw() || len(m.settings.Start) > 1
	m.state = dynamics.State{Bound: math.Inf(-1), Gap: math.Inf(1)}
	return m, nil
}

// start makes the engine, and shows its first state to the observer.
func (m *Mold) start(ctx context.Context) error {
	settings := m.settings
	settings.Observer = nil // it must see the network's nodes and edges
	settings.Start, settings.Reactivity = m.in.padded(settings.Start), m.in.padded(settings.Reactivity)
	engine, err := dynamics.NewMold(ctx, m.reduced().columns, &settings)
	if err != nil {
		return m.in.named(err)
	}
	m.engine, m.running, m.watch, m.stale = engine, m.reduction, newCutWatch(m.in, m.reduction), true
	return m.observe()
}

func (m *Mold) reduced() *reduction {
	if m.reduction == nil {
		m.reduction = newReduction(m.in, newRelaxation(&m.in.Problem, m.settings.Raw()), !m.everyEdge)
	}
	return m.reduction
}

// sync gives the engine the edits so far. That takes no factorization.
func (m *Mold) sync() error {
	m.pose()
	r, was := m.reduced(), m.running
	if r == was && !m.ahead {
		return nil
	}
	state := m.current()
	if err := m.engine.AdaptColumns(r.columns, r.columnsIn(was)); err != nil {
		return m.in.named(err)
	}
	m.running, m.watch = r, newCutWatch(m.in, r)
	if r.cold {
		r.cold, m.ahead = false, false
		return m.engine.SetPotential(make([]float64, len(r.columns.Supply)))
	}
	if m.ahead || r.contraction != nil || was.contraction != nil {
		m.ahead = false
		return r.give(m.engine, state)
	}
	return nil
}

// Method returns the integrator of the next step: the one in the settings, or
// Fast for as long as edits have made a question that ODE and Euler do not take.
func (m *Mold) Method() dynamics.Method {
	if m.engine == nil || m.settings.Method == dynamics.Fast || m.sync() != nil {
		return m.settings.Method
	}
	return m.engine.Method()
}

// Network returns the network as it has been edited so far. Edges that are cut
// are still in it. The caller must not change it, and later edits do not.
func (m *Mold) Network() *graph.Network {
	m.lent = true
	return m.net
}

// Step takes one step and shows it to the observer. It does nothing once the
// question is known to be infeasible, or its maximum flow to be unbounded.
func (m *Mold) Step(ctx context.Context) error {
	if m.blocked() {
		return ctx.Err()
	}
	if err := m.sync(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	m.answer, m.optimum, m.stale = nil, nil, true
	if err := m.engine.Step(ctx); err != nil {
		return err
	}
	if !m.settings.Raw() {
		if cut := m.watch.look(m.running.relaxed, m.current); cut != nil {
			m.obstacle = &exact.Answer{Cut: cut}
		}
	}
	return m.observe()
}

// blocked reports whether the question is known to have no optimum.
func (m *Mold) blocked() bool {
	if m.pose(); !m.presolved && m.answer == nil {
		m.obstacle, m.presolved = m.in.presolve(), true
	}
	return m.obstacle != nil
}

func (m *Mold) observe() error {
	if m.settings.Observer == nil {
		return nil
	}
	return m.settings.Observer(m.State())
}

// State returns the present state, by the network's nodes and edges. The next step or edit overwrites it.
func (m *Mold) State() *dynamics.State {
	m.pose()
	return m.in.onNetwork(m.current())
}

// current returns the state by the instance's nodes and edges.
func (m *Mold) current() *dynamics.State {
	if m.stale {
		m.running.expand(&m.state, m.engine.State())
		m.state.Steps += m.earlier.Steps
		m.state.Factorizations += m.earlier.Factorizations
		m.stale = false
	} else if m.state.Flow == nil {
		edges := len(m.in.Tail)
		m.state.Thickness, m.state.Flow, m.state.Potential = make([]float64, edges), make([]float64, edges), make([]float64, m.in.Nodes)
	}
	return &m.state
}

// Settled reports whether the run is over, so that Finish needs no more steps.
func (m *Mold) Settled() bool {
	return m.blocked() || m.answer != nil || m.sync() == nil && m.engine.Settled()
}

// Overlay returns the present state as pictures take it. The next step overwrites it.
func (m *Mold) Overlay() graph.Overlay { return m.Stop().Overlay() }

// Stop returns the present state as a result, without a finish. The next step overwrites it.
func (m *Mold) Stop() *Result {
	if m.blocked() && m.obstacle.Cut != nil {
		return m.result(m.obstacle)
	}
	result := m.result(nil)
	if s := &m.settings; m.engine != nil && s.Raw() && m.sync() == nil {
		result.Unfinished = !((s.Steps > 0 || s.Until > 0) && m.engine.Settled() || m.engine.Converged())
	}
	return result
}

// result checks an answer, which may be nil, and reports it with the present state.
func (m *Mold) result(answer *exact.Answer) *Result {
	result := m.in.result(m.current(), answer)
	result.Method = m.Method()
	return result
}

// padded extends a value for each of the network's edges to those that the instance adds.
func (in *instance) padded(values []float64) []float64 {
	if len(values) == 0 || len(values) != in.edges {
		return values
	}
	return slices.Concat(values, slices.Repeat([]float64{slices.Max(values)}, len(in.Tail)-len(values)))
}
