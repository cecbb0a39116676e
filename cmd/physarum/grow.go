package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/physarum/physarum/cmd/physarum/internal/play"
	"github.com/physarum/physarum/dynamics/design"
	"github.com/physarum/physarum/io/draw"
	"github.com/physarum/physarum/io/report"
)

// growFlags set the model and say how to show its growth.
type growFlags struct {
	ground            groundFlags
	outputs           outputFlags
	gammas, currents  []float64
	spacing           positive
	steps             count
	sweep, watch, web bool
}

func (a *app) growCommand() *cobra.Command {
	var f growFlags
	command := &cobra.Command{
		Use:   "grow FILE",
		Short: "Grow a transport network between the places in a table",
		Long: `Grow joins places by a network that trades length against detours and fault
tolerance, by the model of Tero et al. FILE has a name, x and y or longitude and
latitude, and maybe a weight such as population. It may be left out where
--demand names the nodes of --on.`,
		Example: `  physarum grow testdata/places.csv -o network.svg
  physarum grow testdata/places.csv --sweep -o tradeoff.svg
  physarum grow --on roads.tntp --nodes nodes.tntp --demand trips.tntp --watch`,
		Args: takes(0, 1),
		RunE: a.action(func(ctx context.Context, args []string) error {
			places := append(args, "")[0]
			if err := f.check(places); err != nil {
				return err
			}
			problem, err := f.ground.load(ctx, a, places)
			if err != nil {
				return err
			}
			settings := &design.Settings{Seed: a.seed, Threads: a.threads, Spacing: float64(f.spacing), Steps: int(f.steps)}
			if f.sweep {
				return a.sweep(ctx, &f, problem, settings)
			}
			settings.Gamma, settings.Current = append(f.gammas, 0)[0], append(f.currents, 0)[0]
			return a.grow(ctx, &f, problem, settings)
		}),
	}
	f.ground.add(command)
	f.outputs.add(command, networkKinds)
	f.outputs.addPrune(command)
	flags := command.Flags()
	flags.Lookup("prune").Usage = "changes nothing: a grown network has no withered edges"
	flags.Float64SliceVar(&f.gammas, "gamma", nil, "the exponent `X` of the response: the higher, the nearer a tree (default 1.15)")
	flags.Float64SliceVar(&f.currents, "current", nil, "the current `X` between two places: the higher, the more cycles (default 0.2)")
	flags.Lookup("gamma").DefValue, flags.Lookup("current").DefValue = "", ""
	flags.Var(&f.spacing, "spacing", "the size of the mesh's cells, in km on the globe (default to suit the places)")
	flags.Var(&f.steps, "steps", "stop after at most `K` steps (default 1000)")
	flags.BoolVar(&f.sweep, "sweep", false, "compare several values of --gamma and --current, which then take lists; -o takes .csv .json .svg .png")
	flags.BoolVar(&f.watch, "watch", false, "watch the growth in the terminal")
	flags.BoolVar(&f.web, "web", false, "watch the growth in a browser")
	return command
}

func (f *growFlags) check(places string) error {
	for flag, values := range map[string][]float64{"gamma": f.gammas, "current": f.currents} {
		for _, x := range values {
			if !(x > 0) {
				return usagef("--%s: %v is not a positive number", flag, x)
			}
		}
		if len(values) > 1 && !f.sweep {
			return usagef("--%s takes several values only with --sweep", flag)
		}
	}
	kinds := networkKinds
	if f.sweep {
		kinds = sweepKinds
	}
	if f.sweep && (f.watch || f.web) {
		return usagef("--sweep grows many networks, and only one can be watched")
	}
	return f.outputs.check(kinds, "", places, f.ground.on, f.ground.network.nodes, f.ground.demand, f.ground.mask)
}

func (a *app) grow(ctx context.Context, f *growFlags, problem design.Problem, settings *design.Settings) error {
	done := a.solving()
	mold, err := design.NewMold(ctx, problem, settings)
	if done(); err != nil {
		return err
	}
	a.note(mold.Network().Origin.Notes...)
	if err := f.outputs.fit(mold.Network()); err != nil {
		return err
	}
	show := play.NewGrowth(mold)
	var reel *view
	if f.watch || f.web {
		reel, err = a.watch(ctx, show, f.outputs.names, f.web)
	} else {
		reel, err = a.growUnseen(ctx, show, f.outputs.wantsFilm())
	}
	if reel == nil || fatal(err) != nil {
		return err
	}
	grown := reel.answer.(*design.Result)
	reel.answer = grown.OnSubstrate
	a.note(grown.Network.Origin.Notes...)
	o := a.growthOutcome(grown, err)
	if !grown.Settled && err == nil && f.steps == 0 {
		a.note(fmt.Sprintf("the tubes were still changing after %d steps; --steps allows more", grown.Steps))
	}
	f.outputs.prune = false
	f.outputs.queue(o, &view{net: grown.Network, answer: grown}, reel)
	return a.deliver(ctx, o)
}

func (a *app) growUnseen(ctx context.Context, show *play.Growth, filmed bool) (*view, error) {
	defer a.solving()()
	var film draw.Film
	answer, err := play.Run(ctx, show, func(frame draw.Frame) {
		if a.progress.Set(fmt.Sprintf("growing: step %d", frame.Steps)); filmed {
			film.Add(frame)
		}
	})
	if answer == nil {
		return nil, err
	}
	return &view{net: show.Network(), answer: answer, frames: film.Frames()}, err
}

// growthOutcome reports a network that came with err.
func (a *app) growthOutcome(grown *design.Result, err error) *outcome {
	o := &outcome{summary: report.Summary{
		TotalLength: finite(grown.TotalLength), FaultTolerance: finite(grown.FaultTolerance),
		Nodes: report.Int(grown.Network.NumNodes()), Edges: report.Int(grown.Network.NumEdges()),
		Steps: report.Int(grown.Steps), Factorizations: report.Int(grown.Steps), Seconds: &a.seconds,
	}}
	if err != nil {
		o.exit, o.summary.Reason = exitStopped, stopReason(err)
		o.say("stopped (%s) with the network so far", stopReason(err))
	}
	unit := ""
	if grown.Network.Geographic && grown.Network.Origin.Length == "" {
		unit = " km"
	}
	o.say("total length:    %.3f of the spanning tree's (%.5g%s)", grown.TotalLength, grown.Length, unit)
	if grown.MeanDistance > 0 {
		o.summary.MeanDistance = finite(grown.MeanDistance)
		o.say("mean distance:   %.3f of the spanning tree's (%.5g%s)", grown.MeanDistance, grown.Distance, unit)
	}
	o.say("fault tolerance: %.3f of the length lies on a cycle", grown.FaultTolerance)
	o.say("%s joined by %s; gamma %v, current %v: %s, %.3f s", counted(len(grown.Places), "place"), counted(grown.Network.NumEdges(), "edge"),
		grown.Gamma, grown.Current, counted(grown.Steps, "step"), a.seconds.Solve)
	return o
}
