package format

import (
	"image"
	"io"

	"github.com/physarum/physarum/io/internal/raster"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// ReadImage reads a PNG or a JPEG, such as a mask, within the limits on size.
func ReadImage(r io.Reader, options ...source.Option) (image.Image, error) {
	o := text.Apply(options)
	data, err := text.Raw(r, o)
	if err != nil {
		return nil, err
	}
	return raster.Decode(data, o)
}
