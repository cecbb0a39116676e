package graph

import (
	"math"
	"strings"

	"github.com/physarum/physarum/internal/record"
)

// interpretPositions takes all positions from one kind of attribute, since
// different kinds have different units. A bad position spoils only pictures,
// so it earns a note and no error.
func (n *Network) interpretPositions() {
	a := &n.nodeAttrs
	switch {
	case len(a.keys) == 0:
	case n.place(pairIn(a.field(record.Position))):
		n.Geographic = n.flag(record.Geographic)
	case n.place(pairIn(a.field("pos"))):
	case n.place(pairAcross(a.field("x"), a.field("y"))):
	case n.place(pairAcross(a.field("lon", "longitude", "lng", "long"), a.field("lat", "latitude"))):
		n.Geographic = true
		for v, at := range n.position {
			if math.Abs(at.X) > 360 || math.Abs(at.Y) > 90 {
				n.note("node %q has longitude %g and latitude %g, which are not on the globe, so positions are taken as points on a plane", n.names[v], at.X, at.Y)
				n.Geographic = false
				break
			}
		}
	}
}

// coordinates gives a node's two coordinates as text, and whether it has any.
type coordinates func(v int) (x, y string, given bool)

// pairIn reads "x,y", also as "x,y!", "x,y,z" and "(x, y)".
func pairIn(f field) coordinates {
	return func(v int) (x, y string, given bool) {
		value, given := f.text(v)
		if !given {
			return "", "", false
		}
		value = strings.Trim(value, "!()[] ")
		separator := ","
		if !strings.Contains(value, separator) {
			separator = " "
		}
		x, y, _ = strings.Cut(value, separator)
		y, _, _ = strings.Cut(strings.TrimSpace(y), separator)
		return x, y, true
	}
}

func pairAcross(xs, ys field) coordinates {
	return func(v int) (x, y string, given bool) {
		x, hasX := xs.text(v)
		y, hasY := ys.text(v)
		return x, y, (hasX || hasY) && xs.exists() && ys.exists()
	}
}

// place sets the positions that it can read, and reports whether there were any.
func (n *Network) place(of coordinates) (found bool) {
	unread, first := 0, 0
	for v := range n.names {
		x, y, given := of(v)
		if !given {
			continue
		}
		if p := (Point{record.Number(x), record.Number(y)}); finite(p.X) && finite(p.Y) {
			n.SetPosition(v, p)
			found = true
		} else if unread++; unread == 1 {
			first = v
		}
	}
	if unread > 0 {
		n.note("the position is not two numbers, and is left out, on %d of %d nodes, first on %q", unread, len(n.names), n.names[first])
	}
	return found
}
