package maze

import "github.com/physarum/physarum/io/internal/text"

// readUnderlines reads art with one line for each row of cells, such as "|_  |_|".
func readUnderlines(rows []row, o text.Options) (*grid, error) {
	bars := make([]int, widest(rows))
	for _, r := range rows {
		for x, c := range r.runes {
			if isBar(c) {
				bars[x]++
			}
		}
	}
	step := finestStep(bars)
	if step < 2 {
		return nil, rows[1].errorAt(o, 0, "the | walls do not stand in evenly spaced columns")
	}
	g, err := newGrid((len(bars)-1)/step, len(rows)-1, o)
	if err != nil {
		return nil, err
	}
	floored := func(x, y int) bool { return rows[y+1].at(x*step+step/2) == '_' } // row -1 is the top border
	marks := letters{}
	for y, r := range rows[1:] {
		for x, c := range r.runes {
			if isMark(c) {
				marks.add(c, spot{min(x/step, g.width-1), y})
			} else if c != '_' && c != ' ' && c != '.' && !isBar(c) {
				return nil, r.errorAt(o, x, "%q is no part of a maze: use _ and | for walls, S for the start and G for the goal", c)
			}
		}
		for x := range g.width {
			if g.add(x, y, open); isBar(r.at((x + 1) * step)) {
				g.add(x, y, wallEast)
			}
			if floored(x, y) {
				g.add(x, y, wallSouth)
			}
		}
	}
	if last := rows[len(rows)-1]; 3*countFunc(last.runes, func(c rune) bool { return c == '_' }) < 2*(g.width-1)*(step-1) {
		return nil, last.errorAt(o, 0, "the maze has no whole bottom border: is the file cut off?")
	}
	marks.mark(g)
	g.useDoorways(g.doorways(func(s spot) bool {
		r := rows[s.y+1]
		return s.x == 0 && !isBar(r.at(0)) || s.x == g.width-1 && !isBar(r.at(g.width*step)) ||
			s.y == 0 && !floored(s.x, -1) || s.y == g.height-1 && !floored(s.x, s.y) && !isMark(r.at(s.x*step+step/2))
	}))
	return g, nil
}

// finestStep returns the greatest common divisor of the columns that have a count.
func finestStep(counts []int) (step int) {
	for x, n := range counts {
		for rest := x; n > 0 && rest > 0; {
			step, rest = rest, step%rest
		}
	}
	return step
}
