// Package suggest finds the names nearest to a mistyped one.
package suggest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

const (
	mostMatches = 3
	longestName = 200 // bytes; longer names are data, and comparing them is quadratic
)

// Hint returns `; did you mean "a" or "b"?` for the end of an error message,
// or nothing if no known name is near.
func Hint(typed string, known []string) string {
	names := nearest(typed, known)
	if len(names) == 0 {
		return ""
	}
	for i, name := range names {
		names[i] = strconv.Quote(name)
	}
	list := names[len(names)-1]
	if len(names) > 1 {
		list = strings.Join(names[:len(names)-1], ", ") + " or " + list
	}
	return "; did you mean " + list + "?"
}

func nearest(typed string, known []string) []string {
	type match struct {
		name  string
		edits int
	}
	folded := strings.ToLower(strings.TrimSpace(typed))
	want := []rune(folded)
	allowed := min(1+len(want)/4, len(want)-1) // one letter is an edit away from any other
	var best []match
	for _, name := range known {
		if max(len(name), len(typed)) > longestName {
			continue
		}
		lower := strings.ToLower(strings.TrimSpace(name))
		edits := editDistance(want, []rune(lower))
		if len(want) >= 3 && strings.Contains(lower, folded) {
			edits = min(edits, allowed)
		}
		if m := (match{name, edits}); edits <= allowed && !slices.Contains(best, m) {
			best = append(best, m)
			slices.SortStableFunc(best, func(a, b match) int { return cmp.Compare(a.edits, b.edits) })
			best = best[:min(len(best), mostMatches)]
		}
	}
	var names []string
	for _, m := range best {
		names = append(names, m.name)
	}
	return names
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, above, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, above, row = above, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := above[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, above[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
