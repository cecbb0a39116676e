package export

import (
	"fmt"
	"math"

	"github.com/physarum/physarum/io/internal/text"
)

// AppendJSONString appends s in JSON's quotes. Control characters are escaped,
// those of terminals among them, and bytes that are no UTF-8 become U+FFFD.
func AppendJSONString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r < ' ' || 0x7f <= r && r < 0xa0:
			dst = fmt.Appendf(dst, `\u%04x`, r)
		case r < 0x80:
			dst = append(dst, byte(r))
		default:
			dst = append(dst, string(r)...)
		}
	}
	return append(dst, '"')
}

// AppendJSONNumber appends x. JSON has no words for the others, so an infinity
// is the string "Infinity" or "-Infinity", and NaN is "NaN".
func AppendJSONNumber(dst []byte, x float64) []byte {
	switch {
	case math.IsNaN(x):
		return append(dst, `"NaN"`...)
	case math.IsInf(x, 1):
		return append(dst, `"Infinity"`...)
	case math.IsInf(x, -1):
		return append(dst, `"-Infinity"`...)
	}
	return text.AppendNumber(dst, x)
}

// AppendJSONValues appends `,"name":x` for each value that item i has.
func AppendJSONValues(dst []byte, values []Value, i int) []byte {
	for _, v := range values {
		if x, ok := v.Of(i); ok {
			dst = append(append(append(dst, `,"`...), v.Name...), `":`...)
			dst = AppendJSONNumber(dst, x)
		}
	}
	return dst
}
