package asc

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/physarum/physarum/graph/grid"
	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// A datum has EPSG codes for its longitude and latitude, and for a run of UTM zones.
type datum struct {
	code, beforeZones, lastZone    int
	south                          bool
	arcInfo, name, datum, spheroid string
}

const wgs84, grs80 = `"WGS_1984",6378137.0,298.257223563`, `"GRS_1980",6378137.0,298.257222101`

var datums = []datum{
	{4326, 32600, 60, false, "WGS84", "WGS_1984", "WGS_1984", wgs84},
	{4326, 32700, 60, true, "WGS84", "WGS_1984", "WGS_1984", wgs84},
	{4269, 26900, 23, false, "NAD83", "NAD_1983", "North_American_1983", grs80},
	{4258, 25800, 38, false, "ETRS89", "ETRS_1989", "ETRS_1989", grs80},
}

func (d datum) geographic() string {
	return fmt.Sprintf(`GEOGCS["GCS_%s",DATUM["D_%[1]s",SPHEROID[%s]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`, d.datum, d.spheroid)
}

func (d datum) utm(zone int) string {
	side, northing := "N", 0
	if d.south {
		side, northing = "S", 10_000_000
	}
	return fmt.Sprintf(`PROJCS["%s_UTM_Zone_%d%s",%s,PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],`+
		`PARAMETER["False_Northing",%d.0],PARAMETER["Central_Meridian",%d.0],PARAMETER["Scale_Factor",0.9996],`+
		`PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`, d.name, zone, side, d.geographic(), northing, 6*zone-183)
}

// Projection returns the text of the .prj file for a coordinate system. It is
// empty if the system has no well-known text, and is not longitude and latitude
// or a UTM zone on WGS 84, NAD83 or ETRS89.
func Projection(s grid.System) string {
	if s.WKT != "" {
		return s.WKT
	}
	for _, d := range datums {
		if s.EPSG == d.code {
			return d.geographic()
		}
		if zone := s.EPSG - d.beforeZones; zone >= 1 && zone <= d.lastZone {
			return d.utm(zone)
		}
	}
	return ""
}

var (
	wellKnown = lazy.Regexp(`(?is)^[A-Z_]+\s*\[.*\]$`)
	authority = lazy.Regexp(`(?i)(?:AUTHORITY|ID)\["EPSG",\s*"?(\d{4,5})"?\]\s*\]$`)
	utmZone   = lazy.Regexp(`^PROJCS\["\w+_UTM_Zone_(\d+)`)
)

// ReadSystem reads the well-known text in a .prj file. Of ArcInfo's older form,
// it reads the systems that [Projection] knows by their codes.
func ReadSystem(r io.Reader, options ...source.Option) (grid.System, error) {
	const longest = 1 << 15
	o := text.Apply(options)
	content, err := text.Read(r, o)
	if err != nil {
		return grid.System{}, err
	}
	s := grid.System{WKT: strings.Clone(strings.TrimSpace(content))}
	if old, ok := arcInfo(content); ok {
		return old, nil
	}
	if len(s.WKT) > longest || !wellKnown().MatchString(s.WKT) {
		return grid.System{}, text.Errorf(o, 0, "this is not the well-known text of a coordinate system")
	}
	s.Geographic = strings.HasPrefix(strings.ToUpper(s.WKT), "GEOG")
	if m := authority().FindStringSubmatch(s.WKT); m != nil {
		s.EPSG, _ = strconv.Atoi(m[1])
	}
	zone := 0
	if m := utmZone().FindStringSubmatch(s.WKT); m != nil {
		zone, _ = strconv.Atoi(m[1])
	}
	for _, d := range datums {
		if s.WKT == d.geographic() {
			s.EPSG = d.code
		} else if zone >= 1 && zone <= d.lastZone && s.WKT == d.utm(zone) {
			s.EPSG = d.beforeZones + zone
		}
	}
	return s, nil
}

// arcInfo reads lines such as "Projection UTM" and "Zone 15".
func arcInfo(content string) (s grid.System, ok bool) {
	word := map[string]string{}
	for _, line := range text.Lines(strings.ToUpper(content)) {
		key, rest := text.Field(line)
		word[key], _ = text.Field(rest)
	}
	zone, _ := strconv.Atoi(word["ZONE"])
	east, _ := text.Number(word["XSHIFT"])
	north, _ := text.Number(word["YSHIFT"])
	for _, d := range datums {
		switch {
		case d.arcInfo != word["DATUM"] || east != 0:
		case word["PROJECTION"] == "GEOGRAPHIC" && word["UNITS"] == "DD" && north == 0:
			return grid.System{EPSG: d.code, Geographic: true}, true
		case word["PROJECTION"] == "UTM" && word["UNITS"] == "METERS" && zone >= 1 && zone <= d.lastZone && (d.south && north == 1e7 || !d.south && north == 0):
			return grid.System{EPSG: d.beforeZones + zone}, true
		}
	}
	return s, false
}
