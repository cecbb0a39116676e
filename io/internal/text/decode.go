package text

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode turns bytes into UTF-8, and copies nothing if they are that already.
func decode(s string, o Options) (string, error) {
	if wide, unit := wideEncoding(s); wide != nil {
		if len(s)%unit != 0 {
			return "", Errorf(o, 0, "the UTF-%d text is cut off in the middle of a character", 8*unit)
		}
		var err error
		if s, err = wide.NewDecoder().String(s); err != nil {
			return "", Errorf(o, 0, "the UTF-%d text is damaged: %v", 8*unit, err)
		}
	}
	s = strings.TrimLeft(s, "\ufeff")
	s = strings.TrimSuffix(s, "\x1a") // the end mark of DOS
	if at := strings.IndexByte(s, 0); at >= 0 {
		for _, known := range binaryKinds {
			if strings.HasPrefix(s, known.magic) {
				return "", Errorf(o, 0, "this is not text but %s", known.advice)
			}
		}
		return "", Errorf(o, LineAt(s, at), "this is binary data, not text: it has a zero byte")
	}
	if s = unfence(s); utf8.ValidString(s) {
		return s, nil
	}
	return fromWindows1252(s, o)
}

// unfence takes off the ``` lines around text that was copied from Markdown. The other lines keep their numbers.
func unfence(s string) string {
	const fence = "```"
	body, closed := strings.CutSuffix(strings.TrimRight(s, " \r\n"), "\n"+fence)
	if !closed || !strings.HasPrefix(body, fence) {
		return s
	}
	return s[strings.IndexByte(s, '\n') : len(body)+1]
}

var binaryKinds = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "an old Office file; save it as CSV"},
	{"BZh", "bzip2 data; unpack it first"},
	{"\xfd7zXZ", "xz data; unpack it first"},
	{"\x28\xb5\x2f\xfd", "zstd data; unpack it first"},
	{"\x89PNG", "a PNG image"},
	{"\xff\xd8\xff", "a JPEG image"},
	{"GIF8", "a GIF image; save a maze as PNG"},
	{"%PDF", "a PDF document"},
	{"\x93NUMPY", "a NumPy array; save it with numpy.savetxt"},
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark or, for UTF-16
// without one, by the zero halves of its first characters.
func wideEncoding(s string) (wide encoding.Encoding, unit int) {
	var zeros, others [2]int
	for i := range min(len(s), 512) {
		if s[i] == 0 {
			zeros[i%2]++
		} else {
			others[i%2]++
		}
	}
	halfZero := func(side int) bool { return zeros[side] > others[side] && 16*zeros[1-side] < others[1-side] }
	switch {
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(s, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(s, "\xff\xfe"), halfZero(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case strings.HasPrefix(s, "\xfe\xff"), halfZero(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 0
}

// fromWindows1252 decodes the bytes that are not UTF-8. Valid sequences stay,
// since a file that was pasted together from both is likelier than "Ã©".
func fromWindows1252(s string, o Options) (string, error) {
	var decoded strings.Builder
	decoded.Grow(len(s) + len(s)/16)
	for i, r := range s {
		if r == utf8.RuneError && !strings.HasPrefix(s[i:], "\ufffd") {
			r = charmap.Windows1252.DecodeByte(s[i])
		}
		if decoded.WriteRune(r); int64(decoded.Len()) > maxSize(o) {
			return "", tooLarge(o)
		}
	}
	return decoded.String(), nil
}
