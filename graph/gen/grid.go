// Package gen makes mazes and grids. The same arguments always give the same network.
//
// Cells are named "x,y", or "x,y,z" in three dimensions, and count from 0 with
// x running fastest. They lie on the unit lattice with y upward. The network's
// question is the path from the first cell, labelled "start", to the opposite
// corner, labelled "goal".
package gen

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/physarum/physarum/graph"
)

// mostCells keeps a mistyped size from exhausting memory.
const mostCells = 1 << 24

// Grid returns a lattice in which each cell is joined to its four neighbours.
// Lengths are random integers from 1 to longest.
func Grid(width, height, longest int, seed uint64) (*graph.Network, error) {
	return Grid3D(width, height, 1, longest, seed)
}

// Grid3D is Grid with depth layers and six neighbours. Its positions are an
// oblique view, in which each layer is shifted up and to the right.
func Grid3D(width, height, depth, longest int, seed uint64) (*graph.Network, error) {
	if longest < 1 {
		return nil, &graph.InputError{Cause: fmt.Sprintf("the longest length is %d, but must be at least 1", longest)}
	}
	l := lattice{width, height, depth}
	net, err := l.cells()
	if err != nil {
		return nil, err
	}
	random := newRandom(seed)
	l.neighbours(func(v, w int) { net.AddEdge(v, w, float64(1+random.IntN(longest))) })
	return net, nil
}

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

type lattice struct{ width, height, depth int }

// cells returns a network with the lattice's nodes and question, and no edges.
func (l lattice) cells() (*graph.Network, error) {
	size := fmt.Sprintf("%d×%d", l.width, l.height)
	if l.depth != 1 {
		size += fmt.Sprintf("×%d", l.depth)
	}
	count := float64(l.width) * float64(l.height) * float64(l.depth)
	if min(l.width, l.height, l.depth) < 1 || count < 2 || count > mostCells {
		return nil, &graph.InputError{Cause: fmt.Sprintf("the size is %s, but must be positive and give from 2 to %d cells", size, mostCells)}
	}
	const shiftX, shiftY = 0.37, 0.23 // no two of a hundred layers coincide
	net := graph.NewUndirected()
	for v := range int(count) {
		x, y, z := l.cell(v)
		name := strconv.Itoa(x) + "," + strconv.Itoa(y)
		if l.depth > 1 {
			name += "," + strconv.Itoa(z)
		}
		// The conversions forbid fused arithmetic, so every processor gives the same position.
		net.SetPosition(net.AddNode(name), graph.Point{X: float64(x) + float64(shiftX*float64(z)), Y: float64(y) + float64(shiftY*float64(z))})
	}
	goal := net.NumNodes() - 1
	net.Question = graph.Question{From: []int{0}, To: []int{goal}}
	net.NodeAttrs().Set(0, "label", "start")
	net.NodeAttrs().Set(goal, "label", "goal")
	return net, nil
}

func (l lattice) cell(v int) (x, y, z int) {
	return v % l.width, v / l.width % l.height, v / (l.width * l.height)
}

// neighbours visits each pair of adjacent cells once, the lower number first.
func (l lattice) neighbours(visit func(v, w int)) {
	for v := range l.width * l.height * l.depth {
		x, y, z := l.cell(v)
		if x+1 < l.width {
			visit(v, v+1)
		}
		if y+1 < l.height {
			visit(v, v+l.width)
		}
		if z+1 < l.depth {
			visit(v, v+l.width*l.height)
		}
	}
}
