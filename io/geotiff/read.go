// Package geotiff reads and writes GeoTIFF rasters of one band.
//
// It reads TIFF and BigTIFF in either byte order, in strips or tiles, with
// integers of up to 64 bits or floats of 32 or 64. They may be compressed by
// LZW, Deflate, PackBits or Zstandard, with or without a predictor. GDAL's no-data
// value, mask, scale and offset are applied.
package geotiff

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/physarum/physarum/graph/grid"
	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/cells"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// Detect reports whether data starts as a TIFF does.
func Detect(data []byte) bool {
	return len(data) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(data[:4]))
}

// The bits of tagSubfile.
const (
	overview = 1
	mask     = 4
)

// Read reads a raster with its place and coordinate system.
func Read(r io.Reader, options ...source.Option) (*grid.Raster, error) {
	f := &file{options: text.Apply(options)}
	var err error
	if f.data, err = text.Raw(r, f.options); err != nil {
		return nil, err
	}
	if !Detect(f.data) {
		return nil, f.errorf("this is not a TIFF file")
	}
	images, err := f.directories()
	if err != nil {
		return nil, err
	}
	d := images[0]
	raster, err := d.cells()
	if err == nil {
		err = d.place(raster)
	}
	if err == nil {
		err = d.applyMetadata(raster)
	}
	if err == nil {
		err = applyOthers(raster, images[1:])
	}
	if err == nil {
		err = cells.Finish(raster)
	}
	if err != nil {
		return nil, err
	}
	return raster, nil
}

// applyOthers applies the first mask among the further images of a file.
func applyOthers(raster *grid.Raster, images []directory) error {
	if slices.ContainsFunc(images, func(d directory) bool { return d.integer(tagSubfile, 0)&(overview|mask) == 0 }) {
		raster.Origin.Notes = append(raster.Origin.Notes, "the file has several images, and only the first was read")
	}
	i := slices.IndexFunc(images, func(d directory) bool { return d.integer(tagSubfile, 0)&(overview|mask) == mask })
	if i < 0 {
		return nil
	}
	valid, err := images[i].cells()
	if err != nil {
		return err
	}
	if valid.Columns != raster.Columns || valid.Rows != raster.Rows {
		return images[i].errorf("the mask has another size than the image")
	}
	for cell, value := range valid.Values {
		if value == 0 {
			raster.Values[cell] = math.NaN()
		}
	}
	return nil
}

func (d directory) noData() (marker float64, declared bool, err error) {
	word := strings.TrimSpace(d.text(tagNoData))
	if word == "" {
		return 0, false, nil
	}
	if strings.Contains(strings.ToLower(word), "nan") {
		return math.NaN(), true, nil
	}
	// A marker that was rounded past the range of a float64 is its largest.
	if marker, err = strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64); math.IsInf(marker, 0) && err != nil {
		return math.Copysign(math.MaxFloat64, marker), true, nil
	} else if err != nil {
		return 0, false, d.errorf("the value for no data is %s, which is not a number", text.Quote(word))
	}
	return marker, true, nil
}

var linear = lazy.Regexp(`<Item [^>]*role="(scale|offset)"[^>]*>([^<]*)<`)

func (d directory) applyMetadata(raster *grid.Raster) error {
	if marker, declared, _ := d.noData(); declared {
		cells.Blank(raster, marker)
	}
	term := map[string]float64{"scale": 1}
	for _, m := range linear().FindAllStringSubmatch(d.text(tagMetadata), 2) {
		x, ok := text.Number(strings.TrimSpace(m[2]))
		if !ok {
			return d.errorf("the %s is %s, which is not a number", m[1], text.Quote(m[2]))
		}
		term[m[1]] = x
	}
	if scale, offset := term["scale"], term["offset"]; scale != 1 || offset != 0 {
		for cell, value := range raster.Values {
			raster.Values[cell] = value*scale + offset
		}
		raster.Origin.Notes = append(raster.Origin.Notes, "the values were multiplied by "+text.FormatNumber(scale)+" and raised by "+text.FormatNumber(offset)+", as the file says")
	}
	const palette = 3
	if d.integer(tagPhotometric, 0) == palette {
		raster.Origin.Notes = append(raster.Origin.Notes, "the file has a colour table, so its values may be classes of land, but they were taken as they are")
	}
	return nil
}
