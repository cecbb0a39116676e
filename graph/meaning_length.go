package graph

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/physarum/physarum/internal/record"
	"github.com/physarum/physarum/internal/suggest"
)

const (
	distanceName = "distance"
	lengthNote   = "lengths: " // starts the notes that another choice of length outdates
)

func (n *Network) interpretLengths(name string) error {
	usual := n.usualLength()
	chosen := usual
	if name != "" {
		chosen = n.edgeAttrs.field(name)
	}
	// Lengths that came from no attribute were set by the format or the caller.
	own := n.Origin.Length == "" || n.Origin.Length != distanceName && !n.edgeAttrs.field(n.Origin.Length).exists()
	measured := !chosen.exists() && record.Fold(name) == distanceName

	var lengths []float64
	var err error
	notes := n.Origin.Notes
	n.Origin.Notes = slices.DeleteFunc(slices.Clone(notes), func(note string) bool { return strings.HasPrefix(note, lengthNote) })
	switch {
	case chosen.exists():
		lengths, err = n.readLengths(chosen)
		name = chosen.name()
	case measured:
		lengths, err = n.measureLengths()
		name = distanceName
	case name == "" || own && record.Fold(name) == record.Fold(cmp.Or(n.Origin.Length, "length")) && n.hasOwnLengths():
		n.noteUnreadLabels()
		if own {
			return nil
		}
		lengths = slices.Repeat([]float64{1}, len(n.tail))
	case len(n.tail) > 0:
		err = n.unknownLength(name)
	}
	if err != nil {
		n.Origin.Notes = notes
		return err
	}
	if own && !usual.exists() && n.hasOwnLengths() {
		n.keepLengths()
	}
	n.length, n.Origin.Length = lengths, name
	return nil
}

// usualLength returns the attribute that gives lengths when none is named. It may not exist.
func (n *Network) usualLength() field {
	if name, ok := n.attrs.field(record.Length).text(0); ok {
		if f := n.edgeAttrs.field(name); f.used(len(n.tail)) {
			return f
		}
	}
	for _, name := range [...]string{"length", "cost", "weight", "label", "len"} {
		f := n.edgeAttrs.field(name)
		if name == "label" && n.anyNumericLabel(f) || name != "label" && f.used(len(n.tail)) {
			return f
		}
	}
	return field{}
}

func (n *Network) hasOwnLengths() bool {
	return n.Origin.Length != "" || slices.ContainsFunc(n.length, func(length float64) bool { return length != 1 })
}

// keepLengths saves lengths that no attribute holds, so that a later call can return to them.
func (n *Network) keepLengths() {
	name := cmp.Or(n.Origin.Length, "length")
	for e, length := range n.length {
		n.edgeAttrs.Set(e, name, strconv.FormatFloat(length, 'g', -1, 64))
	}
	n.attrs.Set(0, record.Length, name)
}

func (n *Network) readLengths(f field) ([]float64, error) {
	isLabel := strings.HasSuffix(record.Fold(f.name()), "label")
	lengths := make([]float64, len(n.tail))
	lacking, firstUnit, otherUnit := 0, "", ""
	for e := range lengths {
		value, ok := f.text(e)
		if ok && isLabel {
			var unit string
			lengths[e], unit, ok = labelNumber(value)
			if firstUnit = cmp.Or(firstUnit, unit); unit != "" && !strings.EqualFold(unit, firstUnit) {
				otherUnit = unit
			}
		} else if ok {
			if lengths[e] = record.Number(value); !finite(lengths[e]) {
				return nil, n.EdgeError(e, "%s", notANumber(f.name(), value))
			}
		}
		if !ok {
			lengths[e] = 1
			lacking++
		}
	}
	if lacking > 0 && lacking == len(lengths) {
		return nil, n.inputError("no edge has a number in %q to take as its length", f.name())
	}
	if lacking > 0 {
		n.note(lengthNote+"no number in %q on %d of %d edges, which get 1", f.name(), lacking, len(lengths))
	}
	if otherUnit != "" {
		n.note(lengthNote+"the labels mix the units %q and %q, which are not converted", firstUnit, otherUnit)
	}
	return lengths, nil
}

func (n *Network) measureLengths() ([]float64, error) {
	lengths := make([]float64, len(n.tail))
	for e := range lengths {
		var ends [2]Point
		for i, v := range [...]int32{n.tail[e], n.head[e]} {
			var ok bool
			if ends[i], ok = n.Position(int(v)); !ok {
				return nil, n.NodeError(int(v), "it has no position to measure a distance from: give it pos, x and y, or lon and lat")
			}
		}
		if lengths[e] = Distance(ends[0], ends[1], n.Geographic); !finite(lengths[e]) {
			return nil, n.EdgeError(e, "the distance between its ends is not a finite number")
		}
	}
	return lengths, nil
}

func (n *Network) unknownLength(name string) error {
	known := n.edgeAttrs.Keys()
	if n.Origin.Length != "" && !slices.Contains(known, n.Origin.Length) {
		known = append(known, n.Origin.Length)
	}
	hint := suggest.Hint(name, append(known, distanceName))
	if hint == "" && len(known) > 0 {
		const most = 12
		for i, key := range known {
			known[i] = strconv.Quote(key)
		}
		if len(known) > most {
			known = append(known[:most], "…")
		}
		hint = "; the edges have " + strings.Join(known, ", ")
	}
	return n.inputError("no edge has an attribute %q to take lengths from%s", name, hint)
}

func (n *Network) anyNumericLabel(labels field) bool {
	for e := 0; e < len(n.tail) && labels.exists(); e++ {
		value, _ := labels.text(e)
		if _, _, ok := labelNumber(value); ok {
			return true
		}
	}
	return false
}

// noteUnreadLabels warns of labels such as "1,5" or "3/4", which may have been meant as lengths.
func (n *Network) noteUnreadLabels() {
	labels := n.edgeAttrs.field("label")
	for e := 0; e < len(n.tail) && labels.exists(); e++ {
		if value, ok := labels.text(e); ok && '0' <= value[0] && value[0] <= '9' {
			n.note(lengthNote+"labels such as %.40q are not plain numbers, so they are not used", value)
			return
		}
	}
}

// labelNumber reads a label that is one number with an optional unit or
// currency, such as "10km", "$5" or "<b>3</b>".
func labelNumber(label string) (x float64, unit string, ok bool) {
	label = strings.TrimSpace(withoutMarkup(label))
	label = strings.TrimLeftFunc(label, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	end := strings.LastIndexAny(label, "0123456789") + 1
	if end == 0 {
		return 0, "", false
	}
	unit = strings.TrimSpace(strings.TrimPrefix(label[end:], "."))
	foreign := func(r rune) bool {
		return !unicode.In(r, unicode.L, unicode.M, unicode.Sc) && !strings.ContainsRune("%°/.²³", r)
	}
	if x = record.Number(label[:end]); !finite(x) || strings.ContainsFunc(unit, foreign) {
		return 0, "", false
	}
	return x, unit, true
}

// withoutMarkup replaces HTML tags and DOT's line breaks by spaces.
func withoutMarkup(label string) string {
	if !strings.ContainsAny(label, `<\`) {
		return label
	}
	var plain []byte
	for i := 0; i < len(label); i++ {
		c := label[i]
		if c == '<' {
			end := strings.IndexByte(label[i:], '>')
			if end < 0 {
				return label
			}
			c, i = ' ', i+end
		} else if c == '\\' && i+1 < len(label) && strings.IndexByte("nlr", label[i+1]) >= 0 {
			c, i = ' ', i+1
		}
		plain = append(plain, c)
	}
	return string(plain)
}
