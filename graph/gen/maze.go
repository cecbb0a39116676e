package gen

import (
	"fmt"
	"math/rand/v2"

	"github.com/physarum/physarum/graph"
)

// Maze returns a maze whose passages have length 1 and reach every cell. With
// no loops there is one route between any two cells. Each loop opens one more
// wall, as long as any is left; one loop to 20 cells makes a lively maze.
func Maze(width, height, loops int, seed uint64) (*graph.Network, error) {
	if loops < 0 {
		return nil, &graph.InputError{Cause: fmt.Sprintf("the number of loops is %d, but must not be negative", loops)}
	}
	l := lattice{width, height, 1}
	net, err := l.cells()
	if err != nil {
		return nil, err
	}
	random := newRandom(seed)
	parent, depth := l.carve(random)
	carved := func(v, w int) bool { return parent[v] == w || parent[w] == v }

	// A wall between cells that are far apart along the passages makes a rival
	// route when it falls. Others make only a small ring, so they come last.
	var rivals, rings [][2]int
	l.neighbours(func(v, w int) {
		switch apart := max(depth[v]-depth[w], depth[w]-depth[v]); {
		case carved(v, w):
		case apart >= min((width+height)/2, 30):
			rivals = append(rivals, [2]int{v, w})
		default:
			rings = append(rings, [2]int{v, w})
		}
	})
	opened := map[[2]int]bool{}
	for _, walls := range [][][2]int{rivals, rings} {
		random.Shuffle(len(walls), func(i, j int) { walls[i], walls[j] = walls[j], walls[i] })
		for _, wall := range walls[:min(len(walls), loops-len(opened))] {
			opened[wall] = true
		}
	}
	l.neighbours(func(v, w int) {
		if carved(v, w) || opened[[2]int{v, w}] {
			net.AddEdge(v, w, 1)
		}
	})
	return net, nil
}

// carve walks at random from cell 0 and backs out of dead ends, which gives a
// spanning tree of long winding passages. The root has parent −1 and depth 1.
func (l lattice) carve(random *rand.Rand) (parent, depth []int) {
	parent, depth = make([]int, l.width*l.height), make([]int, l.width*l.height)
	parent[0], depth[0] = -1, 1
	fresh := make([]int, 0, 4)
	for v := 0; v >= 0; {
		x, y, _ := l.cell(v)
		fresh = fresh[:0]
		for _, step := range [...][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			if x, y := x+step[0], y+step[1]; 0 <= x && x < l.width && 0 <= y && y < l.height && depth[y*l.width+x] == 0 {
				fresh = append(fresh, y*l.width+x)
			}
		}
		if len(fresh) == 0 {
			v = parent[v]
			continue
		}
		w := fresh[random.IntN(len(fresh))]
		parent[w], depth[w] = v, depth[v]+1
		v = w
	}
	return parent, depth
}
