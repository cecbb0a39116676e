package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/physarum/physarum/dynamics/lp"
)

// gaussian returns an entry of a fixed random matrix, to six decimals.
func gaussian(i, j int) float64 {
	random := rand.New(rand.NewChaCha8([32]byte{byte(i), byte(i >> 8), byte(j), byte(j >> 8)}))
	return math.Round(random.NormFloat64()*1e6) / 1e6
}

func (b *bench) basisPursuit() {
	const rows, cols, nonzeros = 512, 2048, 64
	random, rhs := seeded(), make([]float64, rows)
	for _, j := range random.Perm(cols)[:nonzeros] {
		signal := random.NormFloat64()
		for i := range rhs {
			rhs[i] += gaussian(i, j) * signal
		}
	}
	matrix := b.instance("gaussian.txt", func(w io.Writer) {
		for i := range rows {
			for j := range cols {
				fmt.Fprintf(w, "%.6f ", gaussian(i, j))
			}
			fmt.Fprintln(w)
		}
	})
	vector := b.instance("gaussian-rhs.txt", func(w io.Writer) {
		for _, value := range rhs {
			fmt.Fprintln(w, value)
		}
	})
	program := b.instance("gaussian.mps", func(w io.Writer) { writeBasisPursuit(w, cols, rhs) })
	b.compare(fmt.Sprintf("Basis pursuit, %d×%d Gaussian", rows, cols),
		b.physarum("optimal", "l1", matrix, vector), b.highs(program), 1e-6, faster(10))
}

// writeBasisPursuit writes it as a linear program, with a column for each sign.
func writeBasisPursuit(w io.Writer, cols int, rhs []float64) {
	fmt.Fprint(w, "NAME pursuit\nROWS\n N cost\n")
	for i := range rhs {
		fmt.Fprintf(w, " E r%d\n", i)
	}
	fmt.Fprintln(w, "COLUMNS")
	for j := range 2 * cols {
		fmt.Fprintf(w, " x%d cost 1\n", j)
		for i := range rhs {
			fmt.Fprintf(w, " x%d r%d %.6f\n", j, i, float64(1-2*(j%2))*gaussian(i, j/2))
		}
	}
	fmt.Fprintln(w, "RHS")
	for i, value := range rhs {
		fmt.Fprintf(w, " rhs r%d %v\n", i, value)
	}
	fmt.Fprintln(w, "ENDATA")
}

var simplexGrid = lattice{15, 15, 1}

func (b *bench) simplex() {
	b.compare(fmt.Sprintf("Shortest path on a %v grid, as an LP", simplexGrid),
		b.job("", "simplex"), b.job("gonum `lp.Simplex`", "gonum-simplex"), 1e-7, faster(100))
}

func ourSimplexJob(w io.Writer) error { return simplexJob(w, lp.Simplex) }

func gonumSimplexJob(w io.Writer) error { return simplexJob(w, gonumlp.Simplex) }

// simplexJob leaves out the goal's row, since gonum needs independent rows.
func simplexJob(w io.Writer, solve func([]float64, mat.Matrix, []float64, float64, []int) (float64, []float64, error)) error {
	rows, cols := simplexGrid.nodes()-1, 2*simplexGrid.numEdges()
	a, supply := mat.NewDense(rows+1, cols, nil), make([]float64, rows)
	supply[0] = 1
	var lengths []float64
	for e := range simplexGrid.edges() {
		for _, sign := range []float64{1, -1} {
			a.Set(e.from-1, len(lengths), sign)
			a.Set(e.to-1, len(lengths), -sign)
			lengths = append(lengths, float64(e.length))
		}
	}
	start := time.Now()
	cost, _, err := solve(lengths, a.Slice(0, rows, 0, cols), supply, 1e-10, nil)
	if err == nil {
		_, err = fmt.Fprintln(w, cost, time.Since(start).Seconds())
	}
	return err
}
