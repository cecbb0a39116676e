package sparse

import (
	"math"
	"slices"
)

// Transposed returns a copy of Aᵀ, whose columns are the rows of A.
func (a *Columns) Transposed() *Columns {
	_, cols := a.Dims()
	t := &Columns{Rows: cols, Start: make([]int, a.Rows+1), Row: make([]int32, len(a.Row)), Value: make([]float64, len(a.Row))}
	for _, i := range a.Row {
		t.Start[i+1]++
	}
	for i := range a.Rows {
		t.Start[i+1] += t.Start[i]
	}
	next := slices.Clone(t.Start)
	for j := range cols {
		rows, values := a.Column(j)
		for k, i := range rows {
			t.Row[next[i]], t.Value[next[i]] = int32(j), values[k]
			next[i]++
		}
	}
	return t
}

// Select returns a copy of the given columns, in that order.
func (a *Columns) Select(columns []int32) *Columns {
	s := &Columns{Rows: a.Rows, Start: make([]int, 1, len(columns)+1)}
	for _, j := range columns {
		rows, values := a.Column(int(j))
		s.Row, s.Value = append(s.Row, rows...), append(s.Value, values...)
		s.Start = append(s.Start, len(s.Row))
	}
	return s
}

// Scaled returns a copy of a with entry (i, j) times row[i] and col[j].
func Scaled(a Matrix, row, col []float64) Matrix {
	if d, ok := a.(*Dense); ok {
		s := &Dense{Rows: d.Rows, Cols: d.Cols, Data: slices.Clone(d.Data)}
		for i := range s.Rows {
			values := s.Row(i)
			for j := range values {
				values[j] *= row[i] * col[j]
			}
		}
		return s
	}
	s := *ToColumns(a)
	s.Value = slices.Clone(s.Value)
	for j := range col {
		rows, values := s.Column(j)
		for k, i := range rows {
			values[k] *= row[i] * col[j]
		}
	}
	return &s
}

// MulAbs sets dst = |A| |x|, the size of the terms of A x.
func MulAbs(dst []float64, a Matrix, x []float64) {
	clear(dst)
	a.DoNonZero(func(i, j int, v float64) { dst[i] += math.Abs(v * x[j]) })
}

// MulAbsT sets dst = |A|ᵀ |p|, the size of the terms of Aᵀ p.
func MulAbsT(dst []float64, a Matrix, p []float64) {
	clear(dst)
	a.DoNonZero(func(i, j int, v float64) { dst[j] += math.Abs(v * p[i]) })
}

// Equilibrate returns powers of two for the rows and columns that bring the
// entries of a near 1. Geometric means first undo the units that rows and
// columns were written in; then Ruiz's iteration evens out their largest entries.
func Equilibrate(a Matrix) (row, col []float64) {
	rows, cols := a.Dims()
	row, col = make([]float64, rows), make([]float64, cols) // logarithms, until the end
	if _, isNetwork := a.(*Incidence); !isNetwork {
		balanceMeans(a, row, col)
		balanceLargest(a, row, col)
	}
	for _, logs := range [][]float64{row, col} {
		for k, v := range logs {
			logs[k] = math.Ldexp(1, int(min(max(math.Round(v), -500), 500)))
		}
	}
	return row, col
}

// roughLog is log₂|v| to within 0.09, read off the bits.
func roughLog(v float64) float64 {
	return float64(int64(math.Float64bits(v)&^(1<<63)))/(1<<52) - 1023
}

func balanceMeans(a Matrix, row, col []float64) {
	rowSum, colSum := make([]float64, len(row)), make([]float64, len(col))
	rowCount, colCount := make([]float64, len(row)), make([]float64, len(col))
	a.DoNonZero(func(_, j int, _ float64) { colCount[j]++ })
	center := func(logs, sum, count []float64) (moved float64) {
		for k := range logs {
			mean := sum[k] / max(count[k], 1)
			logs[k], sum[k], moved = logs[k]-mean, 0, max(moved, math.Abs(mean))
		}
		return moved
	}
	for range 8 {
		clear(rowCount)
		a.DoNonZero(func(i, j int, v float64) {
			// A column with one entry can follow its row anywhere, so it has next to no say.
			weight := 1024.0
			if colCount[j] == 1 {
				weight = 1
			}
			rowSum[i] += weight * (roughLog(v) + row[i] + col[j])
			rowCount[i] += weight
		})
		center(row, rowSum, rowCount)
		a.DoNonZero(func(i, j int, v float64) { colSum[j] += roughLog(v) + row[i] + col[j] })
		if center(col, colSum, colCount) < 1 {
			return
		}
	}
}

func balanceLargest(a Matrix, row, col []float64) {
	rowMost, colMost := make([]float64, len(row)), make([]float64, len(col))
	none := math.Inf(-1)
	halve := func(logs, most []float64) (moved float64) {
		for k, v := range most {
			if v > none {
				logs[k], moved = logs[k]-v/2, max(moved, math.Abs(v/2))
			}
			most[k] = none
		}
		return moved
	}
	halve(row, rowMost)
	halve(col, colMost)
	for range 4 {
		a.DoNonZero(func(i, j int, v float64) {
			size := roughLog(v) + row[i] + col[j]
			if size > rowMost[i] {
				rowMost[i] = size
			}
			if size > colMost[j] {
				colMost[j] = size
			}
		})
		if max(halve(row, rowMost), halve(col, colMost)) < 1 {
			return
		}
	}
}
