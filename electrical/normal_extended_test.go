package electrical_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/electrical"
)

func extended(t *testing.T, a mat.Matrix, conductance []float64) *electrical.Factorization {
	t.Helper()
	f, err := electrical.NewFactorization(t.Context(), a, nil)
	if err != nil {
		t.Fatal(err)
	}
	if ok, err := f.Extend(t.Context()); !ok || err != nil {
		t.Fatalf("Extend: %v, %v", ok, err)
	}
	if err := f.Refresh(t.Context(), conductance); err != nil {
		t.Fatal(err)
	}
	return f
}

// In float64 the matrix rounds to one of rank 1, and the second column is lost.
func TestExtendKeepsAFaintColumn(t *testing.T) {
	f := extended(t, mat.NewDense(2, 2, []float64{1, 0, 3, 1}), []float64{1e20, 1})
	p := []float64{0, 2}
	if err := f.Solve(t.Context(), p, p); err != nil || !floats.EqualApprox(p, []float64{-6, 2}, 1e-9) {
		t.Errorf("potentials %v, %v; want [-6 2]", p, err)
	}
}

func TestExtendedAndDampedFactorsSolveSparseMatricesWithDependentRows(t *testing.T) {
	const rows, cols = 60, 90
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		a, conductance, planted := mat.NewDense(rows, cols, nil), make([]float64, cols), mat.NewVecDense(rows, nil)
		for j := range cols {
			conductance[j] = math.Exp(random.NormFloat64())
			for range 3 {
				a.Set(1+random.IntN(rows-1), j, float64(random.IntN(9)-4))
			}
			a.Set(0, j, a.At(1, j)+a.At(2, j))
			planted.SetVec(j%rows, random.NormFloat64())
		}
		var weighted, normal mat.Dense
		var b, got mat.VecDense
		weighted.Mul(a, mat.NewDiagDense(cols, conductance))
		normal.Mul(&weighted, a.T())
		b.MulVec(&normal, planted)

		damped, err := electrical.NewFactorization(t.Context(), a, nil)
		if err != nil {
			t.Fatal(err)
		}
		damped.SetDamping(1e-13)
		if err := damped.Refresh(t.Context(), conductance); err != nil {
			t.Fatal(err)
		}
		for name, f := range map[string]*electrical.Factorization{"extended": extended(t, a, conductance), "damped": damped} {
			p := make([]float64, rows)
			err := f.Solve(t.Context(), p, b.RawVector().Data)
			if got.MulVec(&normal, mat.NewVecDense(rows, p)); err != nil || !mat.EqualApprox(&got, &b, 1e-9) {
				t.Errorf("seed %d, %s: the potentials miss the supplies; %v", seed, name, err)
			}
		}
	}
}
