package dynamics

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/parallel"
)

// A move is one pair's part of a direction.
type move struct{ dx, dz float64 }

// A keptDirection holds a direction while the next one is found.
type keptDirection struct {
	tube, slack []move
	dp          []float64
}

func (f *fast) keep() {
	for k := range f.tube {
		f.kept.tube[k] = move{f.tube[k].dx, f.tube[k].dz}
	}
	for k := range f.slack {
		f.kept.slack[k] = move{f.slack[k].ds, f.slack[k].dv}
	}
	copy(f.kept.dp, f.dp)
}

// blend returns the heading of old × the kept direction + new × the present one.
// If adopt is set, that becomes the direction.
func (f *fast) blend(old, new float64, adopt bool) heading {
	if adopt {
		floats.Scale(new, f.dp)
		floats.AddScaled(f.dp, old, f.kept.dp)
	}
	return parallel.Reduce(f.settings.Threads, len(f.tube), func(lo, hi int) (h heading) {
		for k := lo; k < hi; k++ {
			t, kept := &f.tube[k], f.kept.tube[k]
			dx, dz := old*kept.dx+new*t.dx, old*kept.dz+new*t.dz
			if h.add(t.x, t.z, dx, dz); adopt {
				t.dx, t.dz = dx, dz
			}
			if s := f.slackOf(int32(k)); s != nil {
				kept := f.kept.slack[k]
				ds, dv := old*kept.dx+new*s.ds, old*kept.dz+new*s.dv
				if h.add(s.s, s.v, ds, dv); adopt {
					s.ds, s.dv = ds, dv
				}
			}
		}
		return h
	}, heading.merge)
}

// reach rates a direction by the steps that it allows.
func (h heading) reach() float64 {
	primal, dual := h.lengths(1)
	return primal * dual
}

// center lengthens a step that a few pairs cut short, by Gondzio's correctors:
// each aims further, and pulls the products that would stray back towards x⁰/h.
func (f *fast) center(ctx context.Context, h heading, rate, mean float64) (heading, error) {
	const (
		correctors = 3
		longEnough = 0.9 // a step that is not worth another solve
		further    = 0.1
	)
	for range correctors {
		primal, dual := h.lengths(1)
		if min(primal, dual) >= longEnough {
			break
		}
		f.keep()
		primal, dual = min(1, 1.5*primal+further), min(1, 1.5*dual+further)
		pull := func(x, z, dx, dz, thickness float64) float64 {
			product, target := (x+primal*dx)*(z+dual*dz), rate*max(thickness, mean)
			return max(min(max(product, target/10), 10*target)-product, -10*target)
		}
		parallel.For(f.settings.Threads, f.m, func(lo, hi int) {
			for j := lo; j < hi; j++ {
				sum := 0.0
				for k := f.first[j]; k < f.first[j+1]; k++ {
					t := &f.tube[k]
					rho := -pull(t.x, t.z, t.dx, t.dz, f.metric(t)*t.x) / t.x
					if s := f.slackOf(k); s != nil {
						s.ds, s.dv = 0, pull(s.s, s.v, s.ds, s.dv, s.d*s.s)
						rho += s.dv / s.s
					}
					t.dx, t.dz = rho, 0
					sum += float64(f.sign[k]) * f.conductance(k) * rho
				}
				f.column[j] = sum
			}
		})
		f.a.Mul(f.rows, f.column)
		if _, err := f.solveDirection(ctx, f.solveTol()); err != nil {
			return h, err
		}
		best, weight := 1.02*h.reach(), 0.0
		for _, w := range [...]float64{1, 0.5, 0.2} {
			if reach := f.blend(1, w, false).reach(); reach > best {
				best, weight = reach, w
			} else if weight > 0 {
				break
			}
		}
		f.blend(1, weight, true)
		clear(f.column)
		if h = parallel.Reduce(f.settings.Threads, f.m, f.amend, heading.merge); weight == 0 {
			break
		}
	}
	return h, nil
}
