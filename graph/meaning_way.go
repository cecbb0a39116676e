package graph

import (
	"fmt"
	"slices"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/internal/record"
)

// interpretWays runs once, so that what a caller sets afterwards stays.
func (n *Network) interpretWays() error {
	if n.waysSettled || len(n.edgeAttrs.keys) == 0 {
		return nil
	}
	n.waysSettled = true
	version, recorded := n.version(), n.edgeAttrs.field(record.Way)
	if version == 1 { // it had no ways, whatever its attributes are called
		return nil
	}
	foreign, readerKnows := version == 0 && !recorded.exists(), len(n.way) > 0
	flag := ""
	if foreign {
		flag = n.readWayFlags()
		n.readOneway()
	}
	if n.Origin.Graphviz {
		n.readDrawnWays()
	}
	if foreign && !readerKnows {
		n.noteUnusedWays(flag)
	}
	for e := 0; e < len(n.tail) && recorded.exists(); e++ {
		name, ok := recorded.text(e)
		if !ok || n.Way(e) == Closed {
			continue
		}
		way, ok := ParseWay(name)
		if !ok {
			return n.EdgeError(e, "%s is %.40q, but must be %v, %v or %v", record.Way, name, OneWay, TwoWay, Closed)
		}
		n.adoptWay(e, way)
	}
	return nil
}

// adoptWay leaves an edge to follow Directed if that gives it the way.
func (n *Network) adoptWay(e int, w Way) {
	if n.Way(e) != w {
		n.SetWay(e, w)
	}
}

// readOneway follows OpenStreetMap's tag.
func (n *Network) readOneway() {
	tags := n.edgeAttrs.field(record.Oneway...)
	if !tags.used(len(n.tail)) {
		return
	}
	if !n.Directed && n.lostDirections() {
		n.note("%q is not used: this street map was saved undirected, which loses the direction of its one-way streets", tags.name())
		return
	}
	var twoWay, unread []int
	spelled := n.spellOut(tags)
	for e := range n.tail {
		tag, ok := spelled(e)
		if !ok || n.way.at(e) != 0 {
			continue
		}
		// ArcGIS has FT for from-to, TF and B. Its F, T and N mean different things from map to map.
		switch yes, isTruth := truth(tag); {
		case yes || strings.EqualFold(tag, "FT") || strings.EqualFold(tag, "Y"):
			n.adoptWay(e, OneWay)
		case isTruth || strings.EqualFold(tag, "B") || strings.EqualFold(tag, "both"):
			twoWay = append(twoWay, e)
		case slices.Contains([]string{"-1", "-1.0", "reverse", "tf"}, strings.ToLower(tag)):
			n.Reverse(e)
			n.adoptWay(e, OneWay)
		default:
			unread = append(unread, e)
		}
	}
	// OSMnx lists a two-way street as two arcs, each with its own data.
	arcs := make(map[[2]int32]bool, len(twoWay))
	for _, e := range twoWay {
		arcs[[2]int32{n.tail[e], n.head[e]}] = true
	}
	alone := func(e int) bool { return !arcs[[2]int32{n.head[e], n.tail[e]}] }
	paired := !slices.ContainsFunc(twoWay, alone) && slices.ContainsFunc(twoWay, func(e int) bool { return n.tail[e] != n.head[e] })
	for _, e := range twoWay {
		if paired || n.Directed && !alone(e) {
			n.adoptWay(e, OneWay)
		} else {
			n.adoptWay(e, TwoWay)
		}
	}
	if paired && !n.Directed {
		n.note("each edge that %q calls two-way is listed in both directions, so each of these is one arc", tags.name())
	}
	if len(unread) > 0 {
		tag, _ := tags.text(unread[0])
		n.note("%q is not yes, no or -1 on %d of %d edges, which stay %v; the first has %.40q", tags.name(), len(unread), len(n.tail), n.Way(unread[0]), tag)
	}
}

// lostDirections recognises an undirected graph of OSMnx, whose edges have their ends in any order.
func (n *Network) lostDirections() bool {
	return n.edgeAttrs.field("osmid").exists() && (n.attrs.field("crs").exists() || n.edgeAttrs.field("from").exists() && n.edgeAttrs.field("to").exists())
}

// waysInWords lists labels that seem to give an edge a way.
var waysInWords = map[string]Way{
	"wall": Closed, "closed": Closed, "blocked": Closed, "locked": Closed, "locked door": Closed, "no entry": Closed, "∞": Closed, "inf": Closed,
	"one-way": OneWay, "one way": OneWay, "oneway": OneWay, "two-way": TwoWay, "two way": TwoWay, "both ways": TwoWay,
}

// wayKey matches the names of attributes that seem to give an edge a way.
var wayKey = lazy.Regexp(`^(?:dir|arrows|(?:is_?)?(?:un)?direct(?:ed)?|two[_-]?way|both_ways|r(?:ev|everse)?_?cost|cost_rev\w*|closed|blocked|wall|locked|passable)$|` +
	`direction|one[_ -]?way|tra[fv]\w*dir|dir\w*tra[fv]`)

func (n *Network) noteUnusedWays(used string) {
	for _, key := range n.edgeAttrs.keys {
		name := record.Fold(key)
		if key == used || !wayKey().MatchString(name) || slices.Contains(record.Oneway, name) {
			continue
		}
		if f := n.edgeAttrs.field(key); f.used(len(n.tail)) && !(n.Origin.Graphviz && key == "dir") {
			n.note("the edges' %q is not used: it makes no edge one-way, two-way or closed", f.name())
		}
	}
	labels, doubts := n.edgeAttrs.field("label", "xlabel"), doubts{net: n}
	for e := 0; e < len(n.tail) && labels.exists(); e++ {
		label, _ := labels.text(e)
		if said, way := waysInWords[strings.ToLower(label)], n.Way(e); said != 0 && said != way && way != Closed {
			doubts.add(e, fmt.Sprintf("the label %q is only text, and the edge is %v", label, way))
		}
	}
	doubts.note()
}

// doubts collects remarks on edges, for one note each.
type doubts struct {
	net  *Network
	list []doubt
}

type doubt struct {
	remark       string
	first, count int
}

func (d *doubts) add(e int, remark string) {
	i := slices.IndexFunc(d.list, func(x doubt) bool { return x.remark == remark })
	if i < 0 {
		i, d.list = len(d.list), append(d.list, doubt{remark: remark, first: e})
	}
	d.list[i].count++
}

func (d *doubts) note() {
	for _, x := range d.list {
		if x.count == 1 {
			d.net.note("%s: %s", x.remark, d.net.edgeName(x.first))
		} else {
			d.net.note("%s: %s and %d more", x.remark, d.net.edgeName(x.first), x.count-1)
		}
	}
}
