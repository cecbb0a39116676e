package integral

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// mostWork keeps an enumeration to about a second. It counts products of machine words.
const mostWork = 1e7

// affordable reports whether one can go through all choices of N among so many columns.
func (f *Form) affordable(columns int) bool {
	if !f.FullRank || f.N == 0 {
		return false
	}
	n := float64(f.N)
	words := 1 + f.hadamard(Of(1)).Log()/44
	choices := combin.LogGeneralizedBinomial(float64(columns+1), n)
	return choices+math.Log(n*(n+4)*words) <= math.Log(mostWork)
}

// Small reports whether Bases is quick.
func (f *Form) Small() bool { return f.affordable(f.M) }

// A Basis is a nonsingular choice A_B of N columns of A/γ.
type Basis struct {
	Columns []int    // one for each row of Solved
	Det     *big.Int // of A_B, up to its sign
	// Solved is Det·A_B⁻¹ times the right-hand sides, row by row.
	Solved [][]big.Int
}

// Bases shows each basis to visit, which must copy what it keeps. The
// right-hand sides are vectors of N integers.
func (f *Form) Bases(sides [][]*big.Int, visit func(*Basis)) {
	enumerate(f.integers(), sides, visit)
}

// integers returns A/γ, row by row.
func (f *Form) integers() [][]big.Int {
	a := newTable(f.N, f.M)
	f.A.DoNonZero(func(i, j int, v float64) { a[i][j].Set(f.Gamma.Count(v)) })
	return a
}

func newTable(rows, columns int) [][]big.Int {
	table := make([][]big.Int, rows)
	for i := range table {
		table[i] = make([]big.Int, columns)
	}
	return table
}

// enumerate adds columns in ascending order, each by one step of Bareiss's
// fraction-free Gauss–Jordan elimination, so bases share the work on their first columns.
func enumerate(a [][]big.Int, sides [][]*big.Int, visit func(*Basis)) {
	n, m := len(a), len(a[0])
	tables := make([][][]big.Int, n+1)
	for depth := range tables {
		tables[depth] = newTable(n, m+len(sides))
	}
	basis := &Basis{Columns: make([]int, n)}
	for i, row := range tables[0] {
		for j := range m {
			row[j].Set(&a[i][j])
		}
		for k, side := range sides {
			row[m+k].Set(side[i])
		}
		basis.Solved = append(basis.Solved, tables[n][i][m:])
	}
	taken := make([]bool, n)
	var extend func(depth, from int, det *big.Int)
	extend = func(depth, from int, det *big.Int) {
		if depth == n {
			basis.Det = det
			visit(basis)
			return
		}
		table := tables[depth]
		for j := from; j <= m-n+depth; j++ {
			r := 0
			for r < n && (taken[r] || table[r][j].Sign() == 0) {
				r++
			}
			if r == n {
				continue
			}
			needed := j + 1
			if depth == n-1 {
				needed = m
			}
			eliminate(tables[depth+1], table, r, j, needed, det)
			taken[r], basis.Columns[r] = true, j
			extend(depth+1, j+1, &table[r][j])
			taken[r] = false
		}
	}
	extend(0, 0, big.NewInt(1))
}

// eliminate pivots on (r, j), in the columns from first on. The last pivot divides every entry.
func eliminate(next, table [][]big.Int, r, j, first int, last *big.Int) {
	var kept, lost, rest big.Int
	for i, row := range table {
		for k := first; k < len(row); k++ {
			if i == r {
				next[i][k].Set(&row[k])
				continue
			}
			kept.Mul(&row[k], &table[r][j])
			kept.Sub(&kept, lost.Mul(&row[j], &table[r][k]))
			next[i][k].QuoRem(&kept, last, &rest)
		}
	}
}

// D returns the largest minor of A/γ of size N or N−1, or else an upper bound.
func (f *Form) D() (d Real, exact bool) {
	switch {
	case f.Network != nil:
		return Of(1), true
	case !f.Small():
		return f.hadamard(Of(1)), false
	}
	// The minors of size N−1 are the entries of the bases' adjugates.
	identity := make([][]*big.Int, f.N)
	for k := range identity {
		for range f.N {
			identity[k] = append(identity[k], new(big.Int))
		}
		identity[k][k].SetInt64(1)
	}
	largest := new(big.Int)
	f.Bases(identity, func(basis *Basis) {
		raise(largest, basis.Det)
		for _, row := range basis.Solved {
			for k := range row {
				raise(largest, &row[k])
			}
		}
	})
	return OfInt(largest), true
}

func raise(largest, v *big.Int) {
	if v.CmpAbs(largest) > 0 {
		largest.Abs(v)
	}
}

// DS returns the largest minor of any size of A, once that is scaled to
// integers, or else an upper bound.
func (f *Form) DS() (d Real, exact bool) {
	gamma := f.Gamma.Divisor()
	switch {
	case f.Network != nil:
		return gamma.Pow(f.N), true
	case !f.affordable(f.M + f.N):
		return f.hadamard(gamma), false
	}
	a := f.integers()
	for size := 1; size <= f.N; size++ {
		largest, rows := new(big.Int), make([][]big.Int, size)
		for _, choice := range combin.Combinations(f.N, size) {
			for k, i := range choice {
				rows[k] = a[i]
			}
			enumerate(rows, nil, func(basis *Basis) { raise(largest, basis.Det) })
		}
		d = d.Max(OfInt(largest).Times(gamma.Pow(size)))
	}
	return d, true
}

// hadamard bounds every minor of scale·A/γ by the product of the lengths of its
// rows, or of its longest columns.
func (f *Form) hadamard(scale Real) Real {
	rows, columns := make([]float64, f.N), make([]float64, f.M)
	largest := f.Largest()
	f.A.DoNonZero(func(i, j int, v float64) {
		rows[i], columns[j] = math.Hypot(rows[i], v/largest), math.Hypot(columns[j], v/largest)
	})
	// The margin covers the rounding of the lengths.
	factor := scale.Times(Of(largest), Of(1+1e-12)).Over(f.Gamma.Size())
	product := func(lengths []float64) Real {
		floats.Argsort(lengths, make([]int, len(lengths)))
		p := Of(1)
		for _, length := range lengths[len(lengths)-min(f.N, f.M):] {
			p = p.Times(Of(length).Times(factor).Max(Of(1)))
		}
		return p
	}
	bound := product(rows).Min(product(columns))
	if v := bound.Float64(); v < 1<<53 {
		return Of(math.Floor(v))
	}
	return bound
}
