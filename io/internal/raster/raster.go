// Package raster decodes images within the limits on size.
package raster

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"strings"

	"github.com/physarum/physarum/io/internal/text"
)

const (
	pngMagic  = "\x89PNG\r\n\x1a\n"
	jpegMagic = "\xff\xd8\xff"
)

// IsImage reports whether data starts as a PNG or a JPEG does.
func IsImage(data []byte) bool {
	return bytes.HasPrefix(data, []byte(pngMagic)) || bytes.HasPrefix(data, []byte(jpegMagic))
}

// Decode checks the size that the header claims before the decoder allocates it.
func Decode(data []byte, o text.Options) (image.Image, error) {
	const (
		pixelsPerCell  = 4
		packedAtBest   = 1032 // bytes out of deflate for a byte in; JPEG, at a bit for 64 pixels, does no better
		bitDepthOffset = 24
	)
	kind, measure, decode := "PNG", png.DecodeConfig, png.Decode
	if !IsImage(data) {
		return nil, text.Errorf(o, 0, "this is not a PNG or JPEG image; save it as one")
	} else if data[0] == jpegMagic[0] {
		kind, measure, decode = "JPEG", jpeg.DecodeConfig, jpeg.Decode
	}
	size, err := measure(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(kind, err, o)
	}
	pixels, bits := int64(size.Width)*int64(size.Height), int64(8)
	if kind == "PNG" {
		bits = int64(data[bitDepthOffset])
	}
	switch limit := pixelsPerCell * text.MaxItems(o); {
	case pixels > int64(limit):
		return nil, text.TooMany(o, 0, limit, "pixels")
	case pixels == 0 || pixels*bits/8 > packedAtBest*int64(len(data)):
		return nil, text.Errorf(o, 0, "the %s is damaged: %d bytes cannot hold the %d×%d pixels that it claims", kind, len(data), size.Width, size.Height)
	}
	img, err := decode(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(kind, err, o)
	}
	return img, nil
}

func damaged(kind string, err error, o text.Options) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return text.Errorf(o, 0, "the %s is cut off", kind)
	}
	return text.Errorf(o, 0, "the %s is damaged or cut off (%s)", kind, strings.TrimPrefix(err.Error(), "png: "))
}
