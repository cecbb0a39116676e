package maze

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"io"
	"strings"

	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

func isPNG(data []byte) bool { return bytes.HasPrefix(data, []byte("\x89PNG\r\n\x1a\n")) }

// readPicture finds the walls and the coloured marks, trims the margin, and
// then takes the maze's own cells if it has a lattice, or else small squares.
func readPicture(data []byte, o source.Options) (*grid, error) {
	img, err := decodePNG(data, o)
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

// decodePNG checks the size that the header claims before the decoder allocates it.
func decodePNG(data []byte, o source.Options) (image.Image, error) {
	const (
		pixelsPerCell  = 4
		deflateAtBest  = 1032 // bytes out for a byte in
		bitDepthOffset = 24
	)
	size, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(err, o)
	}
	pixels := int64(size.Width) * int64(size.Height)
	if limit := pixelsPerCell * text.MaxItems(o); pixels > int64(limit) {
		return nil, text.TooMany(o, 0, limit, "pixels")
	}
	if pixels*int64(data[bitDepthOffset])/8 > deflateAtBest*int64(len(data)) {
		return nil, text.Errorf(o, 0, "the PNG is damaged: %d bytes cannot hold the %d×%d pixels that it claims", len(data), size.Width, size.Height)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(err, o)
	}
	return img, nil
}

func damaged(err error, o source.Options) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return text.Errorf(o, 0, "the PNG is cut off")
	}
	return text.Errorf(o, 0, "the PNG is damaged: %s", strings.TrimPrefix(err.Error(), "png: "))
}
