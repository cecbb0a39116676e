package maze

// A packed micromouse file (.maz) has a byte for each of 16×16 cells, column by
// column from the bottom left, with a bit for each wall.
const (
	mouseSide = 16

	mouseNorth = 1
	mouseEast  = 2
	mouseSouth = 4
	mouseWest  = 8
)

// isPackedMouse knows the format, which has no header, by its size and its closed border.
func isPackedMouse(data []byte) bool {
	if len(data) != mouseSide*mouseSide {
		return false
	}
	for i := range mouseSide {
		if data[i]&mouseWest == 0 || data[len(data)-1-i]&mouseEast == 0 ||
			data[i*mouseSide]&mouseSouth == 0 || data[len(data)-1-i*mouseSide]&mouseNorth == 0 {
			return false
		}
	}
	return true
}

func readPackedMouse(data []byte) *grid {
	g := &grid{width: mouseSide, height: mouseSide, cells: make([]cell, len(data))}
	for i, walls := range data {
		x, y := i/mouseSide, mouseSide-1-i%mouseSide
		g.add(x, y, open)
		if walls&mouseEast != 0 {
			g.add(x, y, wallEast)
		}
		if walls&mouseSouth != 0 {
			g.add(x, y, wallSouth)
		}
	}
	g.useContestEnds()
	return g
}

// useContestEnds fills in missing ends as the contest rules place them.
func (g *grid) useContestEnds() {
	if len(g.starts) == 0 {
		g.starts = []spot{{0, g.height - 1}}
		g.note("no start is marked, so it is the bottom left cell, as in a micromouse contest")
	}
	if len(g.goals) == 0 {
		for y := (g.height - 1) / 2; y <= g.height/2; y++ {
			for x := (g.width - 1) / 2; x <= g.width/2; x++ {
				g.goals = append(g.goals, spot{x, y})
			}
		}
		g.note("no goal is marked, so it is the centre, as in a micromouse contest")
	}
}
