package main

import (
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"strconv"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// A lattice is a grid without positions, whose lengths are random integers from
// 1 to 100. Its edges are made on the fly: see peakMemory.
type lattice struct{ x, y, z int }

var (
	smallGrid = lattice{316, 316, 1} // a tenth of largeGrid
	largeGrid = lattice{1000, 1000, 1}
)

// An edge's ends count from 1, and from < to.
type edge struct{ from, to, length int }

func (l lattice) String() string {
	if l.z == 1 {
		return fmt.Sprintf("%d×%d", l.x, l.y)
	}
	return fmt.Sprintf("%d×%d×%d", l.x, l.y, l.z)
}

func (l lattice) file(extension string) string {
	return fmt.Sprintf("grid-%d-%d-%d.%s", l.x, l.y, l.z, extension)
}

func (l lattice) nodes() int { return l.x * l.y * l.z }

func (l lattice) numEdges() int { return 3*l.nodes() - l.x*l.y - l.y*l.z - l.x*l.z }

func (l lattice) edges() iter.Seq[edge] {
	return func(yield func(edge) bool) {
		random := seeded()
		for v := range l.nodes() {
			for _, axis := range [...]struct{ stride, side int }{{1, l.x}, {l.x, l.y}, {l.x * l.y, l.z}} {
				if v/axis.stride%axis.side+1 < axis.side && !yield(edge{v + 1, v + 1 + axis.stride, 1 + random.IntN(100)}) {
					return
				}
			}
		}
	}
}

// corners returns the flags that ask about the way across.
func (l lattice) corners() []string { return []string{"--from", "1", "--to", strconv.Itoa(l.nodes())} }

func (b *bench) matrixMarket(l lattice) string {
	return b.instance(l.file("mtx"), func(w io.Writer) {
		fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate real symmetric\n%d %[1]d %d\n", l.nodes(), l.numEdges())
		for e := range l.edges() {
			fmt.Fprintf(w, "%d %d %.12g\n", e.to, e.from, 1/float64(e.length))
		}
	})
}

func (b *bench) dot(l lattice) string {
	return b.instance(l.file("dot"), func(w io.Writer) {
		fmt.Fprintln(w, "graph {")
		for e := range l.edges() {
			fmt.Fprintf(w, "  %d -- %d [length=%d];\n", e.from, e.to, e.length)
		}
		fmt.Fprintln(w, "}")
	})
}

// dimacs has an arc each way along every edge, with a capacity that never binds,
// and random supplies from −50 to 50.
func (b *bench) dimacs(l lattice) string {
	return b.instance(l.file("min"), func(w io.Writer) {
		random, supplies := seeded(), make([]int, l.nodes())
		for v := 0; v+1 < len(supplies); v += 2 {
			supplies[v] = 1 + random.IntN(50)
			supplies[v+1] = -supplies[v]
		}
		random.Shuffle(len(supplies), func(u, v int) { supplies[u], supplies[v] = supplies[v], supplies[u] })
		fmt.Fprintf(w, "p min %d %d\n", l.nodes(), 2*l.numEdges())
		for v, supply := range supplies {
			fmt.Fprintf(w, "n %d %d\n", v+1, supply)
		}
		for e := range l.edges() {
			fmt.Fprintf(w, "a %d %d 0 %d %d\na %[2]d %[1]d 0 %[3]d %[4]d\n", e.from, e.to, 50*l.nodes(), e.length)
		}
	})
}

// A place lies in a square of side 1000.
type place struct{ x, y, amount int }

func scatter(random *rand.Rand, n int) []place {
	places := make([]place, n)
	for i := range places {
		places[i] = place{random.IntN(1000), random.IntN(1000), 1 + random.IntN(100)}
	}
	return places
}

// table writes places, with their amounts if asked to.
func (b *bench) table(name string, places []place, amounts bool) string {
	return b.instance(name+".csv", func(w io.Writer) {
		header, format := "name,x,y\n", "%[1]s%[2]d,%[3]d,%[4]d\n"
		if amounts {
			header, format = "name,x,y,amount\n", "%s%d,%d,%d,%d\n"
		}
		fmt.Fprint(w, header)
		for i, p := range places {
			fmt.Fprintf(w, format, name, i, p.x, p.y, p.amount)
		}
	})
}
