package maze

import (
	"bytes"
	"slices"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/raster"
	"github.com/physarum/physarum/io/internal/text"
)

// Detect reports whether a file that starts with head is clearly a maze. A few
// kilobytes are enough. Read also takes some that Detect does not claim, such as
// rows of 0 and 1 with spaces between them and no border, since those could as well be tables.
func Detect(head []byte) bool {
	if raster.IsImage(head) || isPackedMouse(head) {
		return true
	}
	s := string(bytes.TrimPrefix(head, []byte("\uFEFF")))
	if isGameMap(s) || isListedMouse(s) {
		return true
	}
	if end := strings.LastIndexAny(s, "\r\n"); len(head) >= 1<<12 && end > 0 {
		s = s[:end] // the last row may be cut
	}
	s = strings.ToValidUTF8(s, "")
	if isDrawing(s, 2) {
		return true
	}
	// Read explains what is wrong with a maze that has remarks, or another maze, below it.
	gap := blankLine().FindStringIndex(s)
	return gap != nil && isDrawing(s[:gap[0]], 5)
}

var blankLine = lazy.Regexp(`\n\s*\n`)

func isDrawing(s string, fewestRows int) bool {
	d, err := findDrawing(s, text.Options{})
	if err != nil || len(d.rows) < fewestRows || d.headed {
		return false
	}
	// Words between the rows show a banner above a table.
	return underlined(d.rows) || d.looksLikeFences() || looksLikeBlocks(d.rows) && !slices.ContainsFunc(d.rows, d.hasWords)
}

func (d drawing) looksLikeFences() bool {
	rows := d.rows
	return len(rows) >= 2 && !isBar(rows[0].runes[0]) && fenced(rows) && slices.ContainsFunc(rows[1].runes, isBar) && !d.isCaption(rows[1])
}

// looksLikeBlocks wants a drawing that no table could be.
func looksLikeBlocks(rows []row) bool {
	if len(rows) < 2 || len(rows[0].runes) < 3 { // an empty comment
		return false
	}
	a := measureBlocks(rows)
	ranked := a.count.ranked()
	marks := a.count.of(slices.DeleteFunc(slices.Clone(ranked), func(c rune) bool { return !isMark(c) })...)
	walls, blanks := a.count.of('#', 'X', '%'), a.count.of(' ', '.')
	// Most of a maze is two characters, wall and floor.
	plainness := float64(a.count.of(ranked[:min(2, len(ranked))]...)) / float64(a.cells)
	rectangle := !slices.ContainsFunc(rows, func(r row) bool { return len(r.runes) != len(rows[0].runes) })
	padded := !slices.ContainsFunc(rows, func(r row) bool { return len(r.runes)+r.trimmed < a.width*a.stride-1 })
	hasEnds := a.count.of('S') == 1 && a.count.of('G', 'E') == 1
	switch {
	case walls > 1 && 6*walls >= a.cells && blanks+marks > 0 && 25*(a.cells-walls-blanks-marks) <= a.cells:
		return true
	case rectangle && hasEnds && a.cells > 3 && a.count.of([]rune("SGE.#01 ")...) == a.cells:
		return true
	case padded && hasEnds && len(rows) > 3 && 6*walls >= a.cells && plainness >= 0.8:
		return true
	case len(rows) < 3 || a.width < 3 || a.count.of(',', ';', '\t') > 0:
		return false
	case a.frame == '#':
		return true
	case a.stride == 2:
		framed := a.frame != 0 && a.frame != '0' && min(a.width, len(rows)) > 3 && !a.hasZeroDiagonal()
		return rectangle && (4*a.count.of('#', '.', '*', '@') >= a.cells || (framed || hasEnds && a.width > 3) && plainness >= 0.85)
	case a.count.of(' ') == 0:
		return rectangle && (hasEnds && a.width > 4 || plainness >= 0.6 && a.count.of('|') == 0)
	}
	return a.frame != 0 && plainness >= 0.8 && !a.standsInColumns()
}

// hasZeroDiagonal reports whether the drawing could be an adjacency matrix.
func (a *blockArt) hasZeroDiagonal() bool {
	for y := range a.rows {
		if a.at(y, y) != '0' {
			return false
		}
	}
	return a.width == len(a.rows)
}

// standsInColumns reports whether all rows have as many words as the first.
func (a *blockArt) standsInColumns() bool {
	words := func(r row) int { return len(strings.Fields(string(r.runes))) }
	first := words(a.rows[0])
	return !slices.ContainsFunc(a.rows, func(r row) bool { return words(r) != first })
}
