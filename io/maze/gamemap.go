package maze

import (
	"strconv"
	"strings"

	"github.com/physarum/physarum/io/internal/text"
)

// isGameMap looks for the "type octile" that opens a Moving AI map, perhaps under a title, or the "map" that ends its header.
func isGameMap(s string) bool {
	sized := false
	for number, line := range text.Lines(s) {
		key, rest := text.Field(line)
		kind, _ := text.Field(rest)
		sized = sized || strings.EqualFold(key, "width")
		if strings.EqualFold(key, "type") && strings.EqualFold(kind, "octile") || sized && strings.EqualFold(key, "map") && kind == "" {
			return true
		}
		if number > 10 {
			break
		}
	}
	return false
}

// readGameMap reads a map of the Moving AI benchmarks.
func readGameMap(s string, o text.Options) (*grid, error) {
	size := map[string]int{}
	var cells []cell // grows with the rows that are there, whatever the header claims
	inBody, rows, lastLine := false, 0, 0
	for number, line := range text.Lines(s) {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		lastLine = number
		if !inBody {
			var err error
			if inBody, err = readMapHeader(line, number, size, o); err != nil {
				return nil, err
			}
			continue
		}
		if rows++; rows > size["height"] {
			return nil, text.Errorf(o, number, "the map has more rows than its height, %d", size["height"])
		}
		for x, c := range line {
			kind, ok := terrain(c)
			if !ok {
				return nil, row{line: number}.errorAt(o, x, "%q is no terrain: a map has . G S for ground, W for water and @ O T for obstacles", c)
			}
			if x < size["width"] {
				cells = append(cells, kind)
			}
		}
		if len(line) != size["width"] {
			return nil, text.Errorf(o, number, "this row has %d cells, but the width is %d", len(line), size["width"])
		}
	}
	switch {
	case !inBody:
		return nil, text.Errorf(o, lastLine, `the header has no line "map" after it: is the file cut off?`)
	case rows < size["height"]:
		return nil, text.Errorf(o, lastLine, "the map ends after %d of its %d rows: is the file cut off?", rows, size["height"])
	}
	return &grid{width: size["width"], height: rows, cells: cells, diagonals: true}, nil
}

// readMapHeader notes a width or height in size, and reports whether the header has ended.
func readMapHeader(line string, number int, size map[string]int, o text.Options) (ended bool, err error) {
	key, value := text.Field(line)
	switch key, value = strings.ToLower(key), strings.TrimSpace(value); {
	case key == "width" || key == "height":
		if size[key], err = strconv.Atoi(value); err != nil || size[key] < 1 {
			return false, text.Errorf(o, number, "the %s must be a whole number from 1 to %d, not %s", key, text.MaxItems(o), text.Quote(value))
		}
	case key == "type" && !strings.EqualFold(value, "octile"):
		return false, text.Errorf(o, number, "the type is %s, and only octile maps can be read", text.Quote(value))
	case key == "map" && value == "":
		if size["width"] == 0 || size["height"] == 0 {
			return false, text.Errorf(o, number, `the header needs a height and a width before "map"`)
		}
		if limit := text.MaxItems(o); size["height"] > limit/size["width"] {
			return false, text.TooMany(o, number, limit, "cells")
		}
		return true, nil
	}
	return false, nil
}

func terrain(c rune) (kind cell, ok bool) {
	switch c {
	case '.', 'G', 'S', 'g', 's':
		return open, true
	case 'W', 'w':
		return open | water, true
	case '@', 'O', 'T', 'o', 't':
		return 0, true
	}
	return 0, false
}
