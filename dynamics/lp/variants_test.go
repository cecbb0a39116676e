package lp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/physarum/physarum/dynamics/lp"
)

var inf = math.Inf(1)

func clone(m *lp.Model) *lp.Model {
	c := *m
	c.Variables, c.Rows = slices.Clone(m.Variables), slices.Clone(m.Rows)
	for i := range c.Rows {
		c.Rows[i].Terms = slices.Clone(c.Rows[i].Terms)
	}
	return &c
}

// permuted shuffles the rows and the variables.
func permuted(m *lp.Model, random *rand.Rand) *lp.Model {
	c, place := clone(m), random.Perm(len(m.Variables))
	for j, v := range m.Variables {
		c.Variables[place[j]] = v
	}
	for _, row := range c.Rows {
		for k, t := range row.Terms {
			row.Terms[k].Variable = place[t.Variable]
		}
	}
	random.Shuffle(len(c.Rows), func(i, k int) { c.Rows[i], c.Rows[k] = c.Rows[k], c.Rows[i] })
	return c
}

// rescaled gives each row and variable its own unit and sign, within the given decades of 1.
func rescaled(m *lp.Model, random *rand.Rand, decades float64) *lp.Model {
	draw := func(lower, upper *float64) float64 {
		f := math.Pow(10, decades*(2*random.Float64()-1)) * float64(2*random.IntN(2)-1)
		*lower, *upper = min(f**lower, f**upper), max(f**lower, f**upper)
		return f
	}
	c, unit := clone(m), make([]float64, len(m.Variables))
	for j := range c.Variables {
		v := &c.Variables[j]
		unit[j] = draw(&v.Lower, &v.Upper)
		v.Cost /= unit[j]
	}
	for i := range c.Rows {
		row := &c.Rows[i]
		f := draw(&row.Lower, &row.Upper)
		for k, t := range row.Terms {
			row.Terms[k].Coefficient *= f / unit[t.Variable]
		}
	}
	return c
}

// magnified multiplies all limits by one factor and all costs by another, and so the optimum by both.
func magnified(m *lp.Model, limits, costs float64) *lp.Model {
	c := clone(m)
	c.Constant *= limits * costs
	for j, v := range c.Variables {
		c.Variables[j] = lp.Variable{Name: v.Name, Cost: costs * v.Cost, Lower: limits * v.Lower, Upper: limits * v.Upper}
	}
	for i := range c.Rows {
		c.Rows[i].Lower *= limits
		c.Rows[i].Upper *= limits
	}
	return c
}

// dual returns the program with a variable for each limit of m, which has the same optimum.
func dual(m *lp.Model) *lp.Model {
	d := &lp.Model{Maximize: !m.Maximize, Constant: m.Constant}
	sense := 1.0
	if m.Maximize {
		sense = -1
	}
	for _, v := range m.Variables {
		d.AddRow(v.Name, sense*v.Cost, sense*v.Cost)
	}
	price := func(lower, upper float64, terms ...lp.Term) {
		add := func(limit, least, most float64) {
			if math.IsInf(limit, 0) {
				return
			}
			y := d.AddVariable("", sense*limit, least, most)
			for _, t := range terms {
				d.Rows[t.Variable].Terms = append(d.Rows[t.Variable].Terms, lp.Term{Variable: y, Coefficient: t.Coefficient})
			}
		}
		if lower == upper {
			add(lower, -inf, inf)
			return
		}
		add(lower, 0, inf)
		add(upper, -inf, 0)
	}
	for _, row := range m.Rows {
		price(row.Lower, row.Upper, row.Terms...)
	}
	for j, v := range m.Variables {
		price(v.Lower, v.Upper, lp.Term{Variable: j, Coefficient: 1})
	}
	return d
}

// capped adds a row that asks for an objective of at most the given value.
func capped(m *lp.Model, most float64) *lp.Model {
	c := clone(m)
	var objective []lp.Term
	for j, v := range m.Variables {
		objective = append(objective, lp.Term{Variable: j, Coefficient: v.Cost})
	}
	c.AddRow("cap", -inf, most-m.Constant, objective...)
	return c
}

// smudged turns some zeros into what rounding leaves of them: in the matrix, the
// rows' limits or the costs, as places has the letters A, b or c.
func smudged(m *lp.Model, random *rand.Rand, places string) *lp.Model {
	c := clone(m)
	smudges := func(place string) bool { return strings.Contains(places, place) && random.IntN(4) == 0 }
	for j, v := range c.Variables {
		if v.Cost == 0 && smudges("c") {
			c.Variables[j].Cost = 1e-17 * random.NormFloat64()
		}
	}
	for i := range c.Rows {
		row := &c.Rows[i]
		if len(row.Terms) > 1 && smudges("A") {
			row.Terms = append(row.Terms, lp.Term{Variable: random.IntN(len(c.Variables)), Coefficient: 1e-17 * random.NormFloat64()})
		}
		if noise := 1e-17 * random.NormFloat64(); smudges("b") {
			row.Lower, row.Upper = row.Lower+noise, row.Upper+noise
		}
	}
	return c
}
