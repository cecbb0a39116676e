package graph

import (
	"math"
	"strconv"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
)

// placeByNames takes names or labels such as "3,4" for a column and a row, from the top left, as in a maze.
func (n *Network) placeByNames() {
	if len(n.position) == 0 && n.version() == 0 && !n.Arranged() && !n.placeCells(n.Name, true) && n.nodeAttrs.field("label").exists() {
		n.placeCells(n.Label, false)
	}
}

// placeCells lets a few nodes, such as the ends, have other names. Only a name
// with a comma is sure; with others, the edges must bear the grid out.
func (n *Network) placeCells(name func(v int) string, sure bool) bool {
	cells := make(column[placed], 0, min(len(n.names), 1024))
	spare, rows := min(max(2, len(n.names)/10), len(n.names)/2-1), 0.0
	for v := range n.names {
		p, comma, ok := cellNamed(name(v))
		if ok {
			cells.set(v, placed{p, true})
			sure, rows = sure && comma, max(rows, p.Y)
		} else if spare--; spare < 0 || v >= 100 && len(cells) == 0 {
			return false
		}
	}
	balance := 0 // of the edges between cells that touch, over the others
	for e := range n.tail {
		if a, b := cells.at(int(n.tail[e])), cells.at(int(n.head[e])); a.known && b.known && max(math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)) == 1 {
			balance++
		} else if a.known && b.known {
			balance -= 4
		}
	}
	if !sure && balance < 4 {
		return false
	}
	for v, cell := range cells {
		if cell.known {
			n.SetPosition(v, Point{cell.X, rows - cell.Y})
		}
	}
	return true
}

var (
	cellName  = lazy.Regexp(`^[A-Za-z]*[_ ]?[(\[]?(\d{1,6})(?:[_ x-]|, ?)(\d{1,6})[)\]]?$|^[xX](\d{1,6})_?[yY](\d{1,6})$`)
	rowColumn = lazy.Regexp(`^[rR](\d{1,6})_?[cC](\d{1,6})$`)
)

func cellNamed(name string) (p Point, comma, ok bool) {
	x, y, _ := strings.Cut(strings.Trim(name, "()[] "), ",")
	column, errX := strconv.Atoi(strings.TrimSpace(x))
	row, errY := strconv.Atoi(strings.TrimSpace(y))
	if errX == nil && errY == nil {
		return Point{float64(column), float64(row)}, true, true
	}
	if m := cellName().FindStringSubmatch(name); m != nil {
		x, y = m[1]+m[3], m[2]+m[4]
	} else if m := rowColumn().FindStringSubmatch(name); m != nil {
		x, y = m[2], m[1]
	} else {
		return p, false, false
	}
	column, _ = strconv.Atoi(x)
	row, _ = strconv.Atoi(y)
	return Point{float64(column), float64(row)}, false, true
}
