// Package draw makes pictures and films of a network and the mold on it. It
// needs no other program, but uses Graphviz's sfdp, if that is installed, to
// lay out a network that has no positions.
//
// Tubes widen with their thickness and glow with their flow. A network whose
// nodes lie on a lattice is drawn as a maze, with a wall for each missing edge
// and a block for each missing cell. A small network shows its names, lengths
// and directions.
package draw

import (
	"context"
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/scene"
	"github.com/physarum/physarum/io/internal/layout"
)

// A Scene is a network that has been laid out, ready to be drawn any number of
// times, by any number of goroutines. Later changes to the network do not show.
type Scene struct {
	model    *scene.Scene
	question graph.Question
}

// NewScene lays out a network. The only error is that of ctx.
func NewScene(ctx context.Context, net *graph.Network) (*Scene, error) {
	points, err := layout.Positions(ctx, net)
	if err != nil {
		return nil, err
	}
	plain := scene.Network{
		Title: net.Title, Directed: net.Directed, Supplies: net.Supplies(), Lengths: net.Lengths(),
		Nodes: make([]scene.Point, len(points)), Names: make([]string, len(points)),
		Edges: make([]scene.Edge, net.NumEdges()),
	}
	for v, p := range points {
		plain.Nodes[v], plain.Names[v] = scene.Point(p), label(net, v)
	}
	for e := range plain.Edges {
		from, to := net.Ends(e)
		plain.Edges[e] = scene.Edge{From: int32(from), To: int32(to)}
	}
	return &Scene{scene.New(plain, layout.Given(net)), net.Question}, nil
}

var markup = regexp.MustCompile(`<[^>]*>`)

// label returns the words that Graphviz would show for node v, else its name.
func label(net *graph.Network, v int) string {
	for attr := range net.NodeAttrs().All(v) {
		if attr.Key != "label" {
			continue
		}
		text := attr.Value
		if attr.HTML {
			text = html.UnescapeString(markup.ReplaceAllString(text, " "))
		} else if strings.Contains(text, `\`) {
			text = strings.NewReplacer(`\\`, `\`, `\N`, net.Name(v), `\n`, " ", `\l`, " ", `\r`, " ").Replace(text)
		}
		if words := strings.Fields(text); len(words) > 0 {
			return strings.Join(words, " ")
		}
	}
	return net.Name(v)
}

// Look returns the model that every view of this module draws: the scene with
// an answer in it, or bare if that is nil. The model's contents may change
// between releases. It is an error if the answer is that of another network.
func (s *Scene) Look(answer graph.Answer) (*scene.Look, error) {
	o := graph.Overlay{Question: s.question}
	if answer != nil {
		o = answer.Overlay()
	}
	if !s.fits(o) {
		return nil, &graph.InputError{Cause: fmt.Sprintf(
			"the answer is not one of this network, which has %d nodes and %d edges", len(s.model.Nodes), len(s.model.Edges))}
	}
	return s.model.Look(scene.State{
		Caption: o.Caption, Final: o.Final, Thickness: o.Thickness, Flow: o.Flow,
		From: o.Question.From, To: o.Question.To, Food: o.Food, Cut: o.Cut, Path: o.Path,
	}), nil
}

func (s *Scene) fits(o graph.Overlay) bool {
	nodes, edges := len(s.model.Nodes), len(s.model.Edges)
	below := func(limit int, lists ...[]int) bool {
		for _, list := range lists {
			for _, i := range list {
				if i < 0 || i >= limit {
					return false
				}
			}
		}
		return true
	}
	byEdge := func(values []float64) bool { return len(values) == 0 || len(values) == edges }
	return byEdge(o.Thickness) && byEdge(o.Flow) && below(edges, o.Path) &&
		below(nodes, o.Question.From, o.Question.To, o.Food, o.Cut)
}
