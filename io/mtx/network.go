package mtx

import (
	"io"
	"math"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/source"
)

// Read reads a square matrix as a network with nodes named 1 to n. An entry off
// the diagonal is an edge as long as its absolute value, or 1 in a pattern.
// Entries that mirror each other are one edge. The network is undirected unless
// a general matrix uses both triangles and they differ.
func Read(r io.Reader, options ...source.Option) (*graph.Network, error) {
	return readNetwork(r, options, false)
}

// ReadCircuit is Read for a Laplacian or a matrix of conductances: an edge's
// length, which is its resistance, is 1 over the absolute entry. The network is
// undirected, and mirrored entries that differ give their mean.
func ReadCircuit(r io.Reader, options ...source.Option) (*graph.Network, error) {
	return readNetwork(r, options, true)
}

// A link is an entry off the diagonal.
type link struct {
	row, col, line int32
	value          float64 // absolute; 0 once it is merged into another
}

func readNetwork(r io.Reader, options []source.Option, circuit bool) (*graph.Network, error) {
	s, err := open(r, options)
	if err != nil {
		return nil, err
	}
	if s.rows != s.cols {
		return nil, s.Errorf("a network's matrix must be square, not %d×%d", s.rows, s.cols)
	}
	if err := s.OnlyLength("entry"); err != nil {
		return nil, err
	}
	links, bothTriangles, err := s.links()
	if err != nil {
		return nil, err
	}
	edges := len(links)
	if bothTriangles {
		edges = s.fold(links, circuit)
	}
	s.Line = s.sizeLine
	if err := s.Declare(s.rows, edges, len(s.content)); err != nil {
		return nil, err
	}
	for _, l := range links {
		if l.value == 0 {
			continue
		}
		if s.Line = int(l.line); circuit {
			l.value = 1 / l.value
		}
		if l.value == 0 || math.IsInf(l.value, 0) {
			return nil, s.Errorf("the entry is too small or too large to give a length")
		}
		if _, err := s.Edge(s.NodeAt(int(l.row)), s.NodeAt(int(l.col)), l.value); err != nil {
			return nil, err
		}
	}
	if s.zeros > 0 && !circuit && !s.array {
		s.Notef("%d of the entries off the diagonal are 0, and make no edge", s.zeros)
	}
	switch {
	case s.pattern:
		s.Net.Origin.Length = ""
	case circuit:
		s.Net.Origin.Length = "1/entry"
	default:
		s.Notef("the absolute entries are taken as lengths; only a circuit takes them as conductances")
	}
	return s.Net, nil
}

func (s *scanner) links() (links []link, bothTriangles bool, err error) {
	links = make([]link, 0, s.capacity())
	var below, above bool
	err = s.each(func(i, j int, value float64) error {
		if i != j {
			below, above = below || i > j, above || i < j
			links = append(links, link{int32(i), int32(j), int32(s.Line), math.Abs(value)})
		}
		return s.Admit(len(links)/2, "edges")
	})
	return links, below && above, err
}

// fold merges the links between two nodes into the first of them, or else
// makes the network directed. It returns the number of links that remain.
func (s *scanner) fold(links []link, circuit bool) (edges int) {
	var lone, unequal int
	order := byPair(links)
	eachPair(links, order, func(_ []int32, below, above float64) {
		const rounding = 1e-12
		if edges++; below == 0 || above == 0 {
			lone++
		} else if math.Abs(below-above) > rounding*below {
			unequal++
		}
	})
	if !circuit && s.mirror == 0 && lone+unequal > 0 {
		s.Net.Directed = true
		s.Notef("the matrix is not symmetric, so each entry is a one-way edge from its row to its column")
		return len(links)
	}
	if unequal > 0 {
		s.Notef("the matrix is not symmetric: %d of its pairs of mirrored entries differ, and each gives their mean", unequal)
	}
	eachPair(links, order, func(pair []int32, below, above float64) {
		for _, k := range pair {
			links[k].value = 0
		}
		if links[pair[0]].value = below + above; below != 0 && above != 0 {
			links[pair[0]].value = below + (above-below)/2
		}
	})
	return edges
}

func (l link) pair() uint64 { return uint64(min(l.row, l.col))<<32 | uint64(max(l.row, l.col)) }

// byPair returns the links' indices in the order of their pairs of nodes. A
// radix sort is stable, linear, and needs no array as long as the header says.
func byPair(links []link) []int32 {
	order, next := make([]int32, len(links)), make([]int32, len(links))
	var used uint64
	for k, l := range links {
		order[k], used = int32(k), used|l.pair()
	}
	start := make([]int32, 1<<16+1)
	for shift := 0; shift < 64; shift += 16 {
		if uint16(used>>shift) == 0 {
			continue
		}
		clear(start)
		for _, l := range links {
			start[int(uint16(l.pair()>>shift))+1]++
		}
		for digit := 1; digit < len(start); digit++ {
			start[digit] += start[digit-1]
		}
		for _, k := range order {
			digit := uint16(links[k].pair() >> shift)
			next[start[digit]] = k
			start[digit]++
		}
		order, next = next, order
	}
	return order
}

// eachPair calls visit with the links between each two nodes, and their sums in the two triangles.
func eachPair(links []link, order []int32, visit func(pair []int32, below, above float64)) {
	for len(order) > 0 {
		var below, above float64
		n := 0
		for ; n < len(order) && links[order[n]].pair() == links[order[0]].pair(); n++ {
			if l := links[order[n]]; l.row > l.col {
				below += l.value
			} else {
				above += l.value
			}
		}
		visit(order[:n], below, above)
		order = order[n:]
	}
}
