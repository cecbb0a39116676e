package text

import (
	"fmt"
	"math"
	"strings"

	"github.com/physarum/physarum/graph"
)

// MaxItems is the most nodes, the most edges and the most cells that a file may make.
func MaxItems(o Options) int { return scaled(o, 64) }

// MaxValues is the most attribute values, or entries of a matrix or table, that a file may make.
func MaxValues(o Options) int { return scaled(o, 16) }

// MaxCells is the most cells that a raster may have. Each takes one float64.
func MaxCells(o Options) int { return scaled(o, 8) }

// scaled gives an item for every so many bytes of the size limit. The floor
// lets a small limit bound bytes alone, and the ceiling keeps indices in an int32.
func scaled(o Options, bytesEach int64) int {
	return int(min(max(maxSize(o)/bytesEach, 1<<16), math.MaxInt32/2))
}

func maxSize(o Options) int64 {
	if o.MaxSize <= 0 {
		return DefaultMaxSize
	}
	return o.MaxSize
}

// mostPacked is far more than gzip gains on real networks, and a fifth of what it does on a repeated byte.
const mostPacked = 200

// maxUnpacked is the most bytes that so many of gzip may give, so that a small file cannot take long to refuse.
func maxUnpacked(packed int, o Options) int64 {
	return min(maxSize(o), max(mostPacked*int64(packed), maxSize(o)/16, DefaultMaxSize/16))
}

// TooMany returns the error for a file that makes more than limit things, such as "nodes".
func TooMany(o Options, line, limit int, things string) error {
	return Errorf(o, line, "more %s than the limit of %d; a larger --max-size raises it", things, limit)
}

func tooLarge(o Options) error {
	limit := fmt.Sprintf("%d bytes", maxSize(o))
	if maxSize(o)%(1<<20) == 0 {
		limit = fmt.Sprintf("%d MiB", maxSize(o)>>20)
	}
	return Errorf(o, 0, "the content is larger than the limit of %s; --max-size raises it", limit)
}

// Errorf returns a *graph.InputError at a line of the file, or at none for line 0.
func Errorf(o Options, line int, format string, args ...any) error {
	return &graph.InputError{File: o.Name, Line: line, Cause: fmt.Sprintf(format, args...)}
}

// Quote quotes a piece of input for a message, and shortens it if it is long.
func Quote(s string) string {
	const longest = 60
	if len(s) > longest {
		return fmt.Sprintf("%.*q…", longest, s)
	}
	return fmt.Sprintf("%q", s)
}

// QuoteList quotes the first names, up to most, and counts the rest.
func QuoteList(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(most, len(names))] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}
