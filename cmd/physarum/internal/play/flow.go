package play

import (
	"context"
	"time"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/flow"
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/draw"
)

// A Flow is the show of a mold that answers a network's question. Its answer is a *flow.Result.
type Flow struct {
	*flow.Mold
	stopwatch
	// Fallback is why Fast plays in place of ODE, or nil if the method is the one asked for.
	Fallback error

	result *flow.Result // from Finish, until the mold changes
}

// NewFlow returns the show of a network. Nil settings mean ODE. Where ODE does
// not apply, it plays Fast.
func NewFlow(ctx context.Context, net *graph.Network, settings *dynamics.Settings) (*Flow, error) {
	var f Flow
	var err error
	f.Fallback, err = startOrFallBack(settings, func(s dynamics.Settings) (err error) {
		f.Mold, err = flow.NewMold(ctx, net, &s)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &f, nil
}

// Frame returns the present state.
func (f *Flow) Frame() draw.Frame {
	result := f.result
	if result == nil {
		result = f.Stop()
	}
	// The run's own clock, since an answer may come from a second run by Fast.
	now := f.State()
	frame := draw.Frame{State: result.Overlay(), Steps: now.Steps, Time: ownTime(f.Method(), now.Time), Cost: result.Cost, Bound: result.Bound}
	if result.Status == dynamics.Stopped {
		frame.State.Caption = f.caption(result)
	}
	return frame
}

func (f *Flow) caption(result *flow.Result) string {
	switch {
	case f.result != nil:
		return "stopped (" + f.Method().String() + ")"
	case result.Question.IsPath():
		return "seeking the shortest path (" + f.Method().String() + ")"
	}
	return "seeking the cheapest flow (" + f.Method().String() + ")"
}

// Done reports whether the mold has settled.
func (f *Flow) Done() bool { return f.Settled() }

// Finish returns the proven answer.
func (f *Flow) Finish(ctx context.Context) (graph.Answer, error) {
	defer f.addSince(time.Now())
	result, err := f.Mold.Finish(ctx)
	if result == nil {
		return nil, err
	}
	f.result = result
	return result, err
}

// changed forgets the answer, unless a change to the mold failed.
func (f *Flow) changed(err error) error {
	if err == nil {
		f.result = nil
	}
	return err
}

// Step takes one step.
func (f *Flow) Step(ctx context.Context) error {
	defer f.addSince(time.Now())
	return f.changed(f.Mold.Step(ctx))
}

// SetEnds asks for another path.
func (f *Flow) SetEnds(from, to []int) error { return f.changed(f.Mold.SetEnds(from, to)) }

// SetSupplies asks for another flow.
func (f *Flow) SetSupplies(supplies []float64) error { return f.changed(f.Mold.SetSupplies(supplies)) }

// Cut takes an edge out.
func (f *Flow) Cut(edge int) error { return f.changed(f.Mold.Cut(edge)) }

// Restore undoes Cut.
func (f *Flow) Restore(edge int) error { return f.changed(f.Mold.Restore(edge)) }
