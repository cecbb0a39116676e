package presolve

import "slices"

type stepKind uint8

const (
	solvedRow   stepKind = iota // had one column, col, and fixed it
	forcingRow                  // held cols at the bounds on one side
	definingRow                 // gives col from the others
)

// A step is the removal of a row.
type step struct {
	kind     stepKind
	row, col int32

	cols []int32
	side float64

	heir                 int32 // the column that took on col's bounds, if it gave any
	gaveLower, gaveUpper bool
}

// Values extends a solution of the smaller program to the given one.
func (r *Reduction) Values(x []float64) []float64 { return r.values(x, 1) }

// Direction extends an unbounded ray of the smaller program to the given one.
func (r *Reduction) Direction(x []float64) []float64 { return r.values(x, 0) }

// Duals extends the duals of the smaller program to the given one.
func (r *Reduction) Duals(p []float64) []float64 { return r.duals(p, 1) }

// Weights extends a Farkas ray of the smaller program to the given one.
func (r *Reduction) Weights(p []float64) []float64 { return r.duals(p, 0) }

// values takes b and the fixed values times weight: a ray is a solution for zeros.
func (r *Reduction) values(small []float64, weight float64) []float64 {
	x := make([]float64, len(r.value))
	for j, v := range r.value {
		x[j] = weight * v
	}
	for k, j := range r.cols {
		x[j] = small[k]
	}
	for _, s := range slices.Backward(r.steps) {
		if s.kind != definingRow {
			continue
		}
		rest := weight * r.given.B[s.row]
		cols, values := r.byRow.Column(int(s.row))
		for k, j := range cols {
			rest -= values[k] * x[j]
		}
		x[s.col] = rest / r.given.A.At(int(s.row), int(s.col))
	}
	return x
}

// duals takes the costs times weight: a Farkas ray is a dual solution for zeros.
func (r *Reduction) duals(small []float64, weight float64) []float64 {
	p := make([]float64, len(r.shift))
	for i, shift := range r.shift {
		p[i] = weight * shift
	}
	for k, i := range r.rows {
		p[i] = small[k]
	}
	r.restoreDuals(p, weight)
	return p
}

func (r *Reduction) restoreDuals(p []float64, weight float64) {
	// balance returns j's reduced cost, and the change of p[i] that makes it zero.
	balance := func(i, j int32) (reduced, change float64) {
		reduced = weight * r.given.C[j]
		rows, values := r.given.A.Column(int(j))
		for k, row := range rows {
			reduced -= values[k] * p[row]
		}
		return reduced, reduced / r.given.A.At(int(i), int(j))
	}
	for _, s := range slices.Backward(r.steps) {
		switch s.kind {
		case solvedRow:
			_, p[s.row] = balance(s.row, s.col)
		case forcingRow:
			needed := 0.0
			for _, j := range s.cols {
				_, change := balance(s.row, j)
				needed = max(needed, s.side*change)
			}
			p[s.row] = s.side * needed
		case definingRow:
			if !s.gaveLower && !s.gaveUpper {
				continue
			}
			if reduced, change := balance(s.row, s.heir); reduced > 0 && s.gaveLower || reduced < 0 && s.gaveUpper {
				p[s.row] += change
			}
		}
	}
}
