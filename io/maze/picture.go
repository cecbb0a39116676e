package maze

import (
	"github.com/physarum/physarum/io/internal/raster"
	"github.com/physarum/physarum/io/internal/text"
)

// readPicture finds the walls and the coloured marks, trims the margin, and
// then takes the maze's own cells if it has a lattice, or else small squares.
func readPicture(data []byte, o text.Options) (*grid, error) {
	img, err := raster.Decode(data, o)
	if err != nil {
		return nil, err
	}
	pic, marks, notes := classify(img)
	area, enclosed := pic.trim(marks)
	wall, corridor := pic.strokes(area)
	if enclosed {
		pic.markOutside(area)
	}

	g, doors, err := fitLattice(pic, area, wall, corridor, o)
	if g == nil && err == nil {
		g, doors, err = sampleSquares(pic, area, corridor, enclosed, o)
	}
	if err != nil {
		return nil, err
	}
	g.notes = append(notes, g.notes...)
	if g.pitch > 1 {
		g.note("the picture is read as %d×%d cells, %d pixels apart, and lengths count cells", g.width, g.height, g.pitch)
	}
	g.useMarks(marks, pic)
	g.useDoorways(doors)
	return g, nil
}
