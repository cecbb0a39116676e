package maze

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/physarum/physarum/graph"
)

// pitchKey is the graph attribute that gives the pixels from one cell of a
// picture to the next. As an attribute it survives conversion to DOT.
const pitchKey = "cell_pixels"

// Find returns the node that a person means, as net.Find does for any network.
// In a maze that came from a picture, "x,y" may be any pixel of a cell. If "x,y"
// is no open cell, the *graph.InputError names the nearest that is.
func Find(net *graph.Network, name string) (int, error) {
	v, err := net.Find(name)
	want, ok := parseSpot(name)
	if err == nil || !ok || net.NumNodes() == 0 {
		return v, err
	}
	nearest, least := 0, math.Inf(1)
	for v := range net.NumNodes() {
		s, ok := parseSpot(net.Name(v))
		if !ok {
			return 0, err
		}
		if d := math.Hypot(float64(s.x)-float64(want.x), float64(s.y)-float64(want.y)); d < least {
			nearest, least = v, d
		}
	}
	value, _ := net.GraphAttrs().Get(0, pitchKey)
	pitch, _ := strconv.Atoi(value)
	if least <= float64(pitch) {
		return nearest, nil
	}
	cause := fmt.Sprintf("%d,%d is in a wall or outside the maze; the nearest open cell is %s", want.x, want.y, net.Name(nearest))
	return 0, &graph.InputError{File: net.Origin.File, Cause: cause}
}

func parseSpot(name string) (spot, bool) {
	before, after, _ := strings.Cut(name, ",")
	x, errX := strconv.Atoi(strings.TrimSpace(before))
	y, errY := strconv.Atoi(strings.TrimSpace(after))
	return spot{x, y}, errX == nil && errY == nil
}
