package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/design"
	"github.com/physarum/physarum/dynamics/flow"
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/report"
	"github.com/physarum/physarum/io/source"
	"github.com/physarum/physarum/io/table"
)

// bytesPerRoute scales the limit on routes with that on files, which two small tables could otherwise outgrow.
const bytesPerRoute = 64

func (a *app) transportCommand() *cobra.Command {
	var flags solveFlags
	var surplus bool
	command := &cobra.Command{
		Use:   "transport SOURCES SINKS",
		Short: "Find the cheapest shipping between two tables of places",
		Long: `Transport reads two tables with a name, an amount, and x and y or longitude and
latitude. A unit costs its straight distance, in kilometres on the globe.
The result is rows of from, to and amount.`,
		Example: `  physarum transport testdata/depots.csv testdata/shops.csv --surplus -o plan.csv -o plan.svg`,
		Args:    takes(2, 2),
		RunE: a.action(func(ctx context.Context, args []string) error {
			if err := flags.check(networkKinds, "", args[0], args[1]); err != nil {
				return err
			}
			var sides [2]*table.Places
			for i, name := range args {
				var err error
				if sides[i], err = a.readPlaces(ctx, name, true); err != nil {
					return err
				}
			}
			routes, most := len(sides[0].List)*len(sides[1].List), cmp.Or(int64(a.maxSize), source.DefaultMaxSize)/bytesPerRoute
			switch {
			case sides[0].Geographic != sides[1].Geographic:
				return faultIn(args[1], "one table has longitude and latitude, and the other x and y; both need the same kind")
			case int64(routes) > most:
				return faultIn(args[1], "the two tables make %d routes, and the limit is %d; --max-size raises it", routes, most)
			}
			return a.transport(ctx, &flags, sides[0], sides[1], surplus)
		}),
	}
	flags.add(command, dynamics.Fast, networkKinds)
	flags.outputs.addPrune(command)
	command.Flags().BoolVar(&surplus, "surplus", false, "let what no sink needs stay at its source")
	return command
}

// readPlaces reads a table of places, which for transport must be complete.
func (a *app) readPlaces(ctx context.Context, name string, complete bool) (*table.Places, error) {
	places, err := read(ctx, a, name, table.ReadPlaces)
	switch {
	case err != nil:
		return nil, err
	case len(places.List) == 0:
		return nil, faultIn(name, "the table lists no places")
	case complete && !places.Placed:
		return nil, faultIn(name, "the places need positions: columns x and y, or longitude and latitude")
	case complete && places.Amount == "":
		return nil, faultIn(name, "the places need a column of amounts, such as amount, supply or demand")
	}
	a.note(places.Notes...)
	return places, nil
}

func transportation(sources, sinks *table.Places, surplus bool) flow.Transportation {
	cost := mat.NewDense(len(sources.List), len(sinks.List), nil)
	t := flow.Transportation{Cost: cost, Surplus: surplus}
	for i, from := range sources.List {
		t.SourceNames, t.Supply = append(t.SourceNames, from.Name), append(t.Supply, from.Weight)
		for j, to := range sinks.List {
			cost.Set(i, j, graph.Distance(from.At, to.At, sources.Geographic))
		}
	}
	for _, to := range sinks.List {
		t.SinkNames, t.Demand = append(t.SinkNames, to.Name), append(t.Demand, to.Weight)
	}
	return t
}

func (a *app) transport(ctx context.Context, f *solveFlags, sources, sinks *table.Places, surplus bool) error {
	t := transportation(sources, sinks, surplus)
	net, err := t.Network()
	if err != nil {
		return err
	}
	net.Geographic, net.Origin.Length = sources.Geographic, "distance"
	for v, place := range slices.Concat(sources.List, sinks.List) {
		net.SetPosition(v, place.At)
	}
	if err := f.outputs.fit(net); err != nil {
		return err
	}
	settings, trace, err := f.prepare(ctx, a, networkSubject(net))
	if err != nil {
		return err
	}
	done := a.solving()
	result, err := flow.MinCost(ctx, net, settings)
	if done(); result == nil || fatal(err) != nil {
		return err
	}

	r := runOfFlow(result)
	o := a.begin(r, "the cheapest shipping costs", err)
	o.summary.Cut = result.Cut
	if result.Status == dynamics.Infeasible && !surplus && floats.Sum(t.Supply) > floats.Sum(t.Demand) {
		a.note("the sources have more than the sinks need; --surplus lets the rest stay put")
	}
	var trips []design.Trip
	for _, s := range t.Shipments(net, result) {
		trips = append(trips, design.Trip{From: t.SourceNames[s.From], To: t.SinkNames[s.To], Amount: s.Amount})
		o.summary.Shipments = append(o.summary.Shipments, report.Shipment{From: t.SourceNames[s.From], To: t.SinkNames[s.To], Amount: report.Float(s.Amount)})
	}
	if result.Status == dynamics.Optimal {
		listTrips(o, "amount", trips, &f.outputs)
	}
	o.say("%s, %s; %s", counted(len(t.Supply), "source"), counted(len(t.Demand), "sink"), a.effort(r))
	trace.queue(o)

	// A table lists the shipments, and a picture of every route would show none of them.
	var pictures, others outputFlags
	pictures.prune, others.prune = true, f.outputs.prune
	for _, name := range f.outputs.names {
		switch kind := kindOf(name); {
		case kind == ".csv":
			o.files = append(o.files, tripsOutput(name, "amount", trips))
		case slices.Contains(pictureKinds, kind):
			pictures.names = append(pictures.names, name)
		default:
			others.names = append(others.names, name)
		}
	}
	v := &view{net: net, answer: result}
	var filmErr error
	if f.outputs.wantsFilm() {
		v.frames, filmErr = a.film(ctx, net, *settings, result)
	}
	pictures.queue(o, v, nil)
	others.queue(o, v, nil)
	return errors.Join(filmErr, a.deliver(ctx, o))
}

// listTrips prints rows of from, to and an amount, unless they are many and go to a file.
func listTrips(o *outcome, heading string, trips []design.Trip, outputs *outputFlags) {
	if len(trips) > mostRows && len(outputs.names) > 0 {
		return
	}
	rows := [][]string{{"from", "to", heading}}
	for _, trip := range trips {
		rows = append(rows, []string{trip.From, trip.To, number(trip.Amount)})
	}
	o.tabulate(rows)
}

func tripsOutput(name, heading string, trips []design.Trip) output {
	return output{name, func(_ context.Context, w io.Writer) error { return table.WriteTrips(w, heading, trips) }}
}
