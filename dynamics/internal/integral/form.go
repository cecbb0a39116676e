// Package integral restates Af = b as the paper's theorems need it, in integers
// and with independent rows, and finds the constants that depend on A and b alone.
//
// A float64 counts as the shortest decimal that reads as it, so 0.1 is a tenth.
package integral

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/internal/linalg/sparse"
)

// A Form is Af = b without its dependent rows and absent columns.
type Form struct {
	A       *sparse.Columns
	B       []float64
	N, M    int
	Columns []int // the original number of each column
	// FullRank is false where A is too large to look for dependent rows, and all are kept.
	FullRank bool
	// Network is set if A/γ is an incidence matrix, however it was stored.
	Network *Network

	Gamma, Grain Unit // of A and of b
}

// A Network has a node for each original row, and a last one for the ground.
type Network struct {
	sparse.Incidence
	Supply []float64
}

// New returns the form of Af = b, which must have a solution if the constants are to mean anything.
func New(a mat.Matrix, b []float64, absent func(column int) bool) *Form {
	all := sparse.ToColumns(a)
	f := &Form{FullRank: true}
	for j := range len(all.Start) - 1 {
		if !absent(j) {
			f.Columns = append(f.Columns, j)
		}
	}
	f.restrict(all, b, f.Columns, slices.Repeat([]bool{true}, len(b)))

	const mostWork = 1e9
	every := sparse.Identity[int](f.M)
	if f.Network = asNetwork(f.A, b); f.Network != nil {
		f.restrict(f.A, b, every, f.Network.independentRows())
	} else if n, m := float64(f.N), float64(f.M); n*m*max(min(n, m), 50) <= mostWork {
		f.restrict(f.A, b, every, independentRows(f.A))
	} else {
		f.FullRank = false
	}
	f.Gamma, f.Grain = UnitOf(f.A.Value), UnitOf(f.B)
	return f
}

// restrict makes the form that of the given columns and the kept rows.
func (f *Form) restrict(a *sparse.Columns, b []float64, columns []int, kept []bool) {
	place := make([]int32, len(b))
	f.B = nil
	for i, keep := range kept {
		if place[i] = int32(len(f.B)); keep {
			f.B = append(f.B, b[i])
		}
	}
	f.A = &sparse.Columns{Rows: len(f.B), Start: []int{0}}
	for _, j := range columns {
		rows, values := a.Column(j)
		for k, i := range rows {
			if kept[i] {
				f.A.Row, f.A.Value = append(f.A.Row, place[i]), append(f.A.Value, values[k])
			}
		}
		f.A.Start = append(f.A.Start, len(f.A.Row))
	}
	f.N, f.M = f.A.Dims()
}

// asNetwork returns nil unless all entries have one size, and no column has two of one sign.
func asNetwork(a *sparse.Columns, b []float64) *Network {
	n, m := a.Dims()
	ground := int32(n)
	net := &Network{Supply: append(slices.Clone(b), 0)}
	net.Nodes, net.Tail, net.Head = n+1, slices.Repeat([]int32{ground}, m), slices.Repeat([]int32{ground}, m)
	for j := range m {
		rows, values := a.Column(j)
		for k, i := range rows {
			end := &net.Tail[j]
			if values[k] < 0 {
				end = &net.Head[j]
			}
			if *end != ground || math.Abs(values[k]) != math.Abs(a.Value[0]) {
				return nil
			}
			*end = i
		}
	}
	_, part := net.Components()
	for v, supply := range b {
		if part[v] == part[ground] {
			net.Supply[ground] -= supply
		}
	}
	return net
}

// independentRows drops the ground, and from each other component the row of largest demand.
func (net *Network) independentRows() []bool {
	count, part := net.Components()
	dropped, ground := slices.Repeat([]int{-1}, count), net.Nodes-1
	for v, supply := range net.Supply {
		if d := &dropped[part[v]]; *d < 0 || supply < net.Supply[*d] || v == ground {
			*d = v
		}
	}
	kept := slices.Repeat([]bool{true}, net.Nodes)
	for _, v := range dropped {
		kept[v] = false
	}
	return kept[:ground]
}

// independentRows keeps each row that is not, to within rounding, a combination
// of those before it. Gram–Schmidt runs twice on each, with the columns scaled to one size.
func independentRows(a *sparse.Columns) []bool {
	n, m := a.Dims()
	dense := make([]float64, n*m)
	for j := range m {
		rows, values := a.Column(j)
		size := floats.Norm(values, math.Inf(1))
		for k, i := range rows {
			dense[int(i)*m+j] = values[k] / size
		}
	}
	kept := make([]bool, n)
	var basis [][]float64
	for i := range n {
		row := dense[i*m : (i+1)*m]
		before := floats.Norm(row, 2)
		for range 2 {
			for _, unit := range basis {
				floats.AddScaled(row, -floats.Dot(unit, row), unit)
			}
		}
		if after := floats.Norm(row, 2); after > 1e-12*before {
			floats.Scale(1/after, row)
			kept[i], basis = true, append(basis, row)
		}
	}
	return kept
}
