package maze

import "slices"

// A doorway is one gap in the outer wall, as the cells that lie along it.
type doorway []spot

func (d doorway) middle() spot { return d[len(d)/2] }

// rim lists the outermost cells clockwise from the top left.
func (g *grid) rim() []spot {
	var rim []spot
	right, bottom := g.width-1, g.height-1
	for x := 0; x <= right; x++ {
		rim = append(rim, spot{x, 0})
	}
	for y := 1; y <= bottom; y++ {
		rim = append(rim, spot{right, y})
	}
	for x := right - 1; x >= 0 && bottom > 0; x-- {
		rim = append(rim, spot{x, bottom})
	}
	for y := bottom - 1; y > 0 && right > 0; y-- {
		rim = append(rim, spot{0, y})
	}
	return rim
}

// doorways groups the cells of the rim that lead outside. Neighbours belong to
// one doorway unless a wall parts them. A rim that is mostly open is no outer
// wall, and has none.
func (g *grid) doorways(leadsOut func(spot) bool) []doorway {
	var doors []doorway
	rim, gaps := g.rim(), 0
	for _, s := range rim {
		if g.at(s.x, s.y)&open == 0 || !leadsOut(s) {
			continue
		}
		gaps++
		if last := len(doors) - 1; last >= 0 && g.joined(doors[last][len(doors[last])-1], s) {
			doors[last] = append(doors[last], s)
		} else {
			doors = append(doors, doorway{s})
		}
	}
	if gaps > 2 && 2*gaps > len(rim) {
		return nil
	}
	if last := len(doors) - 1; last > 0 && g.joined(doors[last][len(doors[last])-1], doors[0][0]) {
		doors[0] = append(doors[last], doors[0]...)
		doors = doors[:last]
	}
	return doors
}

func (g *grid) joined(a, b spot) bool {
	x, y := min(a.x, b.x), min(a.y, b.y)
	switch (spot{a.x + b.x - 2*x, a.y + b.y - 2*y}) {
	case spot{1, 0}:
		return g.passesEast(x, y)
	case spot{0, 1}:
		return g.passesSouth(x, y)
	}
	return false
}

// useDoorways takes the ends that no mark gave from the gaps in the outer wall.
func (g *grid) useDoorways(doors []doorway) {
	marked := slices.Concat(g.starts, g.goals)
	var free []spot
	for _, door := range doors {
		if !slices.ContainsFunc(marked, func(s spot) bool { return slices.Contains(door, s) }) {
			free = append(free, door.middle())
		}
	}
	slices.SortFunc(free, func(a, b spot) int { return (a.x+a.y-b.x-b.y)*g.height + a.y - b.y })

	switch {
	case len(g.starts) > 0 && len(g.goals) > 0:
	case len(g.starts) > 0 && len(free) > 0:
		g.goals = free
		g.note("no goal is marked, so it is the nearest opening in the border")
	case len(g.goals) > 0 && len(free) > 0:
		g.starts = free
		g.note("no start is marked, so it is the nearest opening in the border")
	case len(free) == 2:
		g.starts, g.goals = free[:1], free[1:]
		g.note("the ends are the two openings in the border, %s and %s", g.name(free[0]), g.name(free[1]))
	case len(free) == 1:
		g.starts = free
		g.note("the start is the only opening in the border, %s, and no goal is marked", g.name(free[0]))
	case len(free) > 2:
		g.note("the border has %d openings, so none is taken as an end: the first are %s and %s", len(free), g.name(free[0]), g.name(free[1]))
	case len(g.starts) > 0:
		g.note("a start is marked, at %s, but no goal", g.name(g.starts[0]))
	case len(g.goals) > 0:
		g.note("a goal is marked, at %s, but no start", g.name(g.goals[0]))
	}
}

// letters holds the places of the letters that mark ends in text art.
type letters map[rune][]spot

func (l letters) add(r rune, s spot) {
	if r >= 'a' {
		r -= 'a' - 'A'
	}
	l[r] = append(l[r], s)
}

func isMark(r rune) bool {
	switch r {
	case 'S', 'G', 'E', 'F', 'A', 'B', 's', 'g', 'e', 'f', 'a', 'b':
		return true
	}
	return false
}

// mark gives the grid its ends: the first of S and A that occurs, and the first
// of G, E, F and B.
func (l letters) mark(g *grid) {
	first := func(kinds string) (spots []spot) {
		for _, r := range kinds {
			if spots == nil {
				spots = l[r]
			} else if l[r] != nil {
				g.note("the mark %c at %s is read as an open cell", r, g.name(l[r][0]))
			}
		}
		return spots
	}
	g.starts, g.goals = first("SA"), first("GEFB")
}
