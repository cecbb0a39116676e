package number

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
)

// A Kind is what a unit measures.
type Kind uint8

// Units convert into each other only within Distance, Time and Resistance.
const (
	Other Kind = iota
	Money
	Distance
	Time
	Resistance
)

// A Unit is known by its short name. The zero Unit is that of a bare number.
type Unit struct {
	Name string
	Kind Kind
	size float64 // in micrometres, seconds or ohms
}

var (
	metre  = Unit{"m", Distance, 1e6}
	minute = Unit{"min", Time, 60}
	ohm    = Unit{"Ω", Resistance, 1}
	mega   = Unit{"M", Other, 1e6} // a million, but metres beside KM

	multipliers = map[string]string{"R": "", "k": "e3", "K": "e3", "M": "e6", "G": "e9"}
	english     = []string{"$", "£", "¥", "mi", "ft", "yd"} // beside these a comma marks thousands
)

var units = func() map[string]Unit {
	units := map[string]Unit{}
	add := func(kind Kind, size float64, names string) {
		for name := range strings.FieldsSeq(names) {
			units[name] = Unit{strings.Fields(names)[0], kind, size}
		}
	}
	add(Distance, 1e3, "mm")
	add(Distance, 1e4, "cm")
	add(Distance, 1e6, "m meter meters metre metres м 米")
	add(Distance, 1e9, "km kms kilometer kilometers kilometre kilometres км 公里")
	add(Distance, 25_400, "in inch inches")
	add(Distance, 304_800, "ft foot feet")
	add(Distance, 914_400, "yd yds yard yards")
	add(Distance, 1_609_344_000, "mi mile miles")
	add(Distance, 1852e6, "nmi")
	add(Time, 1e-9, "ns")
	add(Time, 1e-6, "µs μs us")
	add(Time, 1e-3, "ms msec")
	add(Time, 1, "s sec secs second seconds 秒")
	add(Time, 60, "min mins minute minutes minuten minutos mn мин 分")
	add(Time, 3600, "h hr hrs hour hours std stunde stunden heure heures hora horas ч 時間")
	add(Time, 86_400, "d day days")
	add(Time, 604_800, "wk week weeks")
	add(Resistance, 1e-3, "mΩ m\u2126")
	add(Resistance, 1, "Ω \u2126 ohm ohms R")
	add(Resistance, 1e3, "kΩ KΩ k\u2126 K\u2126 kohm kohms")
	add(Resistance, 1e6, "MΩ M\u2126 Mohm MOhm megohm")
	add(Money, 1, "$ usd dollar dollars")
	add(Money, 1, "€ eur euro euros")
	add(Money, 1, "£ gbp")
	return units
}()

// unitOf takes the currency before a number and the word after it.
func unitOf(currency, word string) Unit {
	name := cmp.Or(currency, word)
	if unit, ok := units[name]; ok {
		return unit
	}
	if unit, ok := units[strings.ToLower(name)]; ok && (len(name) > 1 || name == "H") {
		return unit
	}
	if currency != "" {
		return Unit{currency, Money, 1}
	}
	return Unit{Name: strings.ToLower(word)}
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// In returns the value in another unit of its kind. Any other unit leaves it as it is.
func (q Quantity) In(unit Unit) float64 {
	switch {
	case q.Unit == mega:
		return q.Value * mega.size
	case q.Unit == unit || q.Unit.Kind != unit.Kind || unit.Kind == Other:
		return q.Value
	}
	return q.Value * q.Unit.size / unit.size
}

// A Scale brings the quantities of one file to one unit.
type Scale struct {
	Unit      Unit
	Converts  bool   // some quantity has another unit of that kind
	Unrelated string // a unit that does not convert into Unit, if there is one

	meant map[Unit]Unit
}

// NewScale picks the commonest unit, or the first of those. For resistances it
// picks ohms, and for times that differ in unit minutes, unless all are shorter.
func NewScale(quantities iter.Seq[Quantity]) Scale {
	var seen []Unit
	count := map[Unit]int{}
	for q := range quantities {
		if q.Unit.Name != "" {
			if count[q.Unit]++; count[q.Unit] == 1 {
				seen = append(seen, q.Unit)
			}
		}
	}
	has := func(kind Kind) bool {
		return slices.ContainsFunc(seen, func(u Unit) bool { return u.Kind == kind && u != metre })
	}
	s := Scale{meant: map[Unit]Unit{}}
	if has(Distance) {
		s.meant[mega] = metre
	} else if slices.ContainsFunc(seen, func(u Unit) bool { return u.Kind == Time && u.size >= 1 }) {
		s.meant[metre] = minute
	}
	for i, u := range seen {
		seen[i] = cmp.Or(s.meant[u], u)
	}
	if seen = slices.DeleteFunc(seen, func(u Unit) bool { return u == mega }); len(seen) == 0 {
		return s
	}
	s.Unit = slices.MaxFunc(seen, func(a, b Unit) int { return cmp.Compare(count[a], count[b]) })
	differs := func(u Unit) bool { return u != s.Unit && u.Kind == s.Unit.Kind && u.Kind > Money }
	if s.Unit.Kind == Resistance {
		s.Unit = ohm
	} else if s.Unit.Kind == Time && slices.ContainsFunc(seen, differs) && slices.ContainsFunc(seen, func(u Unit) bool { return u.Kind == Time && u.size >= 60 }) {
		s.Unit = minute
	}
	s.Converts = slices.ContainsFunc(seen, differs)
	if i := slices.IndexFunc(seen, func(u Unit) bool {
		return !differs(u) && strings.TrimSuffix(u.Name, "s") != strings.TrimSuffix(s.Unit.Name, "s")
	}); i >= 0 {
		s.Unrelated = seen[i].Name
	}
	return s
}

// Of returns the value of q on the scale.
func (s Scale) Of(q Quantity) float64 {
	if len(s.meant) > 0 {
		q.Unit = cmp.Or(s.meant[q.Unit], q.Unit)
	}
	return q.In(s.Unit)
}

var shortClock = lazy.Regexp(`^(\d+):(\d)$`)

// Infer reads a text such as "8:5", which is a duration only among others.
func (s Scale) Infer(text string) (x float64, ok bool) {
	if s.Unit != minute || !shortClock().MatchString(text) {
		return 0, false
	}
	q, ok := Find(shortClock().ReplaceAllString(text, "$1:0$2"))
	return q.Value, ok
}
