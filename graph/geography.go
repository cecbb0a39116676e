package graph

import (
	"math"
	"strconv"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/internal/record"
)

// UnknownCRS stands for the coordinate system of a map that does not name its own.
const UnknownCRS = "unknown"

// crsKey is the graph attribute in which OSMnx keeps the coordinate system.
const crsKey = "crs"

// CRS returns the coordinate reference system of the positions, as its file
// named it: "EPSG:32633", a PROJ string or WKT. It is empty if there is none.
func (n *Network) CRS() string {
	name, _ := n.attrs.Get(0, crsKey)
	return name
}

// SetCRS names the coordinate system, and sets Geographic if that is one of
// longitude and latitude. An empty name changes nothing.
func (n *Network) SetCRS(name string) {
	if name != "" {
		name = standardCRS(name)
		n.attrs.Set(0, crsKey, name)
		n.Geographic = n.Geographic || inDegrees().MatchString(name)
	}
}

var (
	dictionaryEntry = lazy.Regexp(`'(\w+)': u?'?([^',}]+)`)
	initOnly        = lazy.Regexp(`^\+init=epsg:(\d+)(?: \+no_defs| \+type=crs)*$`)
	utmZone         = lazy.Regexp(`\+zone=(\d\d?)\b`)
)

// standardCRS rewrites what old releases of OSMnx record, a Python dictionary
// or a PROJ string, as an EPSG code where it has one, which every GIS knows.
func standardCRS(name string) string {
	if strings.HasPrefix(name, "{") && dictionaryEntry().MatchString(name) {
		var parameters []string
		for _, entry := range dictionaryEntry().FindAllStringSubmatch(name, -1) {
			if entry[2] != "False" {
				parameters = append(parameters, strings.TrimSuffix("+"+entry[1]+"="+entry[2], "=True"))
			}
		}
		name = strings.Join(parameters, " ")
	}
	if code := initOnly().FindStringSubmatch(name); code != nil {
		return "EPSG:" + code[1]
	}
	has := func(parameter string) bool { return strings.Contains(name+" ", parameter+" ") }
	if zone := utmZone().FindStringSubmatch(name); zone != nil && has("+proj=utm") && has("+datum=WGS84") && has("+units=m") {
		number, _ := strconv.Atoi(zone[1])
		if has("+south") {
			number += 100
		}
		return "EPSG:" + strconv.Itoa(32600+number)
	}
	return name
}

// inDegrees matches the usual names of geographic systems. EPSG numbered the
// older ones from 4120 to 4326 and from 4600 to 4765, and later ones anywhere.
var inDegrees = lazy.Regexp(`(?i)^\s*GEO[GD](?:CS|CRS)|\+proj=l(?:onglat|atlong)|crs:?(?:84|83|27)h?$|` +
	`(?:^|init=)epsg:(?:41[2-9]\d|42\d\d|43[01]\d|432[246]|46[0-3]\d|46[6-9]\d|47[0-5]\d|476[0-5]|4019|4490|4937|4979|6318|6668|6706|784[34])\b`)

// LonLat returns the longitude and latitude of node v: its position if that is
// geographic, or else the lon and lat that OSMnx keeps beside a projected one.
func (n *Network) LonLat(v int) (p Point, ok bool) {
	if n.Geographic {
		p, ok = n.Position(v)
	} else {
		lon, _ := n.nodeAttrs.Get(v, "lon")
		lat, _ := n.nodeAttrs.Get(v, "lat")
		p, ok = Point{record.Number(lon), record.Number(lat)}, true
	}
	return p, ok && math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90
}

// ParsePoint reads map coordinates that are written as "@X,Y".
func ParsePoint(s string) (p Point, ok bool) {
	s, marked := strings.CutPrefix(s, "@")
	x, y, _ := strings.Cut(s, ",")
	p = Point{record.Number(x), record.Number(y)}
	return p, marked && finite(p.X) && finite(p.Y)
}

// Nearest returns the node whose position is nearest to p, and how far that is:
// in kilometres if the network is geographic. It fails if no node has a position.
func (n *Network) Nearest(p Point) (v int, distance float64, ok bool) {
	for u, at := range n.position {
		if d := Distance(p, at.Point, n.Geographic); at.known && (d < distance || !ok) {
			v, distance, ok = u, d, true
		}
	}
	return v, distance, ok
}

// Locate returns the node nearest to p, and a sentence that says how far it lay.
// Its *InputError refuses a point that cannot be in the network's coordinates:
// one that lies more than ten times the network's width away.
func (n *Network) Locate(p Point) (v int, note string, err error) {
	at := "@" + strconv.FormatFloat(p.X, 'f', -1, 64) + "," + strconv.FormatFloat(p.Y, 'f', -1, 64)
	v, distance, ok := n.Nearest(p)
	switch {
	case !ok:
		return 0, "", n.inputError("no node has a position, so none is nearest to %s; give a node's name", at)
	case n.Geographic && (math.Abs(p.X) > 360 || math.Abs(p.Y) > 90):
		return 0, "", n.inputError("%s is not on the globe; give the longitude and then the latitude", at)
	}
	far := strconv.FormatFloat(distance, 'g', 4, 64)
	if distance >= 1e4 {
		far = strconv.FormatFloat(distance, 'f', 0, 64)
	}
	if n.Geographic {
		far += " km"
	}
	note = "the nearest node to " + at + " is " + strconv.Quote(n.names[v]) + ", " + far + " away"
	width := 0.0
	for _, other := range n.position {
		if other.known {
			width = max(width, Distance(n.position[v].Point, other.Point, n.Geographic))
		}
	}
	if distance > 10*width && width > 0 {
		own := n.position[v]
		return 0, "", n.inputError("%s, which is far off the map; that node lies at %g,%g, so are X and Y swapped, or in other coordinates?", note, own.X, own.Y)
	}
	return v, note, nil
}
