package masses

import (
	"image"
	"image/color"

	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/raster"
)

// turned matches Exif's entry for an orientation other than upright, in either order of bytes.
var turned = lazy.Regexp(`(?s)Exif\x00\x00.*(?:\x01\x12\x00\x03\x00\x00\x00\x01\x00[\x02-\x08]|\x12\x01\x03\x00\x01\x00\x00\x00[\x02-\x08]\x00)`)

// readPicture takes each pixel's brightness: up to 255, or 65535 with 16 bits.
func (f *File) readPicture(data []byte) error {
	picture, err := raster.Decode(data, f.options)
	if err != nil {
		return err
	}
	white := 255
	switch picture.(type) {
	case *image.Gray16, *image.RGBA64, *image.NRGBA64:
		white = 65535
	}
	bounds := picture.Bounds()
	f.kind, f.picture, f.array = Image, true, mat.NewDense(bounds.Dy(), bounds.Dx(), nil)
	var coloured, transparent bool
	bright := 0
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			pixel := picture.At(bounds.Min.X+x, bounds.Min.Y+y)
			r, g, b, a := pixel.RGBA()
			value := (int64(299*r+587*g+114*b)*int64(white) + 500*65535) / (1000 * 65535) // ITU-R BT.601
			if luma, ok := pixel.(color.YCbCr); ok {
				value = int64(luma.Y)
			}
			f.array.Set(y, x, float64(value))
			if coloured, transparent = coloured || r != g || g != b, transparent || a < 65535; 20*value >= 19*int64(white) {
				bright++
			}
		}
	}
	const exifRoom = 1 << 16
	for _, note := range []struct {
		applies bool
		text    string
	}{
		{white > 255, "the picture has 16 bits, so a white pixel has a mass of 65535, not 255"},
		{coloured, "the picture has colours, and a pixel's mass is its brightness"},
		{transparent, "a pixel that is transparent has that much less mass"},
		{2*bright > bounds.Dx()*bounds.Dy(), "the picture is mostly white, which has the most mass; invert it if the dark parts are meant"},
		{turned().Match(data[:min(len(data), exifRoom)]), "the picture is taken as it is stored, and not turned as its Exif data asks"},
	} {
		if note.applies {
			f.notes = append(f.notes, note.text)
		}
	}
	return nil
}
