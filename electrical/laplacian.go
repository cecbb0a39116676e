package electrical

import (
	"context"
	"math"
	"slices"

	"github.com/physarum/physarum/internal/cholesky"
	"github.com/physarum/physarum/internal/order"
	"github.com/physarum/physarum/internal/sparse"
)

// laplacian is the system of a network.
type laplacian struct {
	a        *sparse.Incidence
	settings Settings

	factor *cholesky.Factor
	ground *grounding
}

func newLaplacian(ctx context.Context, a *sparse.Incidence, s Settings) (*laplacian, error) {
	l := &laplacian{a: a, settings: s}
	o, err := order.Best(ctx, order.FromIncidence(a), s.Threads)
	if err != nil {
		return nil, err
	}
	l.factor, err = newFactor(ctx, o, cholesky.Pattern{Row: a.Tail, Col: a.Head, Laplacian: true}, s)
	l.ground = newGrounding(a)
	return l, err
}

// newFactor allocates a sparse factor if it fits.
func newFactor(ctx context.Context, o order.Ordering, pattern cholesky.Pattern, s Settings) (*cholesky.Factor, error) {
	plan := cholesky.NewPlan(o, s.Threads)
	if err := s.admit(plan.Bytes(len(pattern.Row))); err != nil {
		return nil, err
	}
	return plan.Build(ctx, pattern)
}

func (l *laplacian) refresh(ctx context.Context, conductance []float64) error {
	ties, err := l.ground.ties(conductance)
	if err != nil {
		return err
	}
	return l.factor.Refresh(ctx, conductance, ties)
}

func (l *laplacian) solve(ctx context.Context, potential, supply []float64, tol float64) error {
	return l.factor.Solve(ctx, potential, supply)
}

// A grounding ties each floating component to ground at its node of largest
// weighted degree. A ground in a withered region would lift the potentials of
// the living one so high that their differences are lost, so it is chosen anew
// for all conductances.
type grounding struct {
	a           *sparse.Incidence
	sets        sparse.Sets // the components of the edges that conduct
	whole       bool        // the sets are those of all edges
	best        []int32     // by the root of each set: its node to ground
	degree, tie []float64
}

func newGrounding(a *sparse.Incidence) *grounding {
	n := a.Nodes
	return &grounding{a: a, sets: make(sparse.Sets, n), best: make([]int32, n), degree: make([]float64, n), tie: make([]float64, n)}
}

// ties returns each node's conductance to ground.
func (g *grounding) ties(conductance []float64) ([]float64, error) {
	if cut := slices.Contains(conductance, 0); cut || !g.whole {
		g.whole = !cut
		joinEdges(g.sets, g.a, func(e int) bool { return conductance[e] > 0 })
	}
	clear(g.degree)
	clear(g.tie)
	for e, w := range conductance {
		if tail, head := g.a.Tail[e], g.a.Head[e]; head == sparse.Ground {
			g.tie[tail] += w
		} else if head != tail {
			g.degree[tail] += w
			g.degree[head] += w
		}
	}
	for v, degree := range g.degree {
		if 2*degree+g.tie[v] > math.MaxFloat64 {
			return nil, badInput("the conductances at node %d add up to more than a float64 holds", v)
		}
		switch root := g.sets.Root(int32(v)); {
		case g.tie[v] > 0:
			g.best[root] = sparse.Ground
		case int(root) == v, g.best[root] != sparse.Ground && degree > g.degree[g.best[root]]:
			g.best[root] = int32(v)
		}
	}
	for v, best := range g.best {
		if int(g.sets[v]) == v && best != sparse.Ground {
			g.tie[best] = g.degree[best]
		}
	}
	return g.tie, nil
}

// joinEdges resets sets to the components of the edges that keep accepts.
func joinEdges(sets sparse.Sets, a *sparse.Incidence, keep func(e int) bool) {
	for v := range sets {
		sets[v] = int32(v)
	}
	for e, head := range a.Head {
		if head != sparse.Ground && keep(e) {
			sets.Join(a.Tail[e], head)
		}
	}
}
