package dynamics

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/parallel"
)

// miss sets rows to r_p − A dx, given the flow of dx in column, and returns its largest magnitude.
func (f *fast) miss() float64 {
	f.a.Mul(f.rows, f.column)
	return maxAbs(floats.SubTo(f.rows, f.row, f.rows))
}

// refineNetwork corrects the direction where it misses A dx = r_p. Late in a run
// the rounding of Aᵀdp, times a huge conductance, is a flow that matters.
func (f *fast) refineNetwork(ctx context.Context, h heading) (heading, error) {
	for range 3 {
		if !(f.miss() > f.supplyScale*max(f.tol/10, 1e-3*f.distance)) {
			break
		}
		if err := f.solver.solve(ctx, f.rows, f.rows, 1e-3); err != nil {
			return h, err
		}
		floats.Add(f.dp, f.rows)
		f.a.MulT(f.column, f.rows)
		h = parallel.Reduce(f.settings.Threads, f.m, f.amend, heading.merge)
	}
	return h, nil
}

// A refiner makes up for a factor that has lost digits to cancellation.
type refiner struct {
	corrections [8]correction
	current     []float64
	missed      float64 // by the direction, after its refinement
	setbacks    int     // steps that the miss has held back
}

// A correction is a change of the potentials, with its drops and the supplies
// that their current meets. Drops are summed apart from potentials, whose
// rounding would swamp them.
type correction struct {
	p, drop, supply []float64
	square          float64 // ‖supply‖²
}

func newRefiner(rows, columns int) refiner {
	r := refiner{current: make([]float64, columns)}
	for k := range r.corrections {
		r.corrections[k] = correction{p: make([]float64, rows), drop: make([]float64, columns), supply: make([]float64, rows)}
	}
	return r
}

// refine is refineNetwork for any matrix. It is the generalised conjugate
// residual method with the factor as its preconditioner, so the miss never
// grows, however poor the factor is.
func (f *fast) refine(ctx context.Context, h heading) (heading, error) {
	goal := 1e-3 * max(maxAbs(f.row), f.tol*f.flowUnit)
	if f.missed = f.miss(); !(f.missed > goal) {
		return h, nil
	}
	const mostSlow = 4
	clear(f.column)
	for k, slow := 0, 0; k < len(f.corrections) && slow < mostSlow && maxAbs(f.rows) > goal; k++ {
		c, err := f.nextCorrection(ctx, k)
		if err != nil {
			return h, err
		}
		overlap := floats.Dot(c.supply, f.rows)
		length := overlap / c.square
		removed := length * overlap / floats.Dot(f.rows, f.rows) // the share of the miss's square
		if !(removed > 0 && removed < 2) {
			break
		}
		if removed < 0.3 {
			slow++
		}
		floats.AddScaled(f.dp, length, c.p)
		floats.AddScaled(f.column, length, c.drop)
		floats.AddScaled(f.rows, -length, c.supply)
	}
	h = parallel.Reduce(f.settings.Threads, f.m, f.amend, heading.merge)
	f.missed = f.miss()
	return h, nil
}

// nextCorrection solves for the miss in rows, and takes out what the k earlier corrections supply.
func (f *fast) nextCorrection(ctx context.Context, k int) (*correction, error) {
	c := &f.corrections[k]
	if err := f.solver.solve(ctx, c.p, f.rows, 0); err != nil {
		return nil, err
	}
	f.a.MulT(c.drop, c.p)
	f.a.Mul(c.supply, floats.MulTo(f.current, f.w, c.drop))
	for _, earlier := range f.corrections[:k] {
		share := -floats.Dot(c.supply, earlier.supply) / earlier.square
		floats.AddScaled(c.p, share, earlier.p)
		floats.AddScaled(c.drop, share, earlier.drop)
		floats.AddScaled(c.supply, share, earlier.supply)
	}
	c.square = floats.Dot(c.supply, c.supply)
	return c, nil
}

// sharpen turns to extended precision at the second step whose refined direction
// leaves much of the residual in place, or makes a new one, by enough to hold the
// run back. A single setback often passes, and sharpening early costs time and
// lets the potentials of dependent rows run away. It reports whether it did.
func (f *fast) sharpen(ctx context.Context) (bool, error) {
	if f.isNetwork() || !(f.missed > 0.3*maxAbs(f.row)) {
		return false, nil
	}
	cost, thickest := f.now.cost+f.offsetCost, 0.0
	for k := range f.tube {
		thickest = max(thickest, f.tube[k].x)
	}
	harm := max(f.missed/f.flowUnit, f.gap(cost, cost+floats.Dot(f.p, f.rows)))
	if harm < max(f.tol/10, min(f.distance, 1)/100) || f.missed < 16*epsilon*thickest {
		return false, nil
	}
	if f.setbacks++; f.setbacks != 2 {
		return false, nil
	}
	return f.solver.extend(ctx)
}
