package maze

import (
	"slices"
	"strings"
)

// respell rewrites the characters whose meaning depends on the rest of the drawing.
func respell(rows []row) {
	var count [128]int
	separated := len(rows) > 1
	for _, r := range rows {
		for x, c := range r.runes {
			if c < 128 {
				count[c]++
			}
			separated = separated && (x%2 == 0 || c == ',' || c == ';' || c == '\t')
		}
	}
	none := func(kinds string) bool {
		return !strings.ContainsFunc(kinds, func(c rune) bool { return count[c] > 0 })
	}
	var as [128]rune
	// A character that occurs once among walls of another kind is a mark, if that is missing.
	lone := func(kinds string, mark rune) {
		if i := strings.IndexFunc(kinds, func(c rune) bool { return count[c] == 1 }); i >= 0 {
			as[kinds[i]] = mark
		}
	}
	switch top := rows[0].runes; {
	case len(top) > 1 && top[0] == '.' && isRail(top[1]):
		for _, r := range rows {
			if r.runes[0] == '.' {
				replace(r.runes, &[128]rune{'.': 'o'})
			}
		}
	case none("#X%1-|"):
		as['*'], as['@'] = '#', '#'
	case !fenced(rows):
		as['*'] = '.' // a path that is drawn in
	}
	if !none("#%-|") && none("SsAa") {
		lone("P@", 'S')
	}
	if !none("#%-|") && none("GgEeFfBb") {
		lone("TDXx", 'G')
	}
	if separated {
		as[','], as[';'], as['\t'] = ' ', ' ', ' '
	}
	for _, r := range rows {
		replace(r.runes, &as)
	}
}

func replace(runes []rune, as *[128]rune) {
	for x, c := range runes {
		if c < 128 && as[c] != 0 {
			runes[x] = as[c]
		}
	}
}

// underlined reports whether the art draws the floor of each cell as _, below a row of them.
func underlined(rows []row) bool {
	top := rows[0].runes
	return len(rows) > 1 && slices.Contains(top, '_') && slices.ContainsFunc(rows[1].runes, isBar) &&
		!slices.ContainsFunc(top, func(c rune) bool { return c != '_' && c != ' ' && c != '.' })
}
