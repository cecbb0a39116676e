package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
)

// lengthPatterns match names such as length_km and costEur, then road_distance and km.
var lengthPatterns = [...]func() *regexp.Regexp{
	lazy.Regexp(`^(?i:length|cost|weight|distance|dist)(?:[ _]|[A-Z][a-z]*$)`),
	lazy.Regexp(`(?:^|[ _])(?i:length|distance)(?:[ _]|$)|[a-z](?:Length|Distance)|^(?i:km|miles|met(?:er|re)s)$`),
}

// findLength picks the column of an edge list that gives its lengths.
func (l *edgeList) findLength(namedEnds bool) error {
	asked := l.options.Length
	switch {
	case asked != "":
		return l.findAskedLength(asked)
	case l.Header == nil && len(l.attrs) > 2:
		return l.takeThirdColumn()
	case l.ways.pairs != nil && key(l.Header[l.ways.pairs[0][0]]) == "cost":
		l.length = l.ways.pairs[0][0]
		return nil
	}
	for _, name := range slices.Concat(lengthNames, distanceNames) {
		if c := l.find(name); c >= 0 && l.attrs[c] != "" && (name != "label" || l.Numeric(c)) && l.filled(c) {
			l.length = c
			return nil
		}
	}
	for _, pattern := range lengthPatterns {
		for c, name := range l.attrs {
			if pattern().MatchString(name) && l.Numeric(c) {
				l.length = c
				return nil
			}
		}
	}
	// A header in another language says no more than none at all.
	if !namedEnds && len(l.attrs) == 3 && l.attrs[2] != "" && !usual(l.attrs[2]) && l.Numeric(2) {
		l.length = 2
	} else if c := l.find("length", "cost", "weight", "distance"); c >= 0 && !l.filled(c) {
		l.Notef("the column %s is empty, so it gives no lengths", text.Quote(l.Name(c)))
	}
	return nil
}

func (l *edgeList) filled(c int) bool {
	for r := range l.Len() {
		if l.Cell(r, c) != "" {
			return true
		}
	}
	return false
}

func (l *edgeList) findAskedLength(asked string) error {
	for _, matches := range []func(name string) bool{
		func(name string) bool { return name == asked },
		func(name string) bool { return strings.EqualFold(name, asked) || name == "column "+asked },
		func(name string) bool { return name != "" && key(name) == key(asked) },
	} {
		if l.length = slices.IndexFunc(l.attrs, matches); l.length >= 0 {
			return nil
		}
	}
	switch {
	case key(asked) == "distance", l.hasDictionaries():
		return nil
	case l.Header != nil:
		return l.missing(asked)
	case len(l.attrs) > 2 && slices.Contains(lengthNames, key(asked)):
		return l.takeThirdColumn()
	}
	return l.HeaderErrorf("no column is named %q: the table has no header, so give the column's number", asked)
}

func (l *edgeList) takeThirdColumn() error {
	if l.hasDictionaries() {
		return nil
	}
	if l.Width() > 2 && !l.Numeric(2) && l.filled(2) && !slices.Contains(lengthNames, key(l.options.Length)) {
		return l.Errorf(0, `the third column holds %s, which is no length; to keep it as data, add a header such as "from,to,kind"`, text.Quote(l.Cell(0, 2)))
	}
	l.length, l.attrs[2] = 2, "length"
	if len(l.attrs) > 3 {
		advice := "--length 4 picks the fourth"
		if l.CountsRows(0, 0) {
			advice = `if the first numbers the edges, add a header such as "id from to length"`
		}
		l.Notef("the table has no header, so its third column of %d is the length; %s", len(l.attrs), advice)
	}
	return nil
}
