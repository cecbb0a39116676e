package sheet

import (
	"slices"
	"strings"
)

// A sample is the first records of a file, as one delimiter splits them.
type sample [][]string

func takeSample(content string, delimiter byte) sample {
	const records, size = 100, 1 << 20
	s := splitter{rest: content, delimiter: delimiter, maxCells: size}
	for skipped := true; skipped; {
		s.rest = strings.TrimLeft(s.rest, "\r\n")
		_, skipped = s.comment()
	}
	s.rest = s.rest[:min(len(s.rest), size)]
	var rows sample
	for !s.done() && len(rows) < records {
		if _, ok := s.comment(); ok {
			continue
		}
		cells, err := s.record(nil)
		if err != nil {
			break
		}
		if cells = trimEnd(cells, 0); len(cells) > 0 {
			rows = append(rows, cells)
		}
	}
	return rows
}

// mostly reports whether at least half of the rows pass the test.
func (s sample) mostly(test func(row []string) bool) bool {
	passed := 0
	for _, row := range s {
		if test(row) {
			passed++
		}
	}
	return passed > 0 && 2*passed >= len(s)
}

// width is the commonest number of cells. Of equally common ones it is the
// later, since titles come first.
func (s sample) width() int {
	count, commonest := map[int]int{}, 0
	for _, row := range s {
		if count[len(row)]++; count[len(row)] >= count[commonest] {
			commonest = len(row)
		}
	}
	return commonest
}

func (s sample) splits() bool { return s.mostly(func(row []string) bool { return len(row) > 1 }) }

func (s sample) splitsFromTheTop() bool { return s.splits() && len(s[0]) == s.width() }

// header returns the first row of known names that has a row below it that fits, or mostTitles if there is none.
func (s sample) header(known func(string) bool) int {
	for r := 0; r+1 < min(len(s), mostTitles); r++ {
		if namesColumns(s[r], known) && len(s[r+1]) > 1 && len(s[r+1]) <= len(s[r]) {
			return r
		}
	}
	return mostTitles
}

// commasAreInside reports whether the commas stand inside cells such as 2,5.
func (s sample) commasAreInside() bool {
	isPair := func(cell string) bool {
		before, after, found := strings.Cut(cell, ",")
		return !found || isNumber(before) && isNumber(after) && after[0] != ' ' && !strings.Contains(after, ",")
	}
	return s.splits() && s.mostly(func(row []string) bool {
		return len(row) > 1 && all(row, isPair) && slices.ContainsFunc(row, func(cell string) bool { return strings.Contains(cell, ",") })
	})
}

func all(cells []string, test func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !test(cell) })
}

// sniff picks the delimiter: the one that makes the highest header of known
// names, else the one that splits most rows best.
func sniff(content string, known func(string) bool) byte {
	by := map[byte]sample{spaces: takeSample(content, spaces)}
	headed, highest := byte(0), mostTitles
	for _, delimiter := range []byte("\t;,|") {
		by[delimiter] = takeSample(content, delimiter)
		// A wrong delimiter can find a header further down, inside a cell.
		if r := by[delimiter].header(known); r < highest {
			headed, highest = delimiter, r
		}
	}
	if highest < mostTitles {
		return headed
	}
	if by[spaces].mostly(func(row []string) bool { return len(row) == 3 && strings.HasPrefix(row[2], "{") }) {
		return spaces
	}
	tabsPad := by['\t'].mostly(func(row []string) bool {
		return strings.HasSuffix(row[0], ",") || strings.HasSuffix(row[0], ";")
	})
	if by['\t'].splits() && !tabsPad {
		if tabsAlign(by['\t'], by[spaces]) {
			return spaces
		}
		return '\t'
	}
	if by[spaces].mostly(func(row []string) bool { return len(row) == 1 && strings.HasSuffix(row[0], ",") }) {
		return ','
	}
	best, delimiters := byte(spaces), []byte(";|,")
	// Bars also join the parts of a name, and the header then has none.
	if by['|'].splits() && len(by['|'][0]) == 1 && (by[';'].splitsFromTheTop() || by[','].splitsFromTheTop()) {
		delimiters = []byte(";,")
	}
	for _, delimiter := range delimiters {
		if !by[delimiter].splits() || delimiter == ',' && by[best].commasAreInside() {
			continue
		}
		if best == spaces || by[delimiter].width() > by[best].width() {
			best = delimiter
		}
	}
	return best
}

// tabsAlign reports whether tabs are mere white space, doubled or mixed with
// spaces to line columns up, and not a delimiter around empty cells and names with spaces.
func tabsAlign(byTab, bySpace sample) bool {
	width := bySpace.width()
	if len(bySpace) > 1 && slices.ContainsFunc(bySpace[1:], func(row []string) bool { return len(row) != width }) {
		return false
	}
	ragged := slices.ContainsFunc(byTab, func(row []string) bool { return len(row) != len(byTab[0]) })
	if ragged && len(bySpace) > 0 && len(bySpace[0]) == width {
		return true
	}
	return byTab.mostly(func(row []string) bool {
		return all(row, func(cell string) bool {
			return !strings.Contains(cell, " ") || all(strings.Fields(cell), isNumber)
		})
	}) && !slices.EqualFunc(byTab[1:], bySpace[min(1, len(bySpace)):], slices.Equal)
}
