package electrical

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/sparse"
)

// general is the system of any matrix but a network's. Its pivots can cancel,
// so it checks each solution, and refines it if need be.
type general struct {
	a           sparse.Matrix
	factor      normalFactor
	conductance []float64
	scale       []float64 // by row: 1/√diagonal, which makes residuals comparable

	supply, residual, trial, current []float64
}

// A normalFactor is a factor of A W Aᵀ.
type normalFactor interface {
	// refresh also sets the diagonal of A W Aᵀ.
	refresh(ctx context.Context, conductance, diagonal []float64) error
	// solve overwrites supplies with potentials.
	solve(ctx context.Context, x []float64) error
}

func newGeneral(ctx context.Context, a sparse.Matrix, s Settings) (_ *general, err error) {
	rows, cols := a.Dims()
	nonzeros := 0
	a.DoNonZero(func(i, j int, v float64) {
		if nonzeros++; err == nil && !(math.Abs(v) <= math.MaxFloat64) {
			err = badInput("the matrix has %g in row %d and column %d, but must be finite", v, i, j)
		}
	})
	if err != nil {
		return nil, err
	}
	g := &general{
		a: a, conductance: make([]float64, cols), current: make([]float64, cols),
		scale: make([]float64, rows), supply: make([]float64, rows), residual: make([]float64, rows), trial: make([]float64, rows),
	}
	// Above this share of nonzeros the dense kernel forms A W Aᵀ sooner.
	const denseShare = 0.15
	if float64(nonzeros) > denseShare*float64(rows)*float64(cols) {
		g.factor, err = newDenseNormal(a, s)
	} else {
		g.factor, err = newSparseNormal(ctx, sparse.ToColumns(a), s)
	}
	return g, err
}

func (g *general) refresh(ctx context.Context, conductance []float64) error {
	copy(g.conductance, conductance)
	if err := g.factor.refresh(ctx, conductance, g.scale); err != nil {
		return err
	}
	for i, diagonal := range g.scale {
		if !(diagonal <= math.MaxFloat64) {
			return badInput("the conductances in row %d add up to more than a float64 holds", i)
		}
		if diagonal > 0 {
			g.scale[i] = 1 / math.Sqrt(diagonal)
		}
	}
	return nil
}

func (g *general) solve(ctx context.Context, potential, supply []float64, _ float64) error {
	const (
		accurate = 1e-13 // a relative residual that needs no refinement
		rounds   = 5
	)
	copy(g.supply, supply)
	copy(potential, supply)
	if err := g.factor.solve(ctx, potential); err != nil {
		return err
	}
	goal, miss := accurate*g.norm(g.supply), g.miss(potential)
	for round := 0; round < rounds && miss > goal; round++ {
		if err := g.factor.solve(ctx, g.residual); err != nil {
			return err
		}
		before := miss
		if miss = g.miss(floats.AddTo(g.trial, potential, g.residual)); miss < before {
			copy(potential, g.trial)
		}
		if !(miss < before/4) {
			break
		}
	}
	return nil
}

// miss sets the residual b − A W Aᵀ p and returns its norm.
func (g *general) miss(potential []float64) float64 {
	g.a.MulT(g.current, potential)
	floats.Mul(g.current, g.conductance)
	g.a.Mul(g.residual, g.current)
	return g.norm(floats.SubTo(g.residual, g.supply, g.residual))
}

func (g *general) norm(x []float64) (sum float64) {
	for i, v := range x {
		sum += math.Abs(v) * g.scale[i]
	}
	return sum
}
