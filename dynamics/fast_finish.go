package dynamics

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// project guesses the optimal face from the last step, and moves the flow and
// the potentials onto it: withering tubes go to zero, filling ones to their
// limits, and the rest make up for that and become tight. A right guess gives an
// optimum to rounding. The flow is nil if there is nothing to guess from.
//
// The last factorization serves for both least-squares problems, since the
// conductances of the tubes that drop out are already negligible in it.
func (f *fast) project(ctx context.Context) (flow, potential []float64, err error) {
	const rounds = 3
	if f.primalStep == 0 {
		return nil, nil, nil
	}
	flow, potential = make([]float64, f.m), slices.Clone(f.p)
	w, length := make([]float64, f.m), make([]float64, f.m) // of the columns that stay
	for j := range f.m {
		for k := f.first[j]; k < f.first[j+1]; k++ {
			t, s, sign := &f.tube[k], f.slackOf(k), float64(f.sign[k])
			switch {
			case f.isFree(j):
			case s != nil && s.s < t.x && f.withers(s.s, s.v, s.ds, s.dv):
				flow[j] += sign * s.u
				continue
			case f.withers(t.x, t.z, t.dx, t.dz):
				continue
			}
			flow[j] += sign * t.x
			w[j], length[j] = f.w[j], sign*t.c
		}
	}
	row, column := make([]float64, f.n), make([]float64, f.m)
	correct := func() error {
		if !(maxAbs(row) < math.MaxFloat64) {
			clear(row)
		}
		return f.solver.solve(ctx, row, row, 1e-6)
	}
	for range rounds {
		f.a.Mul(row, flow)
		floats.SubTo(row, f.shifted, row)
		if err := correct(); err != nil {
			return nil, nil, err
		}
		f.a.MulT(column, row)
		for j, drop := range column {
			flow[j] += w[j] * drop
		}

		f.a.MulT(column, potential)
		for j, drop := range column {
			column[j] = w[j] * (length[j] - drop)
		}
		f.a.Mul(row, column)
		if err := correct(); err != nil {
			return nil, nil, err
		}
		floats.Add(potential, row)
	}
	if f.offset != nil {
		floats.Add(flow, f.offset)
	}
	f.unscale(flow, potential)
	return flow, potential, nil
}

// withers reports whether the last step shrank x by a larger factor than z.
func (f *fast) withers(x, z, dx, dz float64) bool {
	return dx/(x-f.primalStep*dx) < dz/(z-f.dualStep*dz)
}

// isFree reports whether column j's two tubes undo each other at no cost and without limit.
func (f *fast) isFree(j int) bool {
	k := f.first[j]
	return f.first[j+1] == k+2 && f.tube[k].c == -f.tube[k+1].c && f.slackOf(k) == nil && f.slackOf(k+1) == nil
}
