package lp_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/lp"
)

func times(a mat.Matrix, x []float64) []float64 {
	var b mat.VecDense
	b.MulVec(a, mat.NewVecDense(len(x), x))
	return b.RawVector().Data
}

// planted returns a Gaussian matrix and a signal with few nonzeros.
func planted(seed uint64, rows, cols, nonzeros int) (*mat.Dense, []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	data, signal := make([]float64, rows*cols), make([]float64, cols)
	for k := range data {
		data[k] = random.NormFloat64()
	}
	for _, j := range random.Perm(cols)[:nonzeros] {
		signal[j] = random.NormFloat64()
	}
	return mat.NewDense(rows, cols, data), signal
}

func TestPlantedSignalIsRecoveredAtAnyScale(t *testing.T) {
	for seed := range uint64(3) {
		for _, scale := range []struct{ b, c float64 }{{1, 1}, {1e-8, 1}, {1e8, 1}, {1, 1e-8}, {1e-8, 1e8}} {
			a, signal := planted(seed, 80, 300, 12)
			b, cost := times(a, signal), make([]float64, 300)
			floats.Scale(scale.b, b)
			floats.AddConst(scale.c, cost)
			r, err := lp.BasisPursuit(t.Context(), a, b, cost, nil)
			if err != nil {
				t.Fatal(err)
			}
			floats.Scale(1/scale.b, r.Values)
			if miss := floats.Distance(r.Values, signal, inf); r.Status != dynamics.Optimal || miss > 1e-6 || r.Factorizations > 15 {
				t.Errorf("seed %d, scales %v: %v, off by %g after %d factorizations", seed, scale, r.Status, miss, r.Factorizations)
			}
		}
	}
}

// The matrices have dependent rows and empty columns, and many costs are zero.
func TestPursuitAgreesWithItsLinearProgram(t *testing.T) {
	forSeeds(t, func(t *rapid.T, random *rand.Rand) {
		rows, cols := 1+random.IntN(5), 1+random.IntN(8)
		a, cost := mat.NewDense(rows, cols, nil), make([]float64, cols)
		a.Apply(func(int, int, float64) float64 { return small(random, 2) * float64(random.IntN(2)) }, a)
		for j := range cost {
			cost[j] = small(random, 2)
		}
		b := times(a, cost)
		if random.IntN(4) == 0 {
			b[0]++
		}
		for j := range cost {
			cost[j] = float64(random.IntN(3))
		}
		var negated, both mat.Dense
		negated.Scale(-1, a)
		both.Augment(a, &negated)
		agree := func(got *lp.Result, err error, split mat.Matrix, cost []float64) {
			if err != nil {
				t.Fatal(err)
			}
			m, _ := lp.FromMatrix(cost, split, b, b)
			want := solve(t, m)
			checkEvidence(t, m, want)
			if got.Status != want.Status || got.Status == dynamics.Optimal && !(near(got.Cost, want.Cost, 1e-6) && floats.EqualApprox(times(a, got.Values), b, 1e-6)) {
				t.Fatalf("%+v, want %v %v\n%v", got, want.Status, want.Cost, m)
			}
		}
		r, err := lp.BasisPursuit(context.Background(), a, b, cost, nil)
		agree(r, err, &both, append(cost, cost...))
		r, err = lp.NonnegativePursuit(context.Background(), a, b, cost, nil)
		agree(r, err, a, cost)
	})
}

func TestPursuitByEveryMethod(t *testing.T) {
	a := mat.NewDense(3, 3, []float64{1, 1, 0, 0, 1, 1, 1, 2, 1})
	for _, method := range []dynamics.Method{dynamics.Fast, dynamics.ODE, dynamics.Euler} {
		settings := &dynamics.Settings{Method: method}
		r, err := lp.BasisPursuit(t.Context(), a, []float64{-2, -1, -3}, nil, settings)
		if err != nil || r.Status != dynamics.Optimal || !floats.EqualApprox(r.Values, []float64{-1, -1, 0}, 1e-6) {
			t.Errorf("%v: %+v, %v", method, r, err)
		}
		r, err = lp.NonnegativePursuit(t.Context(), a, []float64{2, 1, 3}, nil, settings)
		if err != nil || r.Status != dynamics.Optimal || !floats.EqualApprox(r.Values, []float64{1, 1, 0}, 1e-6) {
			t.Errorf("%v, directed: %+v, %v", method, r, err)
		}
		r, err = lp.BasisPursuit(t.Context(), a, []float64{2, 1, 4}, nil, settings)
		if err != nil || r.Status != dynamics.Infeasible || !strings.Contains(r.Message, `"r3" = 4`) {
			t.Errorf("%v, with rows that contradict each other: %+v, %v", method, r, err)
		}
		r, err = lp.NonnegativePursuit(t.Context(), a, []float64{-2, -1, -3}, nil, settings)
		if err != nil || r.Status != dynamics.Infeasible {
			t.Errorf("%v, directed, with negative sums: %+v, %v", method, r, err)
		}
	}
}

func TestPursuitRefusesBadInput(t *testing.T) {
	a := mat.NewDense(1, 2, []float64{1, 2})
	for _, c := range []struct {
		a       mat.Matrix
		b, cost []float64
		field   string
	}{
		{nil, nil, nil, "A"},
		{mat.NewDense(1, 2, []float64{1, math.NaN()}), []float64{1}, nil, "A"},
		{a, []float64{1, 2}, nil, "Supply"},
		{a, []float64{inf}, nil, "Supply"},
		{a, []float64{1}, []float64{1}, "Length"},
		{a, []float64{1}, []float64{1, -1}, "Length"},
	} {
		_, err := lp.BasisPursuit(t.Context(), c.a, c.b, c.cost, nil)
		if problem, ok := errors.AsType[*dynamics.ProblemError](err); !ok || problem.Field != c.field {
			t.Errorf("%v: got %v, want an error in %s", c, err, c.field)
		}
	}
}

func BenchmarkBasisPursuit(b *testing.B) {
	a, signal := planted(1, 512, 2048, 64)
	sums := times(a, signal)
	for b.Loop() {
		r, err := lp.BasisPursuit(b.Context(), a, sums, nil, nil)
		if err != nil || r.Status != dynamics.Optimal {
			b.Fatal(r, err)
		}
		b.ReportMetric(float64(r.Factorizations), "factorizations")
	}
}
