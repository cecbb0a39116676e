// Package geojson writes a network with longitudes and latitudes as GeoJSON,
// which opens in QGIS and on web maps.
package geojson

import (
	"bufio"
	"io"
	"math"
	"strings"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/internal/export"
	"github.com/physarum/physarum/io/internal/text"
)

// Check returns an *graph.InputError if no node has a longitude and latitude.
func Check(net *graph.Network) error {
	if export.AnyNode(net, func(v int) bool { _, ok := locate(net, v); return ok }) {
		return nil
	}
	return &graph.InputError{File: net.Origin.File, Cause: "GeoJSON needs longitude and latitude, and the nodes have none; " +
		"give them as attributes or columns named lon and lat, or write GraphML"}
}

// locate also finds the lon and lat that OSMnx keeps beside projected positions.
func locate(net *graph.Network, v int) (p graph.Point, ok bool) {
	if net.Geographic {
		p, ok = net.Position(v)
	} else {
		lon, _ := net.NodeAttrs().Get(v, "lon")
		lat, _ := net.NodeAttrs().Get(v, "lat")
		p, ok = parsePoint(lon, lat)
	}
	return p, ok && math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90
}

func parsePoint(x, y string) (p graph.Point, ok bool) {
	if p.X, ok = text.Number(x); ok {
		p.Y, ok = text.Number(y)
	}
	return p, ok
}

// Write writes a LineString for each edge, and then a Point for each node. Their
// properties are the names, the values and the attributes. What has no position
// has a null geometry. The answer may be nil.
func Write(w io.Writer, net *graph.Network, answer graph.Answer) error {
	overlay, err := export.Overlay(net, answer)
	if err == nil {
		err = Check(net)
	}
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 1<<16)
	_, err = out.WriteString(`{"type":"FeatureCollection","features":[` + "\n")
	var line []byte
	values, columns := export.EdgeValues(net, overlay), export.EdgeColumns(net, "from", "to")
	for e := 0; e < net.NumEdges() && err == nil; e++ {
		from, to := net.Ends(e)
		line = appendGeometry(line[:0], course(net, e))
		line = export.AppendJSONString(append(line, `"from":`...), net.Name(from))
		line = export.AppendJSONString(append(line, `,"to":`...), net.Name(to))
		line = appendAttributes(export.AppendJSONValues(line, values, e), net.EdgeAttrs(), columns, e)
		_, err = out.Write(append(line, "}},\n"...))
	}
	values, columns = export.NodeValues(net, overlay), export.NodeColumns(net, "name")
	for v := 0; v < net.NumNodes() && err == nil; v++ {
		var at []graph.Point
		if p, ok := locate(net, v); ok {
			at = append(at, p)
		}
		line = export.AppendJSONString(append(appendGeometry(line[:0], at), `"name":`...), net.Name(v))
		line = append(appendAttributes(export.AppendJSONValues(line, values, v), net.NodeAttrs(), columns, v), "}}"...)
		if v+1 < net.NumNodes() {
			line = append(line, ',')
		}
		_, err = out.Write(append(line, '\n'))
	}
	out.WriteString("]}\n")
	return out.Flush()
}

// course returns the points along edge e: those of the street, where OSMnx
// gave them in degrees, and otherwise its two ends.
func course(net *graph.Network, e int) []graph.Point {
	from, to := net.Ends(e)
	start, hasStart := locate(net, from)
	end, hasEnd := locate(net, to)
	if !hasStart || !hasEnd {
		return nil
	}
	straight := []graph.Point{start, end}
	shape, _ := net.EdgeAttrs().Get(e, "geometry")
	shape, isLine := strings.CutPrefix(shape, "LINESTRING")
	if !isLine || !net.Geographic {
		return straight
	}
	var points []graph.Point
	for pair := range strings.SplitSeq(strings.Trim(shape, " ()"), ",") {
		x, y, _ := strings.Cut(strings.TrimSpace(pair), " ")
		p, ok := parsePoint(x, y)
		if !ok || math.Abs(p.Y) > 90 {
			return straight
		}
		points = append(points, p)
	}
	if len(points) < 2 {
		return straight
	}
	return points
}

// appendGeometry opens a feature, up to its first property.
func appendGeometry(dst []byte, points []graph.Point) []byte {
	dst = append(dst, `{"type":"Feature","geometry":`...)
	switch len(points) {
	case 0:
		dst = append(dst, "null"...)
	case 1:
		dst = append(appendPoint(append(dst, `{"type":"Point","coordinates":`...), points[0]), '}')
	default:
		dst = append(dst, `{"type":"LineString","coordinates":[`...)
		for _, p := range points {
			dst = append(appendPoint(dst, p), ',')
		}
		dst = append(dst[:len(dst)-1], "]}"...)
	}
	return append(dst, `,"properties":{`...)
}

func appendPoint(dst []byte, p graph.Point) []byte {
	dst = text.AppendNumber(append(dst, '['), math.Remainder(p.X, 360))
	return append(text.AppendNumber(append(dst, ','), p.Y), ']')
}

func appendAttributes(dst []byte, attrs *graph.Attributes, columns []export.Column, i int) []byte {
	for _, c := range columns {
		if value, _ := attrs.Get(i, c.Key); value != "" && c.Key != "geometry" {
			dst = append(export.AppendJSONString(append(dst, ','), c.Name), ':')
			dst = export.AppendJSONString(dst, value)
		}
	}
	return dst
}
