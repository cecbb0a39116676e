package design

import (
	"image"
	"math"

	"github.com/physarum/physarum/graph"
)

// A mask is an image stretched over a region.
type mask struct {
	image image.Image
	region
}

// newMask lays the problem's mask over the places, which lie at the given points.
func (p *Problem) newMask(at []graph.Point, geographic bool) (*mask, error) {
	if p.Mask.Bounds().Empty() {
		return nil, p.errorf("the mask has no pixels")
	}
	if p.MaskExtent == [2]graph.Point{} {
		m := &mask{p.Mask, around(at, geographic)}
		if m.width() == 0 || m.height() == 0 {
			return nil, p.errorf("the box around the places has no area to lay the mask on: give the mask's extent")
		}
		return m, nil
	}
	m := &mask{p.Mask, region{p.MaskExtent[0], p.MaskExtent[1], geographic}}
	if geographic && m.width() < 0 {
		m.max.X += 360
	}
	if !isPosition(m.min) || !isPosition(m.max) || m.width() <= 0 || m.height() <= 0 {
		return nil, p.errorf("the mask's extent %v is not a lower left and an upper right corner", p.MaskExtent)
	}
	for i, point := range at {
		if q := m.unwrap(point); q.X < m.min.X || q.X > m.max.X || q.Y < m.min.Y || q.Y > m.max.Y {
			return nil, p.placeError(i, "it lies outside the mask's extent %v", p.MaskExtent)
		}
	}
	return m, nil
}

// pixel returns where p falls in the image. Points beyond it fall on its border.
func (m *mask) pixel(p graph.Point) (x, y float64) {
	p, size := m.unwrap(p), m.image.Bounds().Size()
	within := func(share float64, pixels int) float64 {
		return min(max(share*float64(pixels), 0), float64(pixels)-1e-3)
	}
	return within((p.X-m.min.X)/m.width(), size.X), within((m.max.Y-p.Y)/m.height(), size.Y)
}

func (m *mask) dark(x, y int) bool {
	corner := m.image.Bounds().Min
	r, g, b, alpha := m.image.At(corner.X+x, corner.Y+y).RGBA()
	return (299*r+587*g+114*b)/1000+(0xffff-alpha) < 0x8000
}

// blocks reports whether the line from a to b meets a dark pixel. An end that is
// a place may cross the dark that it stands on, since coasts are never drawn exactly.
func (m *mask) blocks(a, b graph.Point, aIsPlace, bIsPlace bool) bool {
	ax, ay := m.pixel(a)
	bx, by := m.pixel(b)
	steps := math.Ceil(2*math.Hypot(bx-ax, by-ay)) + 1
	lastX, lastY := int(ax), int(ay)
	var seenLight, darkSince bool
	for k := 0.0; k <= steps; k++ {
		x, y := int(ax+(bx-ax)*k/steps), int(ay+(by-ay)*k/steps)
		// Two dark pixels that touch at a corner are a wall too.
		dark := m.dark(x, y) || x != lastX && y != lastY && m.dark(x, lastY) && m.dark(lastX, y)
		lastX, lastY = x, y
		if dark && !seenLight && !aIsPlace || !dark && darkSince {
			return true
		}
		seenLight = seenLight || !dark
		darkSince = seenLight && dark
	}
	return (darkSince || !seenLight) && !bIsPlace
}

// separation is the error for a place, at the given point, that the mask cuts off from another.
func (m *mask) separation(p *Problem, place, other int, at graph.Point) error {
	x, y := m.pixel(at)
	cause := "dark pixels cut it off"
	if m.dark(int(x), int(y)) {
		cause = "it lies on dark pixels, which cut it off"
	}
	return p.placeError(place, "%s from %q; it is at pixel %d,%d of the mask, which spans x from %.6g to %.6g and y from %.6g to %.6g",
		cause, p.Places[other].Name, int(x), int(y), m.min.X, m.max.X, m.min.Y, m.max.Y)
}
