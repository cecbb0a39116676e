package design

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/linalg/sparse"
)

const (
	stepSize = 0.7

	// An edge's fate goes by its peak share of any pair's current. Unlike its
	// thickness, that does not depend on how light the pair is.
	livingPeak = 1e-2 // at least this, and it is part of the network
	deadPeak   = 3e-4 // below this and shrinking, it may leave the circuit

	// The circuit is rewired once this share of its edges is dead.
	rewireShare = 0.02
	// The mold has settled when living tubes change by this share in a unit of time, on average.
	settledRate = 5e-5

	thinnest = 1e-100 // keeps withered tubes from underflowing
	shortest = 1e-4   // of the mean length: the resistance of an edge of length 0
)

// A Mold is a growth in progress, which its owner advances step by step.
// It is not safe for concurrent use.
type Mold struct {
	sub      *substrate
	settings Settings
	response *response
	circuit  *circuit

	resistance []float64 // by edge, at thickness 1
	thickness  []float64
	loads      []load
	steps      int
	settled    bool
}

// NewMold checks the problem, lays out its mesh or network, and covers that with
// tubes of thickness 1. Bad input gives a *graph.InputError or a *dynamics.SettingsError.
func NewMold(ctx context.Context, p Problem, settings *Settings) (*Mold, error) {
	s, err := settings.complete()
	if err != nil {
		return nil, err
	}
	sub, err := newSubstrate(ctx, p, s)
	if err != nil {
		return nil, err
	}
	return sub.inoculate(ctx, s)
}

func (s *substrate) inoculate(ctx context.Context, settings Settings) (*Mold, error) {
	edges := s.net.NumEdges()
	c, err := newCircuit(ctx, s, sparse.Identity[int](edges), settings.Threads)
	if err != nil {
		return nil, err
	}
	m := &Mold{
		sub: s, settings: settings, response: newResponse(settings.Gamma, settings.Current), circuit: c,
		resistance: make([]float64, edges), thickness: make([]float64, edges), loads: make([]load, edges),
	}
	// The tree's links set the scale too, or one huge length would make all others count as 0.
	unit := min(totalLength(linksOf(s.net))/float64(edges), totalLength(s.tree)/float64(len(s.tree)))
	for _, e := range c.edges {
		m.resistance[e], m.thickness[e] = min(max(s.net.Length(e)/unit, shortest), farthest), 1
	}
	return m, nil
}

// Step advances the mold by one Euler step of x′ = mean f(|q|) − x. After an
// error, such as the context's, the mold is as it was.
func (m *Mold) Step(ctx context.Context) error {
	if err := m.shed(ctx); err != nil {
		return err
	}
	conductance := func(e int) float64 { return max(m.thickness[e], thinnest) / m.resistance[e] }
	if err := m.circuit.drive(ctx, conductance, m.response); err != nil {
		return err
	}
	clear(m.loads)
	for k, e := range m.circuit.edges {
		m.loads[e] = m.circuit.loads[k]
	}
	var living, change float64
	for e, l := range m.loads {
		rate := l.target - m.thickness[e]
		if l.peak >= livingPeak {
			living++
			change += math.Abs(rate) / max(m.thickness[e], thinnest)
		}
		if m.thickness[e] += stepSize * rate; m.thickness[e] < thinnest {
			m.thickness[e] = 0
		}
	}
	m.steps++
	m.settled = change < settledRate*living
	return nil
}

// shed takes dead edges out of the circuit, which makes later steps far cheaper.
func (m *Mold) shed(ctx context.Context) error {
	if m.steps == 0 {
		return nil
	}
	edges := m.circuit.edges
	alive := slices.DeleteFunc(slices.Clone(edges), func(e int) bool {
		return m.loads[e].peak < deadPeak && m.loads[e].target <= m.thickness[e]
	})
	if float64(len(alive)) > (1-rewireShare)*float64(len(edges)) {
		return nil
	}
	if _, _, stranded := m.sub.strandedBy(alive); stranded {
		return nil // a place's current was lost in rounding
	}
	c, err := newCircuit(ctx, m.sub, alive, m.settings.Threads)
	if err == nil {
		m.circuit = c
	}
	return err
}

// Done reports whether the mold has settled or has taken its most steps.
func (m *Mold) Done() bool { return m.settled || m.steps >= m.settings.Steps }

// Steps returns the number of steps so far. Each took one factorization.
func (m *Mold) Steps() int { return m.steps }

// Time returns the model's time, whose unit is the time in which an idle tube shrinks by a factor of e.
func (m *Mold) Time() float64 { return stepSize * float64(m.steps) }

// Network returns what the mold grows on: the mesh, or an undirected copy of
// the given network without loops and repeated edges. Its Origin.Notes say what
// was assumed. The caller must not change it.
func (m *Mold) Network() *graph.Network { return m.sub.net }

// Overlay returns a copy of the present state, over Network. Flow is the share
// of all traffic that an edge carries, in either direction, so it is never negative.
func (m *Mold) Overlay() graph.Overlay {
	traffic := make([]float64, len(m.loads))
	for e, l := range m.loads {
		traffic[e] = l.traffic
	}
	return graph.Overlay{
		Caption:   fmt.Sprintf("growing between %d places, step %d", len(m.sub.food), m.steps),
		Thickness: slices.Clone(m.thickness), Flow: traffic, Food: slices.Clone(m.sub.food),
	}
}

// Grow runs a new mold until it is done. If the context or the observer ends
// the run, it returns the network so far together with their error.
func Grow(ctx context.Context, p Problem, settings *Settings) (*Result, error) {
	m, err := NewMold(ctx, p, settings)
	if err != nil {
		return nil, err
	}
	return m.run(ctx)
}

func (m *Mold) run(ctx context.Context) (*Result, error) {
	var err error
	for err == nil && !m.Done() {
		if err = m.Step(ctx); err == nil && m.settings.Observer != nil {
			err = m.settings.Observer(m)
		}
	}
	result, cut := m.Result(ctx)
	if err == nil {
		err = cut
	}
	return result, err
}
