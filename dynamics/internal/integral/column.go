package integral

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Largest returns the paper's ‖A‖∞, the size of the largest entry.
func (f *Form) Largest() float64 { return floats.Norm(f.A.Value, math.Inf(1)) }

// Pick returns the values of the form's columns, from those of the original ones.
func (f *Form) Pick(values []float64) []float64 {
	picked := make([]float64, f.M)
	for k, j := range f.Columns {
		picked[k] = values[j]
	}
	return picked
}

// Reach returns D‖b/γ‖₁, which no entry of a basic solution or of a current exceeds.
func (f *Form) Reach(d Real) Real { return d.Times(Norm(f.B)).Over(f.Gamma.Size()) }

// ExtraColumn returns the preconditioning column's cost and first thickness,
//
//	c′ = 2C₁ = 2D‖b/γ‖₁‖c‖₁,   z⁰ = 1 + D_S‖x‖∞‖A‖₁‖b‖₁,
//
// the latter for A and b scaled to integers. It takes c and x by the form's columns.
func (f *Form) ExtraColumn(d, ds Real, c, x []float64) (cost, thickness Real) {
	// The scale of A cancels against that of x, and the scale of b comes in through both x and b.
	thickest, scale := Of(floats.Norm(x, math.Inf(1))), f.Grain.Scale()
	return Of(2).Times(f.Reach(d), Norm(c)), Of(1).Plus(ds.Times(thickest, Norm(f.A.Value), Norm(f.B), scale, scale))
}
