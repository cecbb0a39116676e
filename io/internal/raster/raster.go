// Package raster decodes images within the limits on size.
package raster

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

// IsPNG reports whether data starts as a PNG does.
func IsPNG(data []byte) bool { return bytes.HasPrefix(data, []byte("\x89PNG\r\n\x1a\n")) }

// Decode checks the size that the header claims before the decoder allocates it.
func Decode(data []byte, o source.Options) (image.Image, error) {
	const (
		pixelsPerCell  = 4
		deflateAtBest  = 1032 // bytes out for a byte in
		bitDepthOffset = 24
	)
	if !IsPNG(data) {
		return nil, text.Errorf(o, 0, "this is not a PNG image; save it as one")
	}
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
