package dynamics

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/physarum/physarum/internal/parallel"
)

// A heading sums up a Newton direction.
type heading struct {
	xFall, zFall   float64 // the fastest relative fall of any x and z
	dxz, xdz, dxdz float64 // the terms of (x + dx)ᵀ(z + dz)
}

func (h *heading) add(x, z, dx, dz float64) {
	if -dx > h.xFall*x {
		h.xFall = -dx / x
	}
	if -dz > h.zFall*z {
		h.zFall = -dz / z
	}
	h.dxz += dx * z
	h.xdz += x * dz
	h.dxdz += dx * dz
}

func (h heading) merge(other heading) heading {
	return heading{max(h.xFall, other.xFall), max(h.zFall, other.zFall), h.dxz + other.dxz, h.xdz + other.xdz, h.dxdz + other.dxdz}
}

// lengths returns the steps that go the given share of the way to the boundary, and at most 1.
func (h heading) lengths(share float64) (primal, dual float64) {
	return share / max(h.xFall, share), share / max(h.zFall, share)
}

// productAfter returns what the longest steps would make of xᵀz.
func (h heading) productAfter(product float64) float64 {
	primal, dual := h.lengths(1)
	return product + primal*h.dxz + dual*h.xdz + primal*dual*h.dxdz
}

// direction finds the Newton direction for the step 1/rate from the thickness
// regrown to mean. A rate of 0 predicts; any other corrects that prediction.
//
//	A W Aᵀ dp = r_p + A W ρ,   dx = W(Aᵀdp − ρ),   dz = r_d − Aᵀdp,   ρ = r_d − r_c/x
func (f *fast) direction(ctx context.Context, rate, mean float64) (heading, error) {
	parallel.For(f.settings.Threads, f.m, func(lo, hi int) { f.aim(lo, hi, rate, mean) })
	f.a.Mul(f.rows, f.column)
	floats.Add(f.rows, f.row)
	if rate == 0 { // nothing moves along the predictor, so it can be rough
		return f.solveDirection(ctx, min(1e3*f.solveTol(), 1e-2))
	}
	return f.solveDirection(ctx, f.solveTol())
}

// solveTol is for iterative solves. What they miss becomes residual, which must keep pace with the gap.
func (f *fast) solveTol() float64 { return min(max(1e-3*f.distance, 1e-11), 1e-4) }

// solveDirection completes the direction whose right-hand side is in rows.
func (f *fast) solveDirection(ctx context.Context, tol float64) (heading, error) {
	if err := f.solver.solve(ctx, f.dp, f.rows, tol); err != nil {
		return heading{}, err
	}
	f.a.MulT(f.column, f.dp)
	return parallel.Reduce(f.settings.Threads, f.m, f.resolve, heading.merge), nil
}

// amend adds to the direction what follows from the change of Aᵀdp in column, and leaves the flow of dx there.
func (f *fast) amend(lo, hi int) (h heading) {
	for j := lo; j < hi; j++ {
		flow := 0.0
		for k := f.first[j]; k < f.first[j+1]; k++ {
			t, dg := &f.tube[k], float64(f.sign[k])*f.column[j]
			dx := f.conductance(k) * dg
			t.dx += dx
			t.dz -= dg
			if s := f.slackOf(k); s != nil {
				s.ds -= dx
				s.dv += s.v * dx / s.s
				t.dz += s.v * dx / s.s
				h.add(s.s, s.v, s.ds, s.dv)
			}
			h.add(t.x, t.z, t.dx, t.dz)
			flow += float64(f.sign[k]) * t.dx
		}
		f.column[j] = flow
	}
	return h
}

// aim stores each tube's residuals in place of its direction, and Wρ in column.
func (f *fast) aim(lo, hi int, rate, mean float64) {
	for j := lo; j < hi; j++ {
		sum := 0.0
		for k := f.first[j]; k < f.first[j+1]; k++ {
			t, sign := &f.tube[k], float64(f.sign[k])
			d := f.metric(t)
			rd, rc := t.c-sign*f.drop[j]-t.z, -t.x*t.z
			if rate > 0 {
				rc += rate*max(d*t.x, mean) - f.trust*t.dx*t.dz
			}
			rho := -rc / t.x
			if s := f.slackOf(k); s != nil {
				ru, rs := s.u-t.x-s.s, -s.s*s.v
				if rate > 0 {
					rs += rate*max(s.d*s.s, mean) - f.trust*s.ds*s.dv
				}
				rd, d = rd+s.v, d-s.d
				rho += (rs - s.v*ru) / s.s
				s.ds, s.dv = ru, rs
			}
			rd += rate * d
			t.dx, t.dz = rho+rd, rd
			sum += sign * f.conductance(k) * t.dx
		}
		f.column[j] = sum
	}
}

// resolve turns the residuals into the direction, given Aᵀdp in column, and leaves the flow of dx there.
func (f *fast) resolve(lo, hi int) (h heading) {
	for j := lo; j < hi; j++ {
		flow := 0.0
		for k := f.first[j]; k < f.first[j+1]; k++ {
			t, dg := &f.tube[k], float64(f.sign[k])*f.column[j]
			t.dx = f.conductance(k) * (dg - t.dx)
			t.dz -= dg
			if s := f.slackOf(k); s != nil {
				s.ds -= t.dx
				s.dv = (s.dv - s.v*s.ds) / s.s
				t.dz += s.dv
				h.add(s.s, s.v, s.ds, s.dv)
			}
			h.add(t.x, t.z, t.dx, t.dz)
			flow += float64(f.sign[k]) * t.dx
		}
		f.column[j] = flow
	}
	return h
}
