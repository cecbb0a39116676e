package scene

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable returns text as one line that can only be read, never obeyed:
// white space becomes a space, and control characters, direction overrides and
// broken UTF-8 become U+FFFD. Markup is left for each format to escape.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsGraphic(r) || unicode.Is(unicode.Join_Control, r):
			return r
		}
		return unicode.ReplacementChar
	}, text)
}

// Shorten cuts text to at most limit characters, the last of them then an ellipsis.
func Shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return text
}

// Number returns x to the given number of significant digits, but keeps all
// digits before the point of a number below a billion.
func Number(x float64, digits int) string {
	if size := max(x, -x); size >= 1 && size < 1e9 {
		digits = max(digits, len(strconv.FormatFloat(size, 'f', 0, 64)))
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}
