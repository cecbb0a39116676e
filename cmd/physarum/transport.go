package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/design"
	"github.com/physarum/physarum/dynamics/flow"
	"github.com/physarum/physarum/dynamics/transport"
	"github.com/physarum/physarum/internal/suggest"
	"github.com/physarum/physarum/io/masses"
	"github.com/physarum/physarum/io/report"
)

type transportFlags struct {
	solveFlags
	metric, costs, length, as string
	surplus, normalize        bool
}

var (
	metrics    = []string{transport.Euclidean: "euclidean", transport.Squared: "squared", transport.Manhattan: "manhattan"}
	arrayKinds = map[string]masses.Kind{"": masses.Unclear, "image": masses.Image, "points": masses.Points}
)

func (a *app) transportCommand() *cobra.Command {
	var flags transportFlags
	command := &cobra.Command{
		Use:   "transport SOURCES SINKS",
		Short: "Find the cheapest way to move mass between two sets of places, or two images",
		Long: `Transport reads two tables with a name, an amount, and x, y and perhaps z, or
longitude and latitude. It also reads two images (PNG, JPEG, .npy or a table of
numbers with no header), or .npy arrays with a point in each row.

A unit costs its distance, in kilometres on the globe, or what --costs says.
The result is rows of from, to and amount.`,
		Example: `  physarum transport testdata/depots.csv testdata/shops.csv --surplus -o plan.csv -o plan.svg
  physarum transport before.png after.png --normalize --metric squared -o moves.png
  physarum transport plants.csv towns.csv --costs freight.csv`,
		Args: takes(2, 2),
		RunE: a.action(func(ctx context.Context, args []string) error {
			if err := flags.check(args); err != nil {
				return err
			}
			s, err := flags.load(ctx, a, [2]string(args))
			if err != nil {
				return err
			}
			return a.transport(ctx, &flags, s)
		}),
	}
	flags.add(command, dynamics.Fast, networkKinds)
	flags.outputs.addPrune(command)
	set := command.Flags()
	set.BoolVar(&flags.surplus, "surplus", false, "let what no sink needs stay at its source")
	set.BoolVar(&flags.normalize, "normalize", false, "scale each side to a total of 1")
	set.StringVar(&flags.metric, "metric", metrics[0], "what a unit costs: its distance by `NAME` euclidean, squared or manhattan")
	set.StringVar(&flags.costs, "costs", "", "take costs from a matrix in `FILE`, with sources down its side and sinks along its top")
	set.StringVar(&flags.length, "length", "", "the column `NAME` that holds the costs, where --costs lists routes")
	set.StringVar(&flags.as, "as", "", "read arrays as `KIND` image or points, whatever their shape")
	completeWith(command, "metric", metrics...)
	completeWith(command, "as", "image", "points")
	return command
}

// check finds the faults that need no input to be found.
func (f *transportFlags) check(files []string) error {
	switch _, known := arrayKinds[f.as]; {
	case !slices.Contains(metrics, f.metric):
		return usagef("--metric: %q is not euclidean, squared or manhattan%s", f.metric, suggest.Hint(f.metric, metrics))
	case !known:
		return usagef("--as: %q is neither image nor points", f.as)
	case f.costs != "" && f.engine.flags.Changed("metric"):
		return usagef("--metric does not go with --costs, which gives every cost")
	case f.costs == "" && f.length != "":
		return usagef("--length names a column of the file that --costs gives; --metric chooses a distance")
	}
	return f.solveFlags.check(networkKinds, "", files[0], files[1], f.costs)
}

// onAllRoutes reports whether the flags ask for the dynamics on every route at once, and so rule out sprouting.
func (f *transportFlags) onAllRoutes() bool {
	e := &f.engine
	return e.chosenMethod() != dynamics.Fast || e.steps > 0 || e.until > 0 || e.start != "" || f.trace.edges
}

// A plan is the end of a run of transport, by either way.
type plan struct {
	run
	moldGap   float64
	repairs   int
	shipments []transport.Shipment
	potential []float64 // of the sources and then the sinks, or nil
	cut       []int     // numbered in the same way
	trace     *trace
	whole     *view        // of a run on all routes
	reel      *sproutsReel // of any other, if it is filmed
	stop      error        // why it is unfinished
}

func (a *app) transport(ctx context.Context, f *transportFlags, s *shipping) error {
	if err := f.outputs.fit(s.places()); err != nil {
		return err
	}
	solve := a.sprout
	if f.onAllRoutes() {
		solve = a.solveAllRoutes
	}
	p, err := solve(ctx, f, s)
	if err == nil && p.whole == nil && p.unfinished && p.stop == nil && s.routes() <= a.mostRoutes() {
		p, err = a.solveAllRoutes(ctx, f, s) // which takes a wider range of numbers
	}
	if err != nil {
		return err
	}
	if advice := s.advice(); advice != "" && len(p.cut) == s.places().NumNodes() {
		if p.reason += "; see --normalize"; floats.Sum(s.Supply) > floats.Sum(s.Demand) {
			p.reason += " and --surplus"
		}
		a.note(advice)
	}
	o := a.begin(p.run, "the cheapest shipping costs", p.stop)
	o.summary.MoldGap, o.summary.Repairs = finite(p.moldGap), report.Int(p.repairs)
	for _, v := range p.cut {
		o.summary.Cut = append(o.summary.Cut, s.places().Name(v))
	}
	var trips []design.Trip
	for _, move := range p.shipments {
		from, to := s.SourceNames[move.From], s.SinkNames[move.To]
		trips = append(trips, design.Trip{From: from, To: to, Amount: move.Amount})
		o.summary.Shipments = append(o.summary.Shipments, report.Shipment{From: from, To: to, Amount: report.Float(move.Amount)})
	}
	if p.status == dynamics.Optimal {
		s.sayPlan(o, p.cost, trips, &f.outputs)
	}
	o.say("%s, %s; %s", counted(len(s.Supply), "source"), counted(len(s.Demand), "sink"), a.effort(p.run))
	p.trace.queue(o)
	a.queuePlan(o, &f.outputs, s, p, trips)
	return a.deliver(ctx, o)
}

func (s *shipping) sayPlan(o *outcome, cost float64, trips []design.Trip, outputs *outputFlags) {
	const mostListed = 1000
	if s.Metric == transport.Squared && s.Normalize {
		o.say("its root, the 2-Wasserstein distance, is %s", number(math.Sqrt(cost)))
	} else if s.Metric == transport.Squared {
		o.say("its root is %s", number(math.Sqrt(cost)))
	}
	if len(trips) > mostListed || len(trips) > mostRows && s.sides[0].Kind != masses.Places {
		o.say("%d routes are in use; -o FILE.csv lists them", len(trips))
	} else {
		listTrips(o, "amount", trips, outputs)
	}
}

// advice names the flags that make up for totals that differ.
func (s *shipping) advice() string {
	const normalize = "--normalize scales each side to a total of 1"
	switch have, need := floats.Sum(s.Supply), floats.Sum(s.Demand); {
	case s.Normalize || have == need || have > need && s.Surplus || have == 0:
		return ""
	case math.Abs(have-need) < 1e-3*need:
		if have > need {
			return "the totals differ only a little, as rounding makes them do; " + normalize + ", and --surplus lets the rest stay put"
		}
		return "the totals differ only a little, as rounding makes them do; " + normalize
	case have > need:
		return "the sources have more than the sinks need; --surplus lets the rest stay put, and " + normalize
	}
	return "the sinks need more than the sources have; " + normalize
}

// sprout solves on a few routes at a time.
func (a *app) sprout(ctx context.Context, f *transportFlags, s *shipping) (*plan, error) {
	var p plan
	observers := new(dynamics.Settings)
	p.trace = f.trace.start(ctx, a, subject{}, observers)
	if f.outputs.wantsFilm() {
		p.reel = newSproutsReel()
	}
	settings := &transport.Settings{Tol: float64(f.engine.tol), Threads: a.threads, Seed: a.seed}
	if a.progress != nil || p.trace != nil || p.reel != nil {
		settings.Observer = func(state *transport.State) error {
			a.progress.Set(sproutingProgress(state))
			p.reel.record(state)
			if observers.Observer != nil {
				return observers.Observer(&state.State)
			}
			return nil
		}
	}
	done := a.solving()
	result, err := transport.Solve(ctx, s.Problem, settings)
	if done(); result == nil || fatal(err) != nil {
		return nil, err
	}
	p.run = run{result.Status, result.Status == dynamics.Stopped, result.Reason, dynamics.Fast, result.Steps, result.Factorizations, result.Time, result.Cost, result.Bound}
	p.moldGap, p.repairs, p.shipments, p.stop = result.MoldGap, result.Repairs, result.Shipments, err
	p.potential, p.cut = slices.Concat(result.SourcePotential, result.SinkPotential), result.CutSources
	for _, j := range result.CutSinks {
		p.cut = append(p.cut, len(s.Supply)+j)
	}
	return &p, nil
}

func sproutingProgress(s *transport.State) string {
	if math.IsInf(s.Gap, 1) {
		return fmt.Sprintf("solving: step %d, coarsened to %d places", s.Steps, s.Sources+s.Sinks)
	}
	return fmt.Sprintf("solving: step %d, %d routes, gap %.1e", s.Steps, len(s.Routes), s.Gap)
}

// solveAllRoutes runs the mold on the network that has an edge for each route.
func (a *app) solveAllRoutes(ctx context.Context, f *transportFlags, s *shipping) (*plan, error) {
	if routes, most := s.routes(), a.mostRoutes(); routes > most {
		return nil, usagef("--method, --steps, --until, --start and --trace-edges run on all %d routes at once, and the limit is %d; leave them out, or give a larger --max-size", routes, most)
	}
	net := s.allRoutes()
	settings, trace, err := f.prepare(ctx, a, networkSubject(net))
	if err != nil {
		return nil, err
	}
	done := a.solving()
	result, err := flow.MinCost(ctx, net, settings)
	if done(); result == nil || fatal(err) != nil {
		return nil, err
	}
	p := &plan{run: runOfFlow(result), moldGap: result.MoldGap, repairs: result.Repairs, trace: trace, stop: err}
	p.whole, p.cut = &view{net: net, answer: result}, result.Overlay().Cut
	for _, move := range (flow.Transportation{Supply: s.Supply}).Shipments(net, result) {
		p.shipments = append(p.shipments, transport.Shipment(move))
	}
	if f.outputs.wantsFilm() {
		if p.whole.frames, err = a.film(ctx, net, *settings, result); err != nil {
			a.note("the film shows only the answer: " + err.Error())
		}
	}
	return p, nil
}
