package maze

import (
	"slices"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
)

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

// listedStart matches the corner cell, with its two outer walls, and its neighbour.
var listedStart = lazy.Regexp(`^\s*0 0 [01] [01] 1 1\s+(?:0 1 [01] [01] [01] 1|1 0 [01] [01] 1 [01])\s`)

func isListedMouse(s string) bool { return listedStart().MatchString(s) }

// readListedMouse reads a line "x y north east south west" for each cell, with y upward and 1 for a wall (.num).
func readListedMouse(s string, o text.Options) (*grid, error) {
	type listed struct {
		spot
		line  int
		walls [4]bool
	}
	var cells []listed
	var size spot
	for number, line := range text.Lines(s) {
		fields := text.Fields(make([]string, 7), line)
		if len(fields) == 0 {
			continue
		}
		if len(fields) != 6 || slices.ContainsFunc(fields[2:], func(f string) bool { return f != "0" && f != "1" }) {
			return nil, text.Errorf(o, number, "a cell is its x, its y, and 0 or 1 for each of its north, east, south and west walls")
		}
		x, okX := text.Count(fields[0])
		y, okY := text.Count(fields[1])
		if !okX || !okY || max(x, y) > len(s) {
			return nil, text.Errorf(o, number, "the cell %s, %s is out of range", text.Quote(fields[0]), text.Quote(fields[1]))
		}
		if len(cells) == text.MaxItems(o) {
			return nil, text.TooMany(o, number, len(cells), "cells")
		}
		size = spot{max(size.x, x+1), max(size.y, y+1)}
		cells = append(cells, listed{spot{x, y}, number, [4]bool{fields[2] == "1", fields[3] == "1", fields[4] == "1", fields[5] == "1"}})
	}
	last := cells[len(cells)-1]
	if len(cells) != size.x*size.y || !last.walls[0] || !last.walls[1] {
		return nil, text.Errorf(o, last.line, "the %d cells do not fill a closed rectangle: is the file cut off?", len(cells))
	}
	g := &grid{width: size.x, height: size.y, cells: make([]cell, len(cells))}
	for _, c := range cells {
		x, y := c.x, size.y-1-c.y
		if g.at(x, y)&open != 0 {
			return nil, text.Errorf(o, c.line, "the cell %d, %d is listed twice", c.x, c.y)
		}
		if g.add(x, y, open); c.walls[1] {
			g.add(x, y, wallEast)
		}
		if c.walls[2] {
			g.add(x, y, wallSouth)
		}
	}
	g.useContestEnds()
	return g, nil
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
