package design

import (
	"fmt"
	"image"
	"math"

	"github.com/physarum/physarum/graph"
)

// A Problem is a set of places to join, and the ground between them.
type Problem struct {
	// Places are the food sources. They may be left out if Demand names nodes of On.
	Places []Place
	// Geographic says that the places' positions are longitude and latitude in degrees.
	Geographic bool
	// Demand is the traffic between places, and takes the place of their weights.
	// Without it, the traffic between two places is the product of their weights.
	Demand []Trip

	// On is a network to grow on in place of a mesh. Its edges count as two-way.
	// A place lies at the node with its name or unique label, or else at the
	// nearest node.
	On *graph.Network

	// Mask forbids the ground under its dark pixels: those below half
	// brightness when it is laid on white. The image is stretched over
	// MaskExtent with north up, and its border pixels continue outward.
	Mask image.Image
	// MaskExtent holds the lower left and upper right corners of the mask, in
	// the places' coordinates. Zero means the smallest box around the places.
	MaskExtent [2]graph.Point

	// PlacesFile and DemandFile are the names that errors give, if any.
	PlacesFile, DemandFile string
}

// A Place is a food source.
type Place struct {
	Name string
	// At is its position. It is not used if the place is found by name in
	// Problem.On; NaN says that there is none.
	At graph.Point
	// Weight is its size, such as a population. If all are 0, all count alike.
	Weight float64
	Line   int // in Problem.PlacesFile; 0 if unknown
}

// A Trip is an amount of traffic between two places, in either direction.
type Trip struct {
	From, To string
	Amount   float64
	Line     int // in Problem.DemandFile; 0 if unknown
}

const (
	mostPlaces = 10_000
	farthest   = 1e100 // of a coordinate, so that areas and sums of lengths stay finite
)

func (p *Problem) errorf(format string, args ...any) error {
	return &graph.InputError{File: p.PlacesFile, Cause: fmt.Sprintf(format, args...)}
}

func (p *Problem) placeError(i int, format string, args ...any) error {
	cause := fmt.Sprintf("place %q: %s", p.Places[i].Name, fmt.Sprintf(format, args...))
	return &graph.InputError{File: p.PlacesFile, Line: p.Places[i].Line, Cause: cause}
}

func (p *Problem) tripError(t Trip, format string, args ...any) error {
	cause := fmt.Sprintf("trip from %q to %q: %s", t.From, t.To, fmt.Sprintf(format, args...))
	return &graph.InputError{File: p.DemandFile, Line: t.Line, Cause: cause}
}

// checkPlaces checks all but the positions, which not every problem needs.
func (p *Problem) checkPlaces() error {
	if n := len(p.Places); n < 2 {
		return p.errorf("a network needs at least 2 places, and has %d", n)
	} else if n > mostPlaces {
		return p.errorf("there are %d places, and the limit is %d", n, mostPlaces)
	}
	seen := make(map[string]bool, len(p.Places))
	for i, place := range p.Places {
		switch {
		case place.Name == "":
			return p.placeError(i, "place number %d has no name", i+1)
		case seen[place.Name]:
			return p.placeError(i, "an earlier place has the same name")
		case !isAmount(place.Weight):
			return p.placeError(i, "its weight is %v, and must be finite and at least 0", place.Weight)
		}
		seen[place.Name] = true
	}
	return nil
}

func (p *Problem) checkPosition(i int) error {
	switch at := p.Places[i].At; {
	case !isPosition(at):
		return p.placeError(i, "its position (%v, %v) is not two numbers within ±%v", at.X, at.Y, farthest)
	case p.Geographic && math.Abs(at.Y) > 90:
		return p.placeError(i, "latitude %v is not within ±90; are longitude and latitude swapped?", at.Y)
	case p.Geographic && math.Abs(at.X) > 360:
		return p.placeError(i, "longitude %v is not within ±360", at.X)
	}
	return nil
}

func isAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

func isPosition(p graph.Point) bool { return math.Abs(p.X) <= farthest && math.Abs(p.Y) <= farthest }
