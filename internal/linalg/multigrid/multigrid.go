// Package multigrid solves the Laplacians of very large meshes, in time and
// memory that grow only as the mesh does.
//
// It is aggregation multigrid (Notay, 2010; Napov and Notay, 2012). Each level
// merges strongly joined nodes in groups of about four, Gauss–Seidel sweeps
// remove the error within groups, and two steps of conjugate gradients on the
// next level remove the rest. The last level is factored exactly. A coarse level
// is again a network, whose conductances are sums, so nothing cancels where
// they span many decades, as it does in classical multigrid.
package multigrid

import (
	"context"
	"errors"
	"math"
	"runtime"

	"github.com/physarum/physarum/internal/linalg/cholesky"
	"github.com/physarum/physarum/internal/linalg/order"
	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/parallel"
)

// ErrUnsuited says that a matrix needs another method: it does not coarsen, or the iterations stall.
var ErrUnsuited = errors.New("multigrid does not suit this matrix")

// A Solver solves (A W Aᵀ) p = b for one set of conductances. Its results do not
// depend on the threads. It serves one call at a time.
type Solver struct {
	threads  int
	levels   []*level
	coarsest *cholesky.Factor
	// Iterations counts those of the last solve.
	Iterations int
}

// Bytes returns about how much memory New takes.
func Bytes(nodes, edges int) float64 { return 92*float64(nodes) + 32*float64(edges) }

// New builds the levels. Ties are each node's conductance to ground, beside the
// edges to sparse.Ground in a. Every component that has an edge needs one or the other.
func New(ctx context.Context, a *sparse.Incidence, conductance, ties []float64, threads int) (*Solver, error) {
	const (
		shrinkage   = 100 // of the last level, whose factor then costs little beside the first
		mostEntries = 3   // in all levels, as a multiple of the first's
		decay       = 0.8 // of the work in a cycle, from each level to the next
	)
	if 2*len(a.Tail)+a.Nodes > math.MaxInt32 {
		return nil, ErrUnsuited
	}
	l := newLevel(a, conductance, ties)
	s := &Solver{threads: threads, levels: []*level{l}}
	first, entries, visits := float64(len(l.to)), 0.0, 1.0
	for l.n > max(a.Nodes/shrinkage, 500) {
		if entries += float64(len(l.to)); entries > mostEntries*first || ctx.Err() != nil {
			return nil, errors.Join(ctx.Err(), ErrUnsuited)
		}
		collect(l.n)
		l = l.coarsen()
		if l.twice = 2*visits*float64(len(l.to)) <= first*math.Pow(decay, float64(len(s.levels))); l.twice {
			visits *= 2
		}
		s.levels = append(s.levels, l)
	}
	if err := s.factor(ctx, l); err != nil {
		return nil, err
	}
	collect(a.Nodes)
	for k, l := range s.levels {
		l.allocate(k > 0)
		parallel.For(threads, l.n, l.damp)
	}
	return s, nil
}

// collect frees the scratch memory of a large step at once. The collector would let it double the peak.
func collect(nodes int) {
	if nodes > 1<<20 {
		runtime.GC()
	}
}

func (s *Solver) factor(ctx context.Context, l *level) error {
	a, conductance, ties := l.network()
	o, light, err := order.Light(ctx, order.FromIncidence(a), s.threads)
	if err != nil {
		return err
	}
	if !light {
		return ErrUnsuited
	}
	if s.coarsest, err = cholesky.NewPlan(o, s.threads).Build(ctx, cholesky.Pattern{Row: a.Tail, Col: a.Head, Laplacian: true}); err != nil {
		return err
	}
	return s.coarsest.Refresh(ctx, conductance, ties)
}

// Solve sets p to the potentials for supplies b, which may be the same slice,
// until the residual is tol of b. After each iteration it tells progress, which
// may be nil, the share of the way that it has come.
func (s *Solver) Solve(ctx context.Context, p, b []float64, tol float64, progress func(share float64)) error {
	// A solve usually takes 25 to 50 iterations, whatever the size.
	const patience, perDecade = 30, 20
	const mostDecades = 32 // the updated residual falls on until it underflows, but the true one does not
	l := s.levels[0]
	scale := l.load(b)
	clear(p)
	if scale == 0 {
		return nil
	}
	start := math.Sqrt(s.dot(l.r, l.r))
	for s.Iterations, l.curvature = 1, 0; ; s.Iterations++ {
		s.cycle(ctx, 0)
		gained := min(math.Log10(start/math.Sqrt(s.step(l, p))), mostDecades)
		if err := ctx.Err(); err != nil {
			return err
		}
		if gained >= -math.Log10(tol) {
			break
		}
		if !(float64(s.Iterations) < patience+perDecade*max(gained, 0)) {
			return ErrUnsuited
		}
		if progress != nil {
			progress(max(gained, 0) / -math.Log10(tol))
		}
	}
	parallel.For(s.threads, l.n, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			p[i] *= scale
		}
	})
	return nil
}

// load sets the residual to b over a power of two that keeps its squares in range. It returns that, or 0 if b is.
func (l *level) load(b []float64) (scale float64) {
	largest := 0.0
	for i, supply := range b {
		if l.r[i] = 0; l.inverse[i] != 0 {
			l.r[i], largest = supply, max(largest, math.Abs(supply))
		}
	}
	if largest == 0 {
		return 0
	}
	scale = math.Ldexp(1, math.Ilogb(largest))
	for i := range l.r {
		l.r[i] /= scale
	}
	return scale
}
