package number

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/physarum/physarum/internal/lazy"
)

// A Quantity is a number that a person wrote, with its unit.
type Quantity struct {
	Value  float64
	Unit   Unit
	Worded bool // it stood among other words or signs

	text       string // all that it was found in
	start, end int
	least      Unit // of the last part of a sum
}

// Find returns the one quantity in a text such as "B12 (3 km)", "cost: 2",
// "$1.5k" or "5h 10min". Digits that name something, as in "A4" and "Route 66",
// are none. It reports false if there is none, or no single one.
func Find(text string) (q Quantity, ok bool) {
	const longest = 500
	if text = strings.TrimSpace(text); len(text) > longest || !strings.ContainsAny(text, "0123456789") {
		return q, false
	}
	if x, ok := Parse(text); ok {
		return Quantity{Value: x}, true
	}
	// A number and its unit alone are common enough for a short cut.
	digits := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz")
	if unit, ok := units[text[len(digits):]]; ok {
		if x, ok := Parse(strings.TrimSpace(digits)); ok {
			return Quantity{Value: x, Unit: unit}, true
		}
	}
	var found []Quantity
	for at := 0; ; at = q.end {
		digit := strings.IndexAny(text[at:], "0123456789")
		if digit < 0 {
			break
		}
		if q, ok = scan(text, at+digit); !ok {
			return q, false
		}
		switch last := len(found) - 1; {
		case last >= 0 && q.continues(found[last]):
			found[last] = found[last].plus(q)
		case !q.isName():
			found = append(found, q)
		}
	}
	for _, preferred := range []func(Quantity) bool{Quantity.calledLength, func(q Quantity) bool { return q.Unit.Kind != Other }} {
		if len(found) > 1 && apart(found) && slices.ContainsFunc(found, preferred) {
			found = slices.DeleteFunc(found, func(q Quantity) bool { return !preferred(q) })
		}
	}
	if len(found) != 1 {
		return Quantity{}, false
	}
	q = found[0]
	q.Worded = strings.Trim(q.before()+q.after(), " \n.()[]+") != ""
	return q, finite(q.Value)
}

var (
	numeral   = lazy.Regexp(`^\d+(?:[.,:]\d+)*(?:[eE][-+]?\d+)?`)
	clock     = lazy.Regexp(`^(\d+):([0-5]\d)(?::([0-5]\d))?$`)
	thousands = lazy.Regexp(`^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$`)
	decimal   = lazy.Regexp(`^\d+,\d\d?$`)
	unitAfter = lazy.Regexp(`^\.?[ \p{Zs}]?(\p{Sc}|[\pL%°][\pL\pM/²³]*)`)
	// Resistors are marked 4k7 for 4.7k.
	resistor = lazy.Regexp(`^(\d{1,3})([kKMR])(\d\d?)$`)
)

// scan reads the number whose first digit is at start, with what belongs to it
// on both sides. It reports false if the digits have no one reading.
func scan(text string, start int) (q Quantity, ok bool) {
	if m := resistor().FindStringSubmatch(text); m != nil {
		x, _ := Parse(m[1] + "." + m[3] + multipliers[m[2]])
		return Quantity{Value: x, text: text, end: len(text)}, true
	}
	digits := numeral().FindString(text[start:])
	q = Quantity{text: text, start: start, end: start + len(digits)}
	if rest, ok := strings.CutSuffix(q.before(), "."); ok && !endsInWord(rest) {
		digits = "." + digits
		q.start--
	}
	sign := q.takeSign()
	symbol := q.takeCurrency()
	sign *= q.takeSign()
	word := q.takeWord()
	exponent, multiplied := multipliers[word]
	switch {
	case word == "M" && symbol == "":
		q.Unit, exponent = mega, ""
	case multiplied && word != "R":
		word = q.takeWord()
		fallthrough
	default:
		q.Unit = unitOf(symbol, word)
	}
	if rest := q.after(); q.Unit.Kind == Other && word != "" && rest != "" && unicode.IsDigit(rune(rest[0])) {
		return q, q.isName() // 2x3
	}
	switch m := clock().FindStringSubmatch(digits); {
	case m != nil:
		return q.onClock(m[1:]), sign > 0 && (q.Unit.Kind == Time || q.Unit.Name == "") || q.isName()
	case thousands().MatchString(digits) && (strings.Count(digits, ",")+strings.Count(digits, ".") > 1 || slices.Contains(english, q.Unit.Name)):
		digits = strings.ReplaceAll(digits, ",", "")
	case decimal().MatchString(digits) && q.Unit.Kind != Other:
		digits = strings.Replace(digits, ",", ".", 1)
	}
	q.Value, ok = Parse(digits + exponent)
	q.Value *= sign
	return q, ok || q.isName()
}

func (q Quantity) before() string { return q.text[:q.start] }
func (q Quantity) after() string  { return q.text[q.end:] }

func endsInWord(s string) bool {
	r, _ := utf8.DecodeLastRuneInString(s)
	// Scripts without letter case put no space between a word and a quantity.
	return unicode.IsUpper(r) || unicode.IsLower(r) || unicode.IsDigit(r) || r == '_'
}

func (q *Quantity) takeSign() float64 {
	for _, minus := range []string{"-", "−"} {
		if rest, ok := strings.CutSuffix(q.before(), minus); ok && !endsInWord(rest) {
			q.start = len(rest)
			return -1
		}
	}
	return 1
}

func (q *Quantity) takeCurrency() string {
	rest := strings.TrimSuffix(q.before(), " ")
	r, size := utf8.DecodeLastRuneInString(rest)
	if !unicode.Is(unicode.Sc, r) {
		return ""
	}
	q.start = len(strings.TrimRightFunc(rest[:len(rest)-size], unicode.IsUpper)) // as in US$
	return string(r)
}

func (q *Quantity) takeWord() string {
	m := unitAfter().FindStringSubmatch(q.after())
	if m == nil || strings.HasPrefix(m[0], ". ") {
		return ""
	}
	q.end += len(m[0])
	return m[1]
}

// onClock reads hours and minutes, unless the unit says minutes and seconds.
func (q Quantity) onClock(parts []string) Quantity {
	for i, part := range parts {
		x, _ := Parse(part)
		q.Value += x * [...]float64{3600, 60, 1}[i]
	}
	if q.Value /= 60; q.Unit == minute && parts[2] == "" {
		q.Value /= 60
	}
	q.Unit = minute
	return q
}

// continues reports whether q is the smaller part of a sum, as in "5h 10min", "1h30" or "5 ft 3 in".
func (q Quantity) continues(first Quantity) bool {
	if first.end > q.start || !slices.Contains([]string{"", "and"}, strings.TrimSpace(q.text[first.end:q.start])) {
		return false
	}
	unit, larger := q.unitAfter(first), cmp.Or(first.least, first.Unit)
	if larger == metre && unit.Kind == Time {
		larger = minute
	}
	return unit.Kind == larger.Kind && (unit.Kind == Time || unit.Kind == Distance) && q.Value >= 0 && unit.size < larger.size
}

func (q Quantity) unitAfter(first Quantity) Unit {
	if first.Unit.Kind == Time && (q.Unit == metre || q.Unit == mega || q.Unit.Name == "" && first.Unit.size == 3600) {
		return minute
	}
	return q.Unit
}

func (q Quantity) plus(rest Quantity) Quantity {
	rest.Unit = rest.unitAfter(q)
	if q.Unit == metre && rest.Unit.Kind == Time {
		q.Unit = minute
	}
	sum := q.Unit
	if sum.Kind == Time {
		sum = minute
	}
	q.Value, q.Unit, q.least, q.end = q.In(sum)+rest.In(sum), sum, rest.Unit, rest.end
	return q
}

// key returns the word before q, in lower case.
func (q Quantity) key() string {
	before := strings.TrimRight(q.before(), " :=.#")
	return strings.ToLower(before[len(strings.TrimRightFunc(before, unicode.IsLetter)):])
}

func (q Quantity) calledLength() bool { return slices.Contains(lengthWords, q.key()) }

// isName reports whether the digits name or count something, and measure no edge.
func (q Quantity) isName() bool {
	before := q.before()
	joined, hyphened := strings.CutSuffix(before, "-")
	switch {
	case endsInWord(before), strings.HasSuffix(before, "#"), slices.Contains(otherMeasures, q.key()):
		return true
	case hyphened && endsInWord(joined) && !strings.ContainsAny(joined[len(joined)-1:], "0123456789"):
		return q.Unit.Kind == Other // I-95
	case slices.Contains([]string{"st", "nd", "rd", "th"}, q.Unit.Name):
		return true
	case q.start == 0 && q.Unit.Name == "" && len(q.after()) > 2 && slices.Contains([]string{". ", ") ", ": "}, q.after()[:2]):
		return true // an item of a list
	}
	return q.Unit.Kind == Other && slices.Contains(namingWords, q.key()) && !strings.ContainsAny(before[len(strings.TrimRight(before, " :=")):], ":=")
}

// apart reports whether punctuation parts the quantities, which "3-5 km", "2 x 3 km" and "1 200 km" lack.
func apart(list []Quantity) bool {
	for i, q := range list[1:] {
		gap := q.text[min(list[i].end, q.start):q.start]
		if !strings.ContainsAny(gap, "\n()[],;:=|") && !strings.Contains(gap, " - ") {
			return false
		}
	}
	return true
}

var (
	lengthWords   = strings.Fields("length len cost weight w distance dist")
	otherMeasures = strings.Fields("capacity cap flow speed bandwidth bw prob probability lanes id")
	namingWords   = strings.Fields(`route rte road highway hwy interstate us sr line bus tram train flight exit door gate key room level floor
		platform track edge link port pin vlan step stage phase case option choice rule page chapter no nr version state node path`)
)
