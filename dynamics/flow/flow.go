// Package flow answers questions about networks with the mold: shortest paths,
// transshipment, min-cost flow, maximum flow and transport.
//
// The mold runs until its own gap is small. A finish in exact arithmetic then
// settles near ties, so that integer data gives integer flows and the exact
// cost, and the answer is checked against the network as it was given.
// Infeasible and unbounded are results with evidence, so check the status.
//
// Each solver is a [Mold] and its Finish. Keep the mold to ask what-if questions.
//
// If the context ends or the observer fails, the solvers return the state so
// far together with the error. A fault in the network is a *graph.InputError.
package flow

import (
	"context"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/graph"
)

// ShortestPath finds the shortest path between two nodes, given by name or by a
// unique label. It ignores the network's supplies and limits.
func ShortestPath(ctx context.Context, net *graph.Network, from, to string, settings *dynamics.Settings) (*Result, error) {
	return solveBetween(ctx, net, from, to, false, settings)
}

// MaxFlow finds the most flow that the limits let pass between two nodes, given
// as for ShortestPath, and of all such flows the cheapest. The result's Cut is a
// minimum cut, which proves it. It ignores the network's supplies.
func MaxFlow(ctx context.Context, net *graph.Network, from, to string, settings *dynamics.Settings) (*Result, error) {
	return solveBetween(ctx, net, from, to, true, settings)
}

// MinCost finds the cheapest flow that meets the network's supplies within its
// limits. Without limits that is transshipment. It heeds Question.Surplus.
func MinCost(ctx context.Context, net *graph.Network, settings *dynamics.Settings) (*Result, error) {
	if net == nil {
		return nil, noNetwork()
	}
	return solve(ctx, net, graph.Question{Surplus: net.Question.Surplus}, settings)
}

// Solve answers the network's own Question.
func Solve(ctx context.Context, net *graph.Network, settings *dynamics.Settings) (*Result, error) {
	if net == nil {
		return nil, noNetwork()
	}
	return solve(ctx, net, net.Question, settings)
}

// Pose returns the network's own Question as the problem that Euler and ODE run,
// for use with package theory. Its rows are the nodes and its columns the edges.
// The error is a *dynamics.ConditionError if the question is none of the paper's problems.
func Pose(net *graph.Network) (dynamics.Problem, error) {
	if net == nil {
		return dynamics.Problem{}, noNetwork()
	}
	in, err := newInstance(net, net.Question, nil)
	if err != nil {
		return dynamics.Problem{}, err
	}
	p := newReduction(in, newRelaxation(&in.Problem, true), false).columns
	return p, in.named(p.CheckConditions())
}

func noNetwork() error { return &graph.InputError{Cause: "the network is nil"} }

func solveBetween(ctx context.Context, net *graph.Network, from, to string, maxFlow bool, settings *dynamics.Settings) (*Result, error) {
	if net == nil {
		return nil, noNetwork()
	}
	start, err := net.Find(from)
	if err != nil {
		return nil, err
	}
	goal, err := net.Find(to)
	if err != nil {
		return nil, err
	}
	return solve(ctx, net, graph.Question{From: []int{start}, To: []int{goal}, MaxFlow: maxFlow}, settings)
}

// solve needs no copy of the network, since nothing can edit its mold.
func solve(ctx context.Context, net *graph.Network, question graph.Question, settings *dynamics.Settings) (*Result, error) {
	m, err := newMold(net, question, settings)
	if err != nil {
		return nil, err
	}
	m.single = true
	return m.Finish(ctx)
}
