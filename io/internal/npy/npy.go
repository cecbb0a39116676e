// Package npy decodes NumPy's .npy files of numbers, in versions 1 to 3 of the format.
package npy

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/text"
)

const magic = "\x93NUMPY"

// Is reports whether data starts as a .npy file does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(magic)) }

// The header is a Python dictionary with these three keys.
var (
	typeKey  = lazy.Regexp(`['"]descr['"]\s*:\s*(?:['"]([<>|=]?)(\w*)[^'"]*['"]|\[)`)
	orderKey = lazy.Regexp(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeKey = lazy.Regexp(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// Decode returns an array's shape, and its values with the last index running fastest.
func Decode(data []byte, o text.Options) (shape []int, values []float64, err error) {
	header, body, err := split(data, o)
	if err != nil {
		return nil, nil, err
	}
	kind, order, sizes := typeKey().FindStringSubmatch(header), orderKey().FindStringSubmatch(header), shapeKey().FindStringSubmatch(header)
	if kind == nil || order == nil || sizes == nil {
		return nil, nil, text.Errorf(o, 0, "the header of the array is damaged")
	}
	value, ok := decoders[kind[2]]
	if !ok {
		return nil, nil, text.Errorf(o, 0, "the array holds records, objects, text or other values that are no plain numbers; save it with astype(float)")
	}
	count := 1
	for _, field := range strings.FieldsFunc(sizes[1], func(r rune) bool { return r < '0' || r > '9' }) {
		size, err := strconv.Atoi(field)
		if limit := text.MaxValues(o); err != nil || size > limit/max(count, 1) {
			return nil, nil, text.TooMany(o, 0, limit, "values")
		}
		shape, count = append(shape, size), count*size
	}
	width := int(kind[2][1] - '0')
	switch {
	case len(body) < count*width:
		return nil, nil, text.Errorf(o, 0, "the array is cut off: it has %d of its %d values", len(body)/width, count)
	case len(body) > count*width:
		return nil, nil, text.Errorf(o, 0, "%d bytes follow the array; save one array to a file", len(body)-count*width)
	}

	values = make([]float64, count)
	for k := range values {
		var word [8]byte
		if copy(word[:], body[k*width:][:width]); kind[1] == ">" {
			slices.Reverse(word[:width])
		}
		at := k
		if order[1] == "True" { // the first index runs fastest
			at = 0
			for rest, axis := k, 0; axis < len(shape); axis++ {
				at, rest = at*shape[axis]+rest%shape[axis], rest/shape[axis]
			}
		}
		values[at] = value(binary.LittleEndian.Uint64(word[:]))
	}
	return shape, values, nil
}

func split(data []byte, o text.Options) (header string, body []byte, err error) {
	const shortest = len(magic) + 6
	if len(data) < shortest {
		return "", nil, text.Errorf(o, 0, "the array is cut off in its header")
	}
	var length int64
	switch version, rest := data[len(magic)], data[len(magic)+2:]; version {
	case 1:
		length, data = int64(binary.LittleEndian.Uint16(rest)), rest[2:]
	case 2, 3:
		length, data = int64(binary.LittleEndian.Uint32(rest)), rest[4:]
	default:
		return "", nil, text.Errorf(o, 0, "the array has version %d of the format, and only 1 to 3 are known", version)
	}
	const longest = 1 << 16
	if length > int64(min(len(data), longest)) {
		return "", nil, text.Errorf(o, 0, "the array is damaged or cut off in its header")
	}
	return string(data[:length]), data[length:], nil
}

func unsigned(word uint64) float64 { return float64(word) }

// decoders are by NumPy's letter for a kind, and its size in bytes.
var decoders = map[string]func(word uint64) float64{
	"b1": unsigned, "u1": unsigned, "u2": unsigned, "u4": unsigned, "u8": unsigned,
	"i1": func(word uint64) float64 { return float64(int8(word)) },
	"i2": func(word uint64) float64 { return float64(int16(word)) },
	"i4": func(word uint64) float64 { return float64(int32(word)) },
	"i8": func(word uint64) float64 { return float64(int64(word)) },
	"f2": half,
	"f4": func(word uint64) float64 { return float64(math.Float32frombits(uint32(word))) },
	"f8": math.Float64frombits,
}

// half decodes IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
func half(word uint64) float64 {
	sign, exponent, fraction := 1-2*float64(word>>15), int(word>>10&31), float64(word&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return sign * math.Inf(1)
	}
	return math.NaN()
}
