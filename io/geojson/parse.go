package geojson

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/internal/record"
	"github.com/physarum/physarum/io/internal/jsonscan"
	"github.com/physarum/physarum/io/internal/text"
)

// A feature is a geometry with its properties.
type feature struct {
	line       int // of the file
	lines      [][]graph.Point
	point      *graph.Point
	others     []string // the types of the geometry that is no line
	properties [][2]string
}

func (f *feature) get(name string) (value string, ok bool) {
	for _, p := range f.properties {
		if p[0] == name {
			return p[1], true
		}
	}
	return "", false
}

// index returns the place of a property in any letter case, or −1.
func (f *feature) index(name string) int {
	return slices.IndexFunc(f.properties, func(p [2]string) bool { return strings.EqualFold(p[0], name) })
}

// A parser collects the features of a file.
type parser struct {
	jsonscan.Scanner
	features       []feature
	crs            string
	points, values int
	heights        map[graph.Point]float64 // of the vertices that have one
	stacked        int                     // vertices that lie above or below an earlier one
}

// assignment matches the start of a map that is kept as a script for a web page.
var assignment = lazy.Regexp(`^\s*(?:export\s+)?(?:var|let|const)\s+[\w$]+\s*=`)

var objectType = lazy.Regexp(`"type"\s*:\s*"(?:Feature|FeatureCollection|GeometryCollection|(?:Multi)?LineString|Topology)"`)

// Detect reports whether text is GeoJSON, as opposed to other JSON.
func Detect(content string) bool {
	const look = 1 << 16 // bytes at each end, since a tool that sorts members puts the type last
	head, tail := content[:min(len(content), look)], content[max(0, len(content)-look):]
	start := strings.TrimLeft(strings.TrimPrefix(head, assignment().FindString(head)), "\x1e[ \t\r\n")
	return strings.HasPrefix(start, "{") && (objectType().MatchString(head) || objectType().MatchString(tail)) && !nodeLink().MatchString(head) && !nodeLink().MatchString(tail)
}

// nodeLink matches the lists of a network in JSON, whose attributes may hold geometry.
var nodeLink = lazy.Regexp(`"(?:nodes|links|edges)"\s*:\s*\[\s*\{`)

// hiddenTags finds those that bear on a route among the tags that GDAL packs into the one property "other_tags".
var hiddenTags = lazy.Regexp(`"(oneway|junction|access)"=>"([^"]*)"`)

// document reads one object, or several that follow each other, a feature a line.
func (p *parser) document() error {
	if script := assignment().FindString(p.Rest); script != "" {
		p.Line += strings.Count(script, "\n")
		p.Rest = strings.TrimRight(p.Rest[len(script):], "; \t\r\n")
	}
	for p.Peek() != 0 {
		p.Rest = strings.TrimPrefix(p.Rest, "\x1e") // the separator of RFC 8142
		if err := p.item(); err != nil {
			return err
		}
	}
	return nil
}

// item reads a collection, a feature or a bare geometry, or a list of them.
func (p *parser) item() error {
	if p.Peek() == '[' {
		return p.List(p.item)
	}
	f := feature{line: p.Line}
	isCollection, err := p.object(&f)
	if err != nil || isCollection {
		return err
	}
	p.features = append(p.features, f)
	return p.Admit(len(p.features), "features")
}

// object adds the geometry and the properties of any GeoJSON object to f.
func (p *parser) object(f *feature) (isCollection bool, err error) {
	var kind string
	var coordinates *jsonscan.Scanner // they may come before the type that says how to read them
	var coordinatesLine int
	part := func() error {
		if p.Peek() != '{' {
			return p.Skip() // null
		}
		_, err := p.object(f)
		return err
	}
	err = p.Object(func(name string) (err error) {
		switch start := p.Peek(); {
		case name == "type":
			kind, err = p.Scalar()
		case name == "features" && start == '[':
			isCollection, err = true, p.List(p.item)
		case name == "geometry":
			err = part()
		case name == "geometries" && start == '[':
			err = p.List(part)
		case name == "coordinates" && start == '[':
			here := p.Scanner
			coordinates, coordinatesLine, err = &here, p.Line, p.Skip()
		case name == "properties" && start == '{':
			err = p.Object(func(name string) error { return p.property(f, name) })
		case name == "crs":
			err = p.coordinateSystem()
		case name == "name" && start == '"' && len(p.features) == 0:
			p.Net.Title, err = p.Scalar()
		case strings.HasPrefix(name, record.Prefix):
			var value string
			if value, _, err = p.Text(); err == nil {
				err = p.Set(p.Net.GraphAttrs(), 0, name, value)
			}
		case name == "arcs" || name == "paths":
			err = p.Errorf("this is %s and not GeoJSON; convert it, as with ogr2ogr", map[string]string{"arcs": "TopoJSON", "paths": "Esri's JSON"}[name])
		default:
			err = p.Skip()
		}
		return err
	})
	if err != nil || coordinates == nil {
		return isCollection, err
	}
	behind, line := p.Scanner, p.Line
	p.Scanner, p.Line = *coordinates, coordinatesLine
	err = p.geometry(f, kind)
	p.Scanner, p.Line = behind, line
	return isCollection, err
}

func (p *parser) geometry(f *feature, kind string) error {
	line := func() error {
		var points []graph.Point
		err := p.List(func() error {
			at, _, err := p.position(true)
			points = append(points, at)
			return err
		})
		f.lines = append(f.lines, points)
		return cmp.Or(err, p.Admit(len(f.lines), "lines"))
	}
	switch strings.ToLower(kind) {
	case "linestring":
		return line()
	case "multilinestring":
		return p.List(line)
	case "":
		return p.Errorf(`a geometry has no "type"`)
	}
	f.others = append(f.others, kind)
	if !strings.EqualFold(kind, "point") {
		return nil
	}
	at, ok, err := p.position(false)
	if ok {
		f.point = &at
	}
	return err
}

// position reads the first two numbers of a list. A third is the height.
func (p *parser) position(needed bool) (at graph.Point, ok bool, err error) {
	count := 0
	err = p.List(func() (err error) {
		switch count++; count {
		case 1:
			at.X, err = p.Float("coordinate")
		case 2:
			at.Y, err = p.Float("coordinate")
		case 3:
			var height string
			if height, _, err = p.Text(); needed {
				p.seeHeight(at, record.Number(height))
			}
		default:
			err = p.Skip()
		}
		return err
	})
	if err == nil && count < 2 && needed {
		err = p.Errorf("a position needs two numbers, and this has %d", count)
	}
	p.points++
	return at, count >= 2, cmp.Or(err, p.Admit(p.points, "positions"))
}

func (p *parser) seeHeight(at graph.Point, height float64) {
	const storey = 2 // less is the noise of a survey
	if earlier, seen := p.heights[at]; seen && math.Abs(height-earlier) >= storey {
		p.stacked++
	} else if p.heights == nil {
		p.heights = map[graph.Point]float64{}
	}
	p.heights[at] = height
}

func (p *parser) property(f *feature, name string) error {
	const most = 1000
	if name == "tags" && p.Peek() == '{' { // where osmtogeojson puts OpenStreetMap's tags
		return p.Object(func(name string) error { return p.property(f, name) })
	}
	value, ok, err := p.Text()
	if err != nil || !ok {
		return err
	}
	f.properties = append(f.properties, [2]string{name, value})
	if name == "other_tags" {
		for _, tag := range hiddenTags().FindAllStringSubmatch(value, 3) {
			f.properties = append(f.properties, [2]string{tag[1], tag[2]})
		}
	}
	if p.values++; p.values > text.MaxValues(p.Options) {
		return text.TooMany(p.Options, p.Line, text.MaxValues(p.Options), "attribute values")
	} else if len(f.properties) > most {
		return p.Errorf("more than %d different attributes", most)
	}
	return nil
}

var epsgCode = lazy.Regexp(`(?i)^(?:(?:urn:|https?:).*\W)?epsg(?:\W[\d.]*)?\W(\d+)$|^(\d+)$`)

// coordinateSystem reads {"type": "name", "properties": {"name": …}}, or the older form with a code.
func (p *parser) coordinateSystem() error {
	if p.Peek() == '{' {
		return p.Object(func(name string) error {
			if name == "properties" || name == "name" || name == "code" {
				return p.coordinateSystem()
			}
			return p.Skip()
		})
	}
	name, ok, err := p.Text()
	if code := epsgCode().FindStringSubmatch(name); code != nil {
		name = "EPSG:" + code[1] + code[2]
	}
	if ok && p.crs != "" && p.crs != name {
		return p.Errorf("the file mixes the coordinate systems %s and %s", text.Quote(p.crs), text.Quote(name))
	} else if ok {
		p.crs = name
	}
	return err
}
