package dimacs

import (
	"io"
	"math"
	"strings"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/internal/build"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// ReadPositions gives the nodes of net their positions from a "p aux sp co"
// file (.co). Whole numbers in the range of the globe, some of them past a
// million, are millionths of a degree, as in the road networks of the 9th DIMACS challenge.
func ReadPositions(r io.Reader, net *graph.Network, options ...source.Option) error {
	o := text.Apply(options)
	content, err := text.Read(r, o)
	if err != nil {
		return err
	}
	b := build.Extend(net, o)
	points := map[int]graph.Point{}
	announced := 0
	err = eachLine(b, content, func(fields []string) (err error) {
		switch kind := strings.ToLower(fields[0]); {
		case kind == "p" && len(fields) == 5 && strings.EqualFold(fields[3], "co"):
			announced, err = b.Count(fields[4], "number of nodes")
			return err
		case kind != "v" || len(fields) != 4:
			return b.Errorf(`expected "p aux sp co NODES", and then lines of "v NODE X Y"`)
		}
		v, ok := net.Node(fields[1])
		if !ok {
			return b.Errorf("the network has no node %s", text.Quote(fields[1]))
		}
		if _, twice := points[v]; twice {
			return b.Errorf("node %s has a position already", fields[1])
		}
		var p graph.Point
		if p.X, err = b.Number(fields[2], "coordinate"); err == nil {
			p.Y, err = b.Number(fields[3], "coordinate")
		}
		points[v] = p
		return err
	})
	if err == nil {
		err = b.CheckCount(len(points), announced, "nodes")
	}
	if err != nil {
		return err
	}
	unit := 1.0
	if net.Geographic = inMicrodegrees(points); net.Geographic {
		unit = microdegrees
		b.Notef("the positions were read as millionths of a degree of longitude and latitude")
	}
	for v, p := range points {
		net.SetPosition(v, graph.Point{X: p.X / unit, Y: p.Y / unit})
	}
	return nil
}

const microdegrees = 1e6

func inMicrodegrees(points map[int]graph.Point) bool {
	far := false
	for _, p := range points {
		if math.Abs(p.X) > 180*microdegrees || math.Abs(p.Y) > 90*microdegrees || p.X != math.Trunc(p.X) || p.Y != math.Trunc(p.Y) {
			return false
		}
		far = far || max(math.Abs(p.X), math.Abs(p.Y)) > microdegrees
	}
	return far
}
