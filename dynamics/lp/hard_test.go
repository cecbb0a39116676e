package lp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/lp"
)

// plantedOptimum builds a sparse program around a degenerate optimal pair, and
// returns its optimum. Entries, values and prices each span the given decades.
// It has free variables, dependent rows and a few dense columns.
func plantedOptimum(random *rand.Rand, rows, cols int, decades float64) (m *lp.Model, optimum float64) {
	size := func() float64 { return math.Ldexp(float64(1+random.IntN(7)), int(3.32*decades*(random.Float64()-0.5))) }
	signed := func() float64 { return size() * float64(2*random.IntN(2)-1) }
	// tight returns limits around a value, and a price that they justify.
	tight := func(value float64) (lower, upper, price float64) {
		price = size() * float64(min(random.IntN(4), 1))
		switch random.IntN(7) {
		case 0:
			return value, value, signed()
		case 1:
			return -inf, inf, 0
		case 2:
			return value - size(), inf, 0
		case 3:
			return -inf, value, -price
		case 4:
			return value, value + size(), price
		}
		return value, inf, price
	}
	m = new(lp.Model)
	x := make([]float64, cols)
	for j := range x {
		x[j] = signed() * float64(random.IntN(2))
		lower, upper, price := tight(x[j])
		m.AddVariable("", price, lower, upper)
	}
	for i := range rows {
		terms := []lp.Term{{Variable: random.IntN(2), Coefficient: signed()}}
		for range 1 + random.IntN(5) {
			terms = append(terms, lp.Term{Variable: random.IntN(cols), Coefficient: signed()})
		}
		if i > 0 && random.IntN(10) == 0 {
			terms = append(append(terms[:0], m.Rows[random.IntN(i)].Terms...), m.Rows[random.IntN(i)].Terms...)
		}
		sum := 0.0
		for _, t := range terms {
			sum += t.Coefficient * x[t.Variable]
		}
		lower, upper, price := tight(sum)
		m.AddRow("", lower, upper, terms...)
		for _, t := range terms {
			m.Variables[t.Variable].Cost += price * t.Coefficient
		}
	}
	for j, v := range m.Variables {
		optimum += v.Cost * x[j]
	}
	return m, optimum
}

func TestPlantedOptimumIsFound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		m, want := plantedOptimum(random, 5+random.IntN(100), 5+random.IntN(100), 1)
		if r := solve(t, m); r.Status != dynamics.Optimal || !near(r.Cost, want, 1e-6) {
			t.Fatalf("%v %v, want %v", r.Status, r.Cost, want)
		}
	})
}

// The normal matrix of these programs themselves would be dense, of order 20,000.
func TestManyRowsOnFewVariables(t *testing.T) {
	const rows, cols = 20000, 500
	random, m := rand.New(rand.NewPCG(1, 0)), &lp.Model{Maximize: true}
	for range cols {
		m.AddVariable("", 1+random.Float64(), -inf, inf)
	}
	for range rows {
		var terms []lp.Term
		for range 4 {
			terms = append(terms, lp.Term{Variable: random.IntN(cols), Coefficient: random.Float64()})
		}
		m.AddRow("", -inf, 1+random.Float64(), terms...)
	}
	unbounded, infeasible := clone(m), clone(m)
	unbounded.Maximize = false
	infeasible.AddRow("", 3, inf, m.Rows[0].Terms...)
	both := clone(infeasible)
	both.Maximize = false
	for m, want := range map[*lp.Model]dynamics.Status{m: dynamics.Optimal, unbounded: dynamics.Unbounded, infeasible: dynamics.Infeasible, both: dynamics.Infeasible} {
		r := solve(t, m)
		if checkEvidence(t, m, r); r.Status != want || r.Factorizations > 60 {
			t.Errorf("%v after %d factorizations, want %v", r.Status, r.Factorizations, want)
		}
	}
}

// kleeMinty is the cube on which the simplex method visits every vertex. Its optimum is 5ⁿ.
func kleeMinty(n int) *lp.Model {
	m := &lp.Model{Maximize: true}
	for i := range n {
		terms := []lp.Term{{Variable: m.AddVariable("", math.Ldexp(1, n-1-i), 0, inf), Coefficient: 1}}
		for j := range i {
			terms = append(terms, lp.Term{Variable: j, Coefficient: math.Ldexp(2, i-j)})
		}
		m.AddRow("", -inf, math.Pow(5, float64(i+1)), terms...)
	}
	return m
}

// chebyshev fits tⁿ by lower powers, all with free coefficients, at points that
// include the extremes of the best fit's error. That error is 2¹⁻ⁿ.
func chebyshev(n, points int) *lp.Model {
	m := new(lp.Model)
	for range n {
		m.AddVariable("", 0, -inf, inf)
	}
	miss := m.AddVariable("miss", 1, 0, inf)
	for k := range n*points + 1 {
		at, power := math.Cos(math.Pi*float64(k)/float64(n*points)), 1.0
		var terms []lp.Term
		for j := range n {
			terms, power = append(terms, lp.Term{Variable: j, Coefficient: power}), power*at
		}
		m.AddRow("", power, inf, append(terms, lp.Term{Variable: miss, Coefficient: 1})...)
		m.AddRow("", -inf, power, append(terms, lp.Term{Variable: miss, Coefficient: -1})...)
	}
	return m
}

// growth lets each variable be at most twice the one before, so the last reaches 2ⁿ.
func growth(n int) *lp.Model {
	m := &lp.Model{Maximize: true}
	m.AddVariable("", 0, 0, 1)
	for j := range n {
		m.AddRow("", -inf, 0, lp.Term{Variable: m.AddVariable("", 0, 0, inf), Coefficient: 1}, lp.Term{Variable: j, Coefficient: -2})
	}
	m.Variables[n].Cost = 1
	return m
}

// farLimits writes a huge number where it means no limit.
func farLimits(far float64) *lp.Model {
	m := new(lp.Model)
	x, y := m.AddVariable("", 1, -far, far), m.AddVariable("", 2, -far, far)
	m.AddRow("", 3, far, lp.Term{Variable: x, Coefficient: 1}, lp.Term{Variable: y, Coefficient: 1})
	m.AddRow("", -far, 1, lp.Term{Variable: x, Coefficient: 1}, lp.Term{Variable: y, Coefficient: -1})
	return m
}

// wedge has its optimum, 1/angle, where two nearly parallel rows meet.
func wedge(angle float64) *lp.Model {
	m := &lp.Model{Maximize: true}
	x, y := m.AddVariable("", 1, 0, inf), m.AddVariable("", 0, 0, inf)
	m.AddRow("", 0, inf, lp.Term{Variable: x, Coefficient: 1}, lp.Term{Variable: y, Coefficient: -1})
	m.AddRow("", -inf, 1, lp.Term{Variable: x, Coefficient: 1 + angle}, lp.Term{Variable: y, Coefficient: -1})
	return m
}

func TestIllConditionedPrograms(t *testing.T) {
	check := func(name string, m *lp.Model, want float64) {
		for form, m := range map[string]*lp.Model{"primal": m, "dual": dual(m)} {
			t.Run(name+" "+form, func(t *testing.T) {
				r, err := lp.Solve(t.Context(), m, nil)
				if err != nil || r.Status != dynamics.Optimal || !near(r.Cost/want, 1, 1e-6) {
					t.Errorf("%v %v after %d factorizations, %v; want %v", r.Status, r.Cost, r.Factorizations, err, want)
				}
			})
		}
	}
	for _, n := range []int{5, 10, 15, 20} {
		check(fmt.Sprint("Klee-Minty ", n), kleeMinty(n), math.Pow(5, float64(n)))
		check(fmt.Sprint("growth ", 2*n), growth(2*n), math.Ldexp(1, 2*n))
		check(fmt.Sprint("limits of 1e", n), farLimits(math.Pow10(n)), 4)
		check(fmt.Sprint("wedge ", n+5), wedge(math.Ldexp(1, -n-5)), math.Ldexp(1, n+5))
	}
	for _, n := range []int{4, 8, 12} {
		check(fmt.Sprint("Chebyshev ", n), chebyshev(n, 20), math.Ldexp(2, -n))
	}
}
