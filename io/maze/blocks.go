package maze

import (
	"slices"
	"strings"

	"github.com/physarum/physarum/io/internal/text"
)

func isBlock(r rune) bool { return strings.ContainsRune("#X%1", r) }
func isFloor(r rune) bool { return r == ' ' || r == '.' || r == '0' }

// looksLikeBlocks wants a drawing with some floor inside it, and nothing else,
// so that a banner of # above a table is not taken for one.
func looksLikeBlocks(rows []row) bool {
	walls, inner, strange, all := 0, 0, 0, 0
	for _, r := range rows {
		all += len(r.runes)
		for _, c := range r.runes {
			switch {
			case c == '#' || c == 'X' || c == '%':
				walls++
			case c == ' ' || c == '.' || isMark(c):
				inner++
			default:
				strange++
			}
		}
	}
	if len(rows) > 0 && len(rows[0].runes) < 3 { // an empty comment
		return false
	}
	// A slip of the pen still counts, so that Read gets to name it.
	return len(rows) >= 2 && 6*walls >= all && walls > 1 && inner > 0 && 25*strange <= all && !slices.ContainsFunc(rows, func(r row) bool {
		return isCaption(string(r.runes))
	})
}

// looksLikeField wants a rectangle of floor and any obstacles, with one start and one goal.
func looksLikeField(rows []row) bool {
	var all []rune
	for _, r := range rows {
		if all = append(all, r.runes...); len(r.runes) != len(rows[0].runes) {
			return false
		}
	}
	among := func(kinds string) int {
		return countFunc(all, func(c rune) bool { return strings.ContainsRune(kinds, c) })
	}
	return among("S") == 1 && among("GE") == 1 && among(".#01") > 1 && among("SGE.#01 ") == len(all)
}

// readBlocks reads art in which each character is a cell, solid or open.
func readBlocks(rows []row, o text.Options) (*grid, error) {
	stride := 1
	if spacedOut(rows) {
		stride = 2
	}
	width := widest(rows)
	if err := checkWidths(rows, width, stride, o); err != nil {
		return nil, err
	}
	g, err := newGrid((width+stride-1)/stride, len(rows), o)
	if err != nil {
		return nil, err
	}
	marks := letters{}
	for y, r := range rows {
		for x := range g.width {
			switch c := r.at(x * stride); {
			case isBlock(c):
			case isFloor(c):
				g.add(x, y, open)
			case isMark(c):
				g.add(x, y, open)
				marks.add(c, spot{x, y})
			default:
				return nil, r.errorAt(o, x*stride, "%q is no part of a maze: use # for a wall, a space or . for floor, S for the start and G for the goal", c)
			}
		}
	}
	marks.mark(g)
	doors := g.doorways(func(spot) bool { return true })
	if len(doors) > 2 && len(rows) > 2 && sidesAreWalls(rows) && !slices.ContainsFunc(doors[2:], func(d doorway) bool { return d[0].y != g.height-1 }) {
		g.note("the bottom row, line %d, has several openings: is the file cut off?", rows[len(rows)-1].line)
	}
	g.useDoorways(doors)
	return g, nil
}

// spacedOut reports whether a space follows every cell, as in "# # . #".
func spacedOut(rows []row) bool {
	for _, r := range rows {
		for x := 1; x < len(r.runes); x += 2 {
			if r.runes[x] != ' ' {
				return false
			}
		}
	}
	return len(rows) > 1
}

// checkWidths refuses rows whose missing end would be read as floor, and so
// open a way around the walls. Only an opening in the right border, which is
// trailing space, may make a row short.
func checkWidths(rows []row, width, stride int, o text.Options) error {
	dotted, blanks := false, false
	for _, r := range rows {
		for x := 0; x < len(r.runes); x += stride {
			dotted = dotted || r.runes[x] == '.' || r.runes[x] == '0'
			blanks = blanks || r.runes[x] == ' '
		}
	}
	top, last := rows[0], rows[len(rows)-1]
	framed := 2*countFunc(top.runes, isBlock)*stride > width
	for _, r := range rows {
		if dotted && !blanks && len(r.runes) < width {
			return r.errorAt(o, len(r.runes), "this row has %d cells, and the longest has %d", (len(r.runes)+stride-1)/stride, (width+stride-1)/stride)
		}
	}
	if framed && len(top.runes) == width && len(last.runes) < width-stride {
		return last.errorAt(o, len(last.runes), "the last row is shorter than the first: is the file cut off?")
	}
	if closed := countFunc(last.runes, isBlock) * stride; framed && len(rows) > 2 && width > 5*stride && 2*closed < width && sidesAreWalls(rows) {
		return last.errorAt(o, 0, "the maze has walls on three sides and no bottom border: is the file cut off?")
	}
	if framed && len(top.runes) == len(last.runes) {
		for _, r := range rows {
			if len(r.runes) > len(top.runes) && r.runes[0] == ' ' && isBlock(r.runes[len(r.runes)-1]) {
				return r.errorAt(o, 0, "this row starts with a space and sticks out of the border on the right")
			}
		}
	}
	return nil
}

func sidesAreWalls(rows []row) bool {
	gaps := 0
	for _, r := range rows {
		if !isBlock(r.runes[0]) || !isBlock(r.at(len(rows[0].runes)-1)) {
			gaps++
		}
	}
	return gaps <= 1
}

func countFunc(runes []rune, match func(rune) bool) (n int) {
	for _, r := range runes {
		if match(r) {
			n++
		}
	}
	return n
}
