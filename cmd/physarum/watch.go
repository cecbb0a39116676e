package main

import (
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/physarum/physarum/cmd/physarum/internal/play"
	"github.com/physarum/physarum/cmd/physarum/internal/terminal"
	"github.com/physarum/physarum/cmd/physarum/internal/web"
	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/flow"
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/draw"
	"github.com/physarum/physarum/io/format"
)

func (a *app) watchCommand() *cobra.Command {
	var input inputFlags
	var flags solveFlags
	var inBrowser bool
	command := &cobra.Command{
		Use:   "watch FILE",
		Short: "Solve, and show the mold at work in the terminal or a browser",
		Long: `Watch plays whatever solve accepts, and then prints the answer. If the file
marks no start and goal, it picks two nodes that lie far apart.

Keys: space pauses, the left and right arrows step, + and - set the speed, q quits.

With --web it serves a page on this computer alone, until Ctrl-C. There you can
move the start and the goal, add food and cut edges.`,
		Example: `  physarum watch testdata/maze.dot -o mold.dot
  physarum watch testdata/maze.dot --web`,
		Args: takes(1, 1),
		RunE: a.action(func(ctx context.Context, args []string) error {
			file, err := flags.load(ctx, a, &input, args[0])
			if err != nil {
				return err
			}
			if file.Program != nil {
				return a.watchProgram(ctx, &flags, file.Program, inBrowser)
			}
			return a.watchNetwork(ctx, &flags, file.Network, inBrowser)
		}),
	}
	input.add(command)
	flags.add(command, dynamics.ODE, networkKinds)
	flags.outputs.addPrune(command)
	command.Flags().BoolVar(&inBrowser, "web", false, "watch in a browser")
	return command
}

func (a *app) watchNetwork(ctx context.Context, f *solveFlags, net *graph.Network, inBrowser bool) error {
	picked, err := pickQuestion(net)
	if err != nil {
		return err
	}
	if picked != "" {
		a.note(picked + "; --from and --to choose others")
	}
	settings, trace, err := f.prepare(ctx, a, networkSubject(net))
	if err != nil {
		return err
	}
	if inBrowser {
		trace.omitMinCut("the page can change the question")
	}
	show, err := play.NewFlow(ctx, net, settings)
	if err != nil {
		return err
	}
	a.noteFallback(show.Fallback)
	v, err := a.watch(ctx, show, f.outputs.names, inBrowser)
	if v == nil || fatal(err) != nil {
		return err
	}
	o := a.flowOutcome(ctx, v.net, v.answer.(*flow.Result), err)
	trace.queue(o)
	f.outputs.queue(o, v, nil)
	return a.deliver(ctx, o)
}

func (a *app) noteFallback(reason error) {
	if reason != nil {
		a.note("this plays by method fast, since " + reason.Error())
	}
}

// watch plays a show to its end, and returns what it showed last. Like Finish, it may return both that and an error.
func (a *app) watch(ctx context.Context, show play.Show, outputs []string, inBrowser bool) (*view, error) {
	defer func() { a.seconds.Solve += show.Spent().Seconds() }()
	if inBrowser {
		return a.serve(ctx, show)
	}
	v := &view{net: show.Network()}
	a.progress.Set("laying out")
	scene, err := v.layOut(ctx)
	if err != nil {
		return nil, err
	}
	screen := a.stdout
	if a.json || slices.Contains(outputs, "-") { // standard output is for a program
		if screen = a.stderr; !isTerminal(screen) {
			screen = io.Discard
		}
	}
	if a.progress.Set("solving"); isTerminal(screen) {
		a.progress.Set("")
		a.progress.Stop()
	}
	var film draw.Film
	if v.answer, a.poster, err = terminal.Watch(ctx, screen, show, scene, &film); v.answer == nil {
		return nil, err
	}
	v.frames = film.Frames()
	return v, err
}

func (a *app) serve(ctx context.Context, show play.Show) (*view, error) {
	a.progress.Stop()
	ending, err := web.Serve(ctx, show, web.Options{
		Open: a.openDropped, MaxUpload: int64(a.maxSize),
		Ready: func(url string) {
			a.tell("watch at " + url + " and stop with Ctrl-C")
			web.OpenBrowser(url)
		},
	})
	if ending == nil {
		return nil, err
	}
	return &view{net: ending.Network, answer: ending.Answer, frames: ending.Frames}, err
}

// openDropped makes the show of a file that was dropped on the page. The flags were meant for another file.
func (a *app) openDropped(ctx context.Context, name string, r io.Reader) (play.Show, error) {
	file, err := format.Read(r, nil, a.sourceOptions(name)...)
	if err != nil {
		return nil, err
	}
	settings := &dynamics.Settings{Method: dynamics.ODE, Threads: a.threads, Seed: a.seed}
	if file.Program != nil {
		return play.NewProgram(ctx, file.Program, settings)
	}
	picked, err := pickQuestion(file.Network)
	if err != nil {
		return nil, err
	}
	if picked != "" {
		file.Network.Origin.Notes = append(file.Network.Origin.Notes, picked)
	}
	return play.NewFlow(ctx, file.Network, settings)
}
