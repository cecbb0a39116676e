package presolve

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Tall reports whether p has so many rows, for its columns, that the normal
// matrix of its dual is much the smaller. Columns with one entry do not count:
// in the dual they are mere bounds.
func Tall(p Program) bool {
	const fewRows = 100 // for either form to matter
	rows, cols := p.A.Dims()
	rowLength := make([]float64, rows)
	var longer, products float64
	for j := range cols {
		if entries, _ := p.A.Column(j); len(entries) > 1 {
			longer, products = longer+1, products+float64(len(entries))*float64(len(entries))
			for _, i := range entries {
				rowLength[i]++
			}
		}
	}
	return rows > fewRows && float64(rows) > 1.5*longer && products > 4*floats.Dot(rowLength, rowLength)
}

// Dual returns the dual of p, as a program whose optimum is the negative of p's.
// Its first columns are p's duals, and its own duals are p's values, negated.
func Dual(p Program) Program {
	d := Program{A: p.A.Transposed(), B: p.C, C: floats.ScaleTo(make([]float64, len(p.B)), -1, p.B),
		Lower: slices.Repeat([]float64{-inf}, len(p.B)), Upper: slices.Repeat([]float64{inf}, len(p.B))}
	for j := range p.C {
		// The reduced cost of j is the sum of a price for each of its bounds.
		price := func(bound, least, most float64) {
			if -inf < bound && bound < inf {
				d.A.Append(j, 1)
				d.C, d.Lower, d.Upper = append(d.C, -bound), append(d.Lower, least), append(d.Upper, most)
			}
		}
		if p.Lower[j] == p.Upper[j] {
			price(p.Lower[j], -inf, inf)
		} else {
			price(p.Lower[j], 0, inf)
			price(p.Upper[j], -inf, 0)
		}
	}
	return d
}
