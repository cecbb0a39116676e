package format_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/physarum/physarum/io/format"
)

// BenchmarkRead reads a grid of a million nodes and two million edges.
func BenchmarkRead(b *testing.B) {
	const side, nodes, edges = 1000, 1000 * 1000, 2 * 1000 * 999
	for _, form := range []struct{ name, head, edge, foot string }{
		{"numbers", "", "%d %d %d\n", ""},
		{"csv", "from,to,length\n", "n%d,n%d,%d.5\n", ""},
		{"mtx", fmt.Sprintln("%%MatrixMarket matrix coordinate real symmetric\n", nodes, nodes, edges), "%d %d 0.%d\n", ""},
		{"dimacs", fmt.Sprintln("p min", nodes, edges), "a %d %d 0 100000 %d\n", ""},
		{"dot", "graph {\n", "  n%d -- n%d [length=%d];\n", "}\n"},
	} {
		b.Run(form.name, func(b *testing.B) {
			file, random := []byte(form.head), rand.New(rand.NewPCG(1, 2))
			for v := 1; v <= nodes; v++ {
				if v%side != 0 {
					file = fmt.Appendf(file, form.edge, v, v+1, 1+random.IntN(100))
				}
				if v+side <= nodes {
					file = fmt.Appendf(file, form.edge, v, v+side, 1+random.IntN(100))
				}
			}
			file = append(file, form.foot...)
			b.SetBytes(int64(len(file)))
			b.ReportAllocs()
			for b.Loop() {
				if read, err := format.Read(bytes.NewReader(file), nil); err != nil || read.Network.NumEdges() != edges {
					b.Fatal("the grid was not read:", err)
				}
			}
		})
	}
}
