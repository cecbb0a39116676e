package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/format"
	"github.com/physarum/physarum/io/report"
)

func (a *app) convertCommand() *cobra.Command {
	var input inputFlags
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a network or a maze in another format",
		Long: `Convert keeps names, lengths, supplies and positions, or says what the format of
OUT cannot hold. OUT may also be a picture, or - for DOT on standard output.`,
		Example: `  physarum convert testdata/mazes/blocks.txt maze.dot
  physarum convert edges.csv --nodes stations.csv network.graphml`,
		Args: takes(2, 2),
		RunE: a.action(func(ctx context.Context, args []string) error {
			outputs := outputFlags{names: args[1:]}
			if err := outputs.check(networkKinds, args[0], input.nodes); err != nil {
				return err
			}
			net, err := input.loadNetwork(ctx, a, args[0])
			if err != nil {
				return err
			}
			return a.writeBare(ctx, net, &outputs)
		}),
	}
	input.add(command)
	return command
}

// writeBare writes a network without an answer, and prints only what --json asks for.
func (a *app) writeBare(ctx context.Context, net *graph.Network, outputs *outputFlags) error {
	if err := outputs.fit(net); err != nil {
		return err
	}
	for _, name := range outputs.names {
		losses, _ := format.Check(kindOf(name), net) // a picture is no format, and loses nothing that one expects of it
		a.note(losses...)
	}
	o := &outcome{summary: report.Summary{Nodes: report.Int(net.NumNodes()), Edges: report.Int(net.NumEdges())}}
	outputs.queue(o, &view{net: net}, nil)
	return a.deliver(ctx, o)
}
