package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/graph/gen"
	"github.com/physarum/physarum/internal/suggest"
)

func (a *app) genCommand() *cobra.Command {
	kinds := []string{"maze", "grid", "mesh"}
	width, height, depth, longest := count(19), count(10), count(1), count(100)
	var loops int
	var outputs outputFlags
	command := &cobra.Command{
		Use:   "gen KIND",
		Short: "Make a seeded maze, grid or mesh",
		Long: `Gen makes a network with positions, whose start and goal lie in opposite corners.
Without -o it writes DOT to standard output.

  maze   passages of length 1, with some loops
  grid   a lattice with random whole lengths
  mesh   the triangles between jittered points, with their distances as lengths`,
		Example: `  physarum gen maze --seed 1 | physarum solve - -o mold.dot
  physarum gen grid --width 300 --height 300 -o grid.dot`,
		Args:      takes(1, 1),
		ValidArgs: kinds,
	}
	flags := command.Flags()
	flags.Var(&width, "width", "the cells across")
	flags.Var(&height, "height", "the cells from bottom to top")
	flags.Var(&depth, "depth", "the layers of a grid")
	flags.Var(&longest, "longest", "the longest edge of a grid")
	flags.IntVar(&loops, "loops", 0, "open `N` more walls of a maze (default one in 20 cells)")
	outputs.add(command, networkKinds)

	command.RunE = a.action(func(ctx context.Context, args []string) error {
		kind := args[0]
		if !slices.Contains(kinds, kind) {
			return usagef("%q is not maze, grid or mesh%s", kind, suggest.Hint(kind, kinds))
		}
		for flag, owner := range map[string]string{"depth": "grid", "longest": "grid", "loops": "maze"} {
			if flags.Changed(flag) && kind != owner {
				return usagef("--%s is for a %s, not a %s", flag, owner, kind)
			}
		}
		if outputs.names == nil {
			outputs.names = []string{"-"}
		}
		if err := outputs.check(networkKinds); err != nil {
			return err
		}
		w, h := int(width), int(height)
		if !flags.Changed("loops") {
			loops = int(float64(w) * float64(h) / 20)
		}
		net, err := abandonable(ctx, func() (*graph.Network, error) {
			switch {
			case kind == "maze":
				return gen.Maze(w, h, loops, a.seed)
			case kind == "mesh":
				return gen.Mesh(w, h, a.seed)
			case depth > 1:
				return gen.Grid3D(w, h, int(depth), int(longest), a.seed)
			}
			return gen.Grid(w, h, int(longest), a.seed)
		})
		if fatal(err) != nil {
			return usageError{err}
		} else if err != nil {
			return err
		}
		return a.writeBare(ctx, net, &outputs)
	})
	return command
}
