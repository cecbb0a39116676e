package dynamics

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// startNatural starts a problem with c > 0 and no limits: p = 0, z = 2c, and
// every tube as thick as the largest current at uniform thickness.
func (f *fast) startNatural(ctx context.Context) error {
	for j, c := range f.c {
		f.w[j] = 0
		if !f.isCut(j) {
			f.w[j] = 1 / c
		}
	}
	if err := f.leastSquares(ctx); err != nil {
		return err
	}
	floats.Mul(f.column, f.w)
	thick := maxAbs(f.column)
	if !(thick > 0) || math.IsInf(thick, 0) {
		thick = f.supplyScale
	}
	for j := range f.m {
		for k := f.first[j]; k < f.first[j+1]; k++ {
			f.tube[k].x, f.tube[k].z = f.start(j, thick), 2*f.tube[k].c
		}
	}
	return nil
}

// leastSquares factors with the conductances w, and sets column to Aᵀ(A W Aᵀ)⁻¹b.
func (f *fast) leastSquares(ctx context.Context) error {
	const roughly = 1e-4
	if err := f.solver.refresh(ctx, f.w); err != nil {
		return err
	}
	if err := f.solver.solve(ctx, f.dp, f.shifted, roughly); err != nil {
		return err
	}
	f.a.MulT(f.column, f.dp)
	return nil
}

// startGeneral starts from Mehrotra's point: the least-squares x and z, moved
// well inside their limits.
func (f *fast) startGeneral(ctx context.Context) error {
	for j := range f.m {
		f.w[j] = float64(f.first[j+1] - f.first[j])
	}
	if err := f.leastSquares(ctx); err != nil {
		return err
	}
	for j := range f.m {
		x := f.column[j]
		f.column[j] = 0
		for k := f.first[j]; k < f.first[j+1]; k++ {
			f.tube[k].x = float64(f.sign[k]) * x
			f.column[j] += float64(f.sign[k]) * f.tube[k].c
		}
	}
	f.a.Mul(f.row, f.column)
	if err := f.solver.solve(ctx, f.p, f.row, 1e-4); err != nil {
		return err
	}
	f.a.MulT(f.drop, f.p)
	for j := range f.m {
		for k := f.first[j]; k < f.first[j+1]; k++ {
			f.tube[k].z = f.tube[k].c - float64(f.sign[k])*f.drop[j]
		}
	}

	xShift, zShift := f.shifts()
	for j := range f.m {
		for k := f.first[j]; k < f.first[j+1]; k++ {
			t := &f.tube[k]
			t.x = f.start(j, t.x+xShift)
			s := f.slackOf(k)
			if s == nil {
				t.z += zShift
				continue
			}
			t.x = min(t.x, s.u/2)
			s.s = s.u - t.x
			// A limit that is far away gets a small price, or it would swamp all other pairs.
			s.d = min(1, 10*xShift/s.s)
			s.v = (max(-t.z, 0) + zShift) * s.d
			t.z = max(t.z, 0) + zShift
		}
	}
	return nil
}

// shifts returns what to add to every x and z to make them positive and their products alike.
func (f *fast) shifts() (xShift, zShift float64) {
	for k, t := range f.tube {
		xShift = max(xShift, -1.5*t.x)
		if f.slackOf(int32(k)) == nil {
			zShift = max(zShift, -1.5*t.z)
		}
	}
	var product, xSum, zSum float64
	for _, t := range f.tube {
		x, z := t.x+xShift, math.Abs(t.z+zShift)
		product, xSum, zSum = product+x*z, xSum+x, zSum+z
	}
	if product > 0 {
		xShift, zShift = xShift+product/(2*zSum), zShift+product/(2*xSum)
	}
	// They vanish where b = 0, or where c is zero or lies in the row space.
	const vanishing = 1e-9
	if !(xShift > vanishing*f.supplyScale) {
		xShift = f.supplyScale
	}
	if !(zShift > vanishing*f.lengthScale) {
		zShift = f.lengthScale
	}
	return xShift, zShift
}
