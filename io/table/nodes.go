package table

import (
	"io"
	"slices"
	"strings"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/record"
	"github.com/physarum/physarum/io/internal/build"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// ReadNodes gives the nodes of net their positions, supplies and other
// attributes from a table, such as a TNTP node file. Without a header its
// columns are name, x and y. Supplies replace a path that net asked for.
// After an error, net may hold a part of the table.
func ReadNodes(r io.Reader, net *graph.Network, options ...source.Option) error {
	t, err := open(r, options)
	if err != nil {
		return err
	}
	n := nodeList{table: t, b: build.Extend(net, t.options), names: spellingsOf(net), before: net.NumNodes(), lineOf: map[int]int{}}
	if err := n.layOut(); err != nil {
		return err
	}
	for r := range t.Len() {
		if err := n.add(r); err != nil {
			return err
		}
	}
	if added := net.NumNodes() - n.before; added > 0 {
		t.Notef("no edge reaches %d of the nodes, the first of which is %s", added, text.Quote(net.Name(n.before)))
	}
	if n.at.found() {
		net.Geographic = n.at.geographic
	}
	t.noteTo(net)
	return nil
}

// noteTo adds the notes on this table to those on a network from another file.
func (t table) noteTo(net *graph.Network) {
	for _, note := range t.Notes {
		if t.options.Name != "" {
			note = t.options.Name + ": " + note
		}
		net.Origin.Notes = append(net.Origin.Notes, note)
	}
}

type nodeList struct {
	table
	b                  *build.Builder
	names              *spellings
	id, supply, demand int // columns
	at                 coordinates
	attrs              []string // by column; empty for those with a meaning
	outdated           []string // attributes of the network that the table replaces
	before             int      // the number of nodes that the network had
	lineOf             map[int]int
}

func (n *nodeList) layOut() (err error) {
	if n.Header == nil {
		if err := n.assumeNameXY(); err != nil {
			return err
		}
	}
	if n.at, err = n.coordinates(); err != nil {
		return err
	}
	n.supply, n.demand = n.find("supply"), n.find("demand")
	used := []int{n.at.pos, n.at.x, n.at.y, n.supply, n.demand}
	if err := n.findID(used); err != nil {
		return err
	}
	var outdated []string
	if n.at.found() {
		outdated = slices.Concat(longitudeNames, latitudeNames, []string{"pos", "x", "y", record.Position})
	}
	if n.supply >= 0 || n.demand >= 0 {
		outdated = append(outdated, "supply", "demand")
	} else if others := n.otherNumbers(append(used, n.id)...); len(others) > 0 && !n.b.Net.Question.IsPath() && slices.Contains(amountNames, key(others[0])) {
		n.Notef(`the column %s gives no supplies: only "supply" and "demand" do`, text.Quote(others[0]))
	}
	if outdated == nil {
		n.Notef("no column gives positions (x and y, or lon and lat) or supplies (supply or demand)")
	}
	n.outdated = slices.DeleteFunc(n.b.Net.NodeAttrs().Keys(), func(key string) bool { return !slices.Contains(outdated, record.Fold(key)) })
	n.attrs = make([]string, n.Width())
	for c, name := range n.Header {
		if c != n.id && !slices.Contains(used, c) {
			n.attrs[c] = name
		}
	}
	if c := n.find("name"); c >= 0 && c != n.id && n.find("label") < 0 {
		n.attrs[c] = "label" // by which a person may name the node
	}
	if err := n.checkUnique(n.supply, n.demand); err != nil {
		return err
	}
	if _, isNode := n.names.known(n.Cell(n.Len()-1, n.id)); !isNode {
		if err := n.refuseSum(n.id); err != nil {
			return err
		}
	}
	n.decimalDegrees(n.at)
	return n.Respell(n.at.x, n.at.y, n.supply, n.demand)
}

// assumeNameXY gives a header to a table of three columns.
func (t table) assumeNameXY() error {
	if t.Width() != 3 {
		return t.HeaderErrorf(`a table of %d columns needs a header, such as "name,x,y,supply"`, t.Width())
	}
	t.Header, t.HeaderLine = []string{"name", "x", "y"}, t.Line(0)
	return t.CheckWidth(3)
}

// findID picks the column that names the most nodes of the network.
func (n *nodeList) findID(used []int) error {
	var candidates []int
	for _, name := range slices.Concat(idNames, placeNames) {
		candidates = append(candidates, n.find(name))
	}
	most := 0
	for _, c := range append(candidates, 0, 1) {
		if c < 0 || slices.Contains(used, c) {
			continue
		}
		n.wholeNames(c)
		matched := 0
		for r := range n.Len() {
			if _, ok := n.names.known(unguard(n.Cell(r, c))); ok {
				matched++
			}
		}
		if matched > most {
			n.id, most = c, matched
		}
	}
	if most == 0 {
		if n.before == 0 {
			return n.HeaderErrorf("the network has no nodes")
		}
		return n.HeaderErrorf("no column names any node of the network, such as %s", text.Quote(n.b.Net.Name(0)))
	}
	return nil
}

func (n *nodeList) add(r int) error {
	net := n.b.Net
	n.b.Line = n.Line(r)
	name, err := n.name(r, n.id)
	if err != nil {
		return err
	}
	supply, err := n.netSupply(r)
	if err != nil {
		return err
	}
	name = n.names.settle(name)
	if _, known := net.Node(name); !known && supply != 0 {
		if _, err := n.node(r, name, net); err != nil {
			return err
		}
		return n.Errorf(r, "%s is the label of a node; give its name", text.Quote(name))
	}
	v, err := n.b.Node(name)
	if err != nil {
		return err
	}
	if line, ok := n.lineOf[v]; ok {
		return n.Errorf(r, "the node %s is on line %d already", text.Quote(name), line)
	}
	n.lineOf[v] = n.Line(r)
	for _, key := range n.outdated {
		net.NodeAttrs().Set(v, key, "")
	}
	if n.supply >= 0 || n.demand >= 0 {
		net.SetSupply(v, supply)
	}
	if supply != 0 {
		net.Question.From, net.Question.To = nil, nil
	}
	if !n.unplaced(r, n.at) {
		p, err := n.position(r, n.at)
		if err != nil {
			return err
		}
		net.SetPosition(v, p)
	}
	return n.addAttributes(r, v)
}

func (n *nodeList) netSupply(r int) (supply float64, err error) {
	for i, c := range []int{n.supply, n.demand} {
		if n.Cell(r, c) != "" {
			amount, err := n.Number(r, c)
			if err != nil {
				return 0, err
			}
			supply += amount * float64(1-2*i)
		}
	}
	return supply, nil
}

func (n *nodeList) addAttributes(r, v int) error {
	for c, cell := range n.Row(r) {
		if n.attrs[c] == "" || absent(cell) {
			continue
		}
		if record.Fold(n.attrs[c]) == "through" {
			at := slices.Index([]string{"false", "true", "no", "yes", "0", "1"}, strings.ToLower(cell))
			if at < 0 {
				return n.Errorf(r, "through is %s, but must be true or false", text.Quote(cell))
			}
			n.b.Net.SetThrough(v, at%2 == 1)
		}
		if err := n.b.Set(n.b.Net.NodeAttrs(), v, n.attrs[c], unguard(cell)); err != nil {
			return err
		}
	}
	return nil
}
