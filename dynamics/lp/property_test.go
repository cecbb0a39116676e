package lp_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"
	"pgregory.net/rapid"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/lp"
)

// forSeeds hands check ten generators for each of rapid's cases, as one small program is quick.
func forSeeds(t *testing.T, check func(*rapid.T, *rand.Rand)) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		for stream := range uint64(10) {
			check(t, rand.New(rand.NewPCG(seed, stream)))
		}
	})
}

func small(random *rand.Rand, most int) float64 { return float64(random.IntN(2*most+1) - most) }

// randomModel has small integers, so that ties, dependent rows and degenerate
// vertices are common. Most are built around a feasible point.
func randomModel(random *rand.Rand) *lp.Model {
	m := &lp.Model{Maximize: random.IntN(2) == 0, Constant: small(random, 2)}
	around := func(value float64) (lower, upper float64) {
		side := func() float64 { return []float64{0, 0, 1, 3, inf, inf}[random.IntN(6)] }
		return value - side(), value + side()
	}
	point := make([]float64, 1+random.IntN(9))
	for j := range point {
		point[j] = small(random, 2)
		lower, upper := around(point[j])
		m.AddVariable("", small(random, 3), lower, upper)
	}
	density, feasible := 0.2+0.8*random.Float64(), random.IntN(3) > 0
	for i := range random.IntN(9) {
		var terms []lp.Term
		if i > 0 && random.IntN(5) == 0 {
			terms = append(append(terms, m.Rows[random.IntN(i)].Terms...), m.Rows[random.IntN(i)].Terms...)
		} else {
			for j := range point {
				if random.Float64() < density {
					terms = append(terms, lp.Term{Variable: j, Coefficient: small(random, 3)})
				}
			}
		}
		sum := 0.0
		for _, t := range terms {
			sum += t.Coefficient * point[t.Variable]
		}
		if !feasible {
			sum += small(random, 3)
		}
		lower, upper := around(sum)
		m.AddRow("", lower, upper, terms...)
	}
	return m
}

func TestEveryVerdictHasItsEvidence(t *testing.T) {
	seen := map[dynamics.Status]int{}
	forSeeds(t, func(t *rapid.T, random *rand.Rand) {
		m := randomModel(random)
		r := solve(t, m)
		checkEvidence(t, m, r)
		seen[r.Status]++
	})
	if len(seen) != 3 {
		t.Errorf("the random programs ended as %v, want all three verdicts", seen)
	}
}

func TestVerdictDoesNotDependOnTheForm(t *testing.T) {
	forSeeds(t, func(t *rapid.T, random *rand.Rand) {
		m := randomModel(random)
		want := solve(t, m)
		same := func(form string, other *lp.Model, factor float64) {
			got := solve(t, other)
			if got.Status != want.Status || got.Status == dynamics.Optimal && !near(got.Cost/factor, want.Cost, 1e-6) {
				t.Fatalf("%s: %v %v, want %v %v\n%v", form, got.Status, got.Cost/factor, want.Status, want.Cost, other)
			}
		}
		same("permuted", permuted(m, random), 1)
		same("rescaled", rescaled(m, random, 3), 1)
		limits, costs := math.Pow(10, small(random, 9)), math.Pow(10, small(random, 9))
		same("magnified", magnified(m, limits, costs), limits*costs)
		if want.Status == dynamics.Optimal {
			same("dual", dual(m), 1)
		}
	})
}

// A start for each variable turns presolve off, which leaves the mold all the odd cases.
func TestMoldAloneReachesTheVerdict(t *testing.T) {
	forSeeds(t, func(t *rapid.T, random *rand.Rand) {
		m := randomModel(random)
		start := make([]float64, len(m.Variables))
		floats.AddConst(1, start)
		r, err := lp.Solve(context.Background(), m, &dynamics.Settings{Start: start})
		if err != nil || r.Status == dynamics.Stopped {
			t.Fatalf("%+v, %v\n%v", r, err, m)
		}
		checkEvidence(t, m, r)
	})
}

func TestSimplexAgreesWithGonum(t *testing.T) {
	seen := map[error]int{}
	forSeeds(t, func(t *rapid.T, random *rand.Rand) {
		rows := 1 + random.IntN(4)
		cols := rows + 1 + random.IntN(5)
		a, b, c := mat.NewDense(rows, cols, nil), make([]float64, rows), make([]float64, cols)
		for j := range cols {
			c[j] = small(random, 3) + 1
			for i := range rows {
				a.Set(i, j, small(random, 3))
			}
		}
		for i := range b {
			b[i] = small(random, 3)
		}
		got, x, err := lp.Simplex(c, a, b, 1e-10, nil)
		want, _, wantErr := gonumlp.Simplex(c, a, b, 1e-10, nil)
		if wantErr != nil && wantErr != gonumlp.ErrInfeasible && wantErr != gonumlp.ErrUnbounded {
			return // gonum takes no dependent rows, nor empty rows or columns
		}
		if err != wantErr || err == nil && !near(got, want, 1e-7) {
			// Gonum's rounding can mislead it on degenerate programs, so the evidence decides.
			m, _ := lp.FromMatrix(c, a, b, b)
			r := solve(t, m)
			checkEvidence(t, m, r)
			if verdicts := map[dynamics.Status]error{dynamics.Infeasible: lp.ErrInfeasible, dynamics.Unbounded: lp.ErrUnbounded}; err != verdicts[r.Status] || err == nil && !near(got, r.Cost, 1e-7) {
				t.Fatalf("%v, %v, but the evidence is for %v, %v", got, err, r.Cost, r.Status)
			}
			seen[lp.ErrLinSolve]++
			return
		}
		seen[err]++
		if used := floats.Count(func(v float64) bool { return v > 1e-7 }, x); used > rows {
			t.Fatalf("%v is no vertex of %v = %v for the costs %v", x, a, b, c)
		}
	})
	if seen[nil] == 0 || seen[lp.ErrInfeasible] == 0 || seen[lp.ErrUnbounded] == 0 || seen[lp.ErrLinSolve] > seen[nil]/10 {
		t.Errorf("agreements by error, with disagreements under ErrLinSolve: %v", seen)
	}
}
