package table

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
)

// coordinates says which columns hold positions. Those that do not are -1.
type coordinates struct {
	pos, x, y  int
	geographic bool
}

func (c coordinates) found() bool { return c.pos >= 0 || c.x >= 0 }

func (t table) coordinates() (coordinates, error) {
	if pos := t.find("pos"); pos >= 0 && strings.Contains(t.Cell(0, pos), ",") {
		return coordinates{pos, -1, -1, false}, nil
	}
	plane := coordinates{-1, t.findWithUnit(xNames...), t.findWithUnit(yNames...), false}
	globe := coordinates{-1, t.findWithUnit(longitudeNames...), t.findWithUnit(latitudeNames...), true}
	for _, c := range []coordinates{plane, globe} {
		if c.x >= 0 && c.y >= 0 {
			return c, t.checkUnique(c.x, c.y)
		}
	}
	switch {
	case globe.x >= 0:
		return globe, t.missing("latitude")
	case globe.y >= 0:
		return globe, t.missing("longitude")
	case plane.x >= 0:
		return plane, t.missing("y")
	case plane.y >= 0:
		return plane, t.missing("x")
	}
	return plane, nil
}

// angle matches degrees, with optional minutes and seconds, and a sign or a point of the compass.
var angle = lazy.Regexp(`^([-−NSEW]?)\s*([\d.,]+)\s*(?:[°º]\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:["″”]|'')\s*)?)?)?([NSEW]?)$`)

// decimalDegrees rewrites cells such as 35°41′N and 70.5 W as signed numbers, and turns a column such as "Longitude (°W)" eastward.
func (t table) decimalDegrees(at coordinates) {
	if !at.geographic {
		return
	}
	for c, compass := range map[int]string{at.x: "EW", at.y: "NS"} {
		reversed := strings.HasSuffix(strings.TrimRight(t.Name(c), ")] "), "°"+compass[1:])
		for r := range t.Len() {
			if cell := t.Cell(r, c); reversed || strings.ContainsAny(cell, "°ºNSEW") {
				if degrees, ok := parseAngle(cell, compass, reversed); ok {
					t.Row(r)[c] = strconv.FormatFloat(degrees, 'e', -1, 64) // which no thousands mark resembles
				}
			}
		}
	}
}

func parseAngle(cell, compass string, reversed bool) (degrees float64, ok bool) {
	m := angle().FindStringSubmatch(cell)
	if m == nil {
		return 0, false
	}
	for i, part := range m[2:5] {
		x, ok := text.Number(strings.Replace(cmp.Or(part, "0"), ",", ".", 1))
		if !ok || i > 0 && x >= 60 {
			return 0, false
		}
		degrees += x / math.Pow(60, float64(i))
	}
	switch side := m[1] + m[5]; {
	case side == compass[:1]:
		return degrees, true
	case side == compass[1:]:
		return -degrees, true
	case side != "" && side != "-" && side != "−":
		return 0, false
	case (side != "") != reversed:
		return -degrees, true
	}
	return degrees, true
}

// unplaced reports whether row r leaves its position blank.
func (t table) unplaced(r int, c coordinates) bool {
	return absent(t.Cell(r, c.pos)) && absent(t.Cell(r, c.x)) && absent(t.Cell(r, c.y))
}

// position returns the point in row r. The columns must have been respelled.
func (t table) position(r int, c coordinates) (p graph.Point, err error) {
	if c.pos >= 0 {
		x, y, _ := strings.Cut(strings.Trim(t.Cell(r, c.pos), "!()[] "), ",")
		var okX, okY bool
		p.X, okX = text.Number(strings.TrimSpace(x))
		if p.Y, okY = text.Number(strings.TrimSpace(y)); !okX || !okY {
			return p, t.Errorf(r, `the position %s is not "x,y"`, text.Quote(t.Cell(r, c.pos)))
		}
		return p, nil
	}
	if p.X, err = t.Number(r, c.x); err != nil {
		return p, err
	}
	if p.Y, err = t.Number(r, c.y); err != nil {
		return p, err
	}
	if c.geographic && (math.Abs(p.X) > 360 || math.Abs(p.Y) > 90) {
		return p, t.Errorf(r, "longitude %g and latitude %g are not on the globe: are the columns swapped, or should they be named x and y?", p.X, p.Y)
	}
	return p, nil
}
