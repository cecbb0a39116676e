package dynamics

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// start sets the first iterate, from warm unless that is nil.
func (f *fast) start(ctx context.Context, warm *warmStart) error {
	cold := f.startGeneral
	if f.form.natural {
		cold = f.startNatural
	}
	if f.settings.StartPotential != nil && warm == nil && !f.warm { // and not after an edit
		cold = func(context.Context) (float64, error) { return f.resume() }
	}
	clear(f.iterate.p)
	thickness, err := cold(ctx)
	if err != nil {
		return err
	}
	f.ceiling = f.scaling.headroom() * (floats.Norm(f.form.b, 1) + thickness)
	if f.warm = warm != nil && warm.thickness != nil; f.warm {
		f.blend(warm)
	}
	f.last, f.stagnation = stepLengths{}, newStagnation()
	f.measure(func(int, int) overshoot { return overshoot{} })
	f.noteProgress()
	f.initial = f.measures
	for k, l := range f.form.limit {
		if f.form.limited(k) {
			f.initial.mass += l.u
		}
	}
	return nil
}

// startNatural starts a problem with c > 0 and no limits: p = 0, z = 2c, and
// every tube as thick as the largest current at uniform thickness, which it returns.
func (f *fast) startNatural(ctx context.Context) (thickness float64, err error) {
	w := f.newton.w
	clear(w)
	for _, t := range f.form.tube {
		w[t.column] = 1 / t.c
	}
	drop, err := f.leastSquares(ctx)
	if err != nil {
		return 0, err
	}
	floats.Mul(drop, w)
	if thickness = maxAbs(drop); !(thickness > 0 && thickness < inf) {
		thickness = f.gauge.supplyScale
	}
	for k, t := range f.form.tube {
		f.iterate.tube[k] = pair{f.firstThickness(t, thickness), 2 * t.c}
	}
	return thickness, nil
}

// firstThickness returns what the settings give a tube, or else fallback.
func (f *fast) firstThickness(t tube, fallback float64) float64 {
	if len(f.settings.Start) == 0 {
		return fallback
	}
	return f.settings.start(int(t.column), 0) / f.scaling.ofColumn(t.column)
}

// roughly is the tolerance of the iterative solves that find a start.
const roughly = 1e-2

// leastSquares factors with the conductances W, and returns Aᵀ(A W Aᵀ)⁻¹b.
func (f *fast) leastSquares(ctx context.Context) ([]float64, error) {
	n := &f.newton
	if err := f.solver.refresh(ctx, n.w); err != nil {
		return nil, err
	}
	if err := f.solver.solve(ctx, n.lift, f.form.b, roughly); err != nil {
		return nil, err
	}
	f.gauge.a.MulT(n.dropChange, n.lift)
	return n.dropChange, nil
}

// startGeneral starts from Mehrotra's point: the least-squares x and z, moved
// well inside their limits. It returns the thickness that this adds to each tube.
func (f *fast) startGeneral(ctx context.Context) (thickness float64, err error) {
	form, at, n := f.form, &f.iterate, &f.newton
	lengths := f.direction.flow // idle until the first step
	clear(n.w)
	clear(lengths)
	for _, t := range form.tube {
		n.w[t.column]++
		lengths[t.column] += float64(t.sign) * t.c
	}
	flow, err := f.leastSquares(ctx)
	if err != nil {
		return 0, err
	}
	f.gauge.a.Mul(n.miss, lengths)
	if err := f.solver.solve(ctx, at.p, n.miss, roughly); err != nil {
		return 0, err
	}
	f.gauge.a.MulT(n.drop, at.p)
	for k, t := range form.tube {
		at.tube[k] = pair{float64(t.sign) * flow[t.column], t.c - float64(t.sign)*n.drop[t.column]}
	}

	shift := f.shift()
	for k, t := range form.tube {
		v := &at.tube[k]
		v.x = f.firstThickness(t, v.x+shift.x)
		if !form.limited(k) {
			v.z += shift.z
			continue
		}
		l := &form.limit[k]
		v.x = min(v.x, l.u/2)
		// A limit that is far away gets a small price, or it would swamp all other pairs.
		l.d = min(1, 10*shift.x/(l.u-v.x))
		at.slack[k] = pair{l.u - v.x, (max(-v.z, 0) + shift.z) * l.d}
		v.z = max(v.z, 0) + shift.z
	}
	return shift.x, nil
}

// shift returns what to add to every x and z to make them positive and their products alike.
func (f *fast) shift() (shift pair) {
	for k, v := range f.iterate.tube {
		shift.x = max(shift.x, -1.5*v.x)
		if !f.form.limited(k) {
			shift.z = max(shift.z, -1.5*v.z)
		}
	}
	var product, xSum, zSum float64
	for _, v := range f.iterate.tube {
		x, z := v.x+shift.x, math.Abs(v.z+shift.z)
		product, xSum, zSum = product+x*z, xSum+x, zSum+z
	}
	if product > 0 {
		shift = pair{shift.x + product/(2*zSum), shift.z + product/(2*xSum)}
	}
	// They vanish where b = 0, or where c is zero or lies in the row space.
	const vanishing = 1e-9
	if !(shift.x > vanishing*f.gauge.supplyScale) {
		shift.x = f.gauge.supplyScale
	}
	if !(shift.z > vanishing*f.form.lengthScale) {
		shift.z = f.form.lengthScale
	}
	return shift
}

// blend moves the cold start most of the way to an earlier run's last state. That
// state itself lies on the boundary, from where every step would be short (Skajaa,
// Andersen and Ye, 2013).
func (f *fast) blend(warm *warmStart) {
	const cold = 0.1
	mix := func(old, fresh float64) float64 { return (1-cold)*old + cold*fresh }
	form, at := f.form, &f.iterate
	p, drop := f.newton.lift, f.newton.drop
	f.scaling.scalePotentials(p, warm.potential)
	f.gauge.a.MulT(drop, p)
	// The potentials of an infeasible problem have run away, and are of no use.
	priced := maxAbs(p) <= f.scaling.headroom()*float64(len(p))*form.lengthScale
	if priced {
		for i := range p {
			at.p[i] = mix(p[i], at.p[i])
		}
	}
	for k, t := range form.tube {
		v, x := &at.tube[k], min(f.inherited(t, warm), f.ceiling)
		reduced := t.c - float64(t.sign)*drop[t.column]
		if form.limited(k) {
			u, s := form.limit[k].u, &at.slack[k]
			x = min(x, u)
			if s.x = mix(u-x, s.x); priced {
				s.z = mix(max(-reduced, 0), s.z)
			}
		}
		if v.x = mix(x, v.x); priced {
			v.z = mix(max(reduced, 0), v.z)
		}
	}
}

// inherited returns a tube's part of its column's earlier flow and thickness.
func (f *fast) inherited(t tube, warm *warmStart) float64 {
	j, scale := t.column, f.scaling.ofColumn(t.column)
	flow := warm.flow[j] / scale
	if f.form.offset != nil {
		flow -= f.form.offset[j]
	}
	if flow *= float64(t.sign); f.form.first[j+1]-f.form.first[j] == 2 {
		return max((warm.thickness[j]/scale+flow)/2, 0)
	}
	return max(flow, 0)
}

// trim bounds the state that this run hands on. Tubes of no length, and those of
// an unbounded problem, grow in every run, and would overflow after some edits.
func (f *fast) trim(warm *warmStart) {
	for j, x := range warm.thickness {
		most := f.ceiling * f.scaling.ofColumn(int32(j))
		if f.form.offset != nil {
			most += math.Abs(f.form.offset[j]) * f.scaling.ofColumn(int32(j))
		}
		if !(x <= most) {
			warm.thickness[j] = most
		}
		if !(math.Abs(warm.flow[j]) <= most) {
			warm.flow[j] = math.Copysign(most, warm.flow[j])
		}
	}
}
