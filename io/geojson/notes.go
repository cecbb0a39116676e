package geojson

import (
	"slices"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/internal/record"
	"github.com/physarum/physarum/io/internal/text"
)

// noteUnusedTags points to the tags of OpenStreetMap that a router for cars would act on.
func (p *parser) noteUnusedTags() {
	var implied, barred, roads, others int
	for _, f := range p.features {
		if len(f.lines) == 0 {
			continue
		}
		junction, _ := f.get("junction")
		access, _ := f.get("access")
		highway, _ := f.get("highway")
		if f.index("oneway") < 0 && f.index("reverse_cost") < 0 && (junction == "roundabout" || highway == "motorway") {
			implied++
		}
		if access == "no" || access == "private" || highway == "construction" || highway == "proposed" {
			barred++
		}
		if highway != "" {
			roads++
		} else {
			others++
		}
	}
	if implied > 0 {
		p.Notef(`roundabouts and motorways that have no "oneway", and so are two-way here: %d`, implied)
	}
	if barred > 0 {
		p.Notef(`lines that "access" or "highway" calls private, closed or unbuilt, and that are open here: %d`, barred)
	}
	if roads > 0 && others > 0 {
		p.Notef(`lines with no "highway", which may be streams or fences, and are streets here: %d`, others)
	}
}

// levelKey matches the properties that give the level of a line's end in ArcGIS.
var levelKey = lazy.Regexp(`^(?:f|from)_?(?:z_?lev|elev|level)`)

// noteLevels points to what may keep lines apart that share a vertex on the plan.
func (p *parser) noteLevels() {
	if p.stacked > 0 {
		p.Notef("heights are not used, so lines join where their vertices lie above each other; such vertices: %d", p.stacked)
	}
	keys := p.Net.EdgeAttrs().Keys()
	if i := slices.IndexFunc(keys, func(key string) bool { return levelKey().MatchString(record.Fold(key)) }); i >= 0 {
		p.Notef("%s is not used, so lines that share a vertex join at any level", text.Quote(keys[i]))
	}
}

// noteArcs points to a map that seems to give a two-way street as two lines, and so a one-way street as one.
func (p *parser) noteArcs(m *streetMap) {
	if oneWay, _, _ := p.Net.CountWays(); oneWay > 0 || p.Options.Directed {
		return
	}
	starts := make(map[[2]int32]bool, len(m.lines))
	for _, l := range m.lines {
		starts[[2]int32(l.vertices)] = true
	}
	paired := 0
	for _, l := range m.lines {
		if last := len(l.vertices) - 1; starts[[2]int32{l.vertices[last], l.vertices[last-1]}] {
			paired++
		}
	}
	if 5*paired >= len(m.lines) && paired < len(m.lines) {
		p.Notef("%d of %d lines are also drawn the other way; if that makes the rest one-way, give --directed", paired, len(m.lines))
	}
}

func (p *parser) noteOwnLengths() {
	if p.Options.Length == "" && slices.Contains(p.Net.EdgeAttrs().Keys(), ownLength) {
		p.Notef(`lengths are measured along the lines; --length length takes the file's own "length"`)
	}
}
