package text_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/physarum/physarum/io/internal/readtest"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

func pack(s string) string {
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	io.WriteString(z, s)
	z.Close()
	return packed.String()
}

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const want = "a é€\r\n"
	for name, content := range map[string]string{
		"UTF-8":            want,
		"with a mark":      "\ufeff" + want,
		"Windows-1252":     "a \xe9\x80\r\n",
		"both":             "a é\x80\r\n",
		"UTF-16LE":         "\xff\xfea\x00 \x00\xe9\x00\xac\x20\r\x00\n\x00",
		"UTF-16BE":         "\xfe\xff\x00a\x00 \x00\xe9\x20\xac\x00\r\x00\n",
		"UTF-16, no mark":  "a\x00 \x00\xe9\x00\xac\x20\r\x00\n\x00",
		"gzip":             pack(want),
		"gzip twice":       pack(pack(want)),
		"gzip in two runs": pack("a é") + pack("€\r\n"),
	} {
		if got, err := text.Read(iotest.OneByteReader(strings.NewReader(content)), text.Options{}); got != want || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestBadBytes(t *testing.T) {
	packed := pack(strings.Repeat("a b 1\n", 100))
	read := func(r io.Reader, _ ...source.Option) (string, error) {
		return text.Read(r, text.Options{MaxSize: 1 << 20})
	}
	readtest.Refuses(t, read, []readtest.Bad{
		{Content: "", Cause: "empty"},
		{Content: "\ufeff \n", Cause: "empty"},
		{Content: pack(""), Cause: "empty"},
		{Content: packed[:len(packed)-9], Cause: "cut off"},
		{Content: packed[:len(packed)-5] + "xxxxx", Cause: "damaged"},
		{Content: pack(pack(packed)), Cause: "times over"},
		{Content: pack(strings.Repeat(" ", 1<<20+1)), Cause: "limit of 1 MiB; --max-size"},
		{Content: strings.Repeat("\x80", 1<<19), Cause: "limit of 1 MiB"},
		{Content: "PK\x03\x04\x14\x00\x06", Cause: "save it as CSV"},
		{Content: "one\ntwo\x00", Line: 2, Cause: "binary"},
		{Content: "\xff\xfea\x00b", Cause: "cut off"},
	})
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestEndlessInputEnds(t *testing.T) {
	_, err := text.Raw(endless{}, text.Options{MaxSize: 100_000})
	readtest.Fault(t, "", err, 0, "limit of 100000 bytes")
}

func TestHeldTextIsNotCopied(t *testing.T) {
	data := []byte("a b")
	if again, err := text.Raw(text.Hold(data), text.Options{}); err != nil || &again[0] != &data[0] {
		t.Errorf("got a copy, or %v", err)
	}
}

func TestLines(t *testing.T) {
	want := []string{"a", "", "b"}
	for _, s := range []string{"a\n\nb", "a\r\n\r\nb\r\n", "a\r\rb\r", "a\r\r\n\nb\n"} {
		var got []string
		for number, line := range text.Lines(s) {
			if got = append(got, line); number != len(got) {
				t.Errorf("%q: line %d has the number %d", s, len(got), number)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: %q", s, got)
		}
	}
}

func TestNumbers(t *testing.T) {
	for s, want := range map[string]float64{"7": 7, "-.5": -0.5, "1.5D+02": 150, "−3": -3, "9007199254740992": 1 << 53} {
		if got, ok := text.Number(s); !ok || got != want {
			t.Errorf("%q: %v, %v", s, got, ok)
		}
	}
	for _, s := range []string{"", "NaN", "inf", "1e999", "0x10", "1_000", "1,5", "e", "-"} {
		if got, ok := text.Number(s); ok {
			t.Errorf("%q: %v", s, got)
		}
	}
	for _, x := range []float64{0, -3, 1.0 / 3, 1e-9, 1 << 53, 1e300, math.SmallestNonzeroFloat64} {
		if got, _ := text.Number(text.FormatNumber(x)); got != x {
			t.Errorf("%v came back as %v", x, got)
		}
	}
	if n, _ := text.Count(strings.Repeat("9", 40)); n != math.MaxInt {
		t.Errorf("a long count wraps around to %d", n)
	}
}

func FuzzRead(f *testing.F) {
	readtest.Fuzz(f, []string{"a\xe9", "\xff\xfea\x00", pack("a")}, func(t *testing.T, r io.Reader, limit source.Option) error {
		s, err := text.Read(r, text.Apply([]source.Option{limit}))
		if !utf8.ValidString(s) {
			t.Fatalf("%q is not UTF-8", s)
		}
		return err
	})
}

func TestShortNumbersAreRoundedAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		at := random.IntN(len(digits) + 1)
		s := "-"[:random.IntN(2)] + digits[:at] + "."[:random.IntN(2)] + digits[at:]
		want, _ := strconv.ParseFloat(s, 64)
		if got, ok := text.Number(s); !ok || got != want {
			t.Fatalf("%s is read as %v, %v", s, got, ok)
		}
	}
}

func TestSmallGzipMayNotUnpackWithoutEnd(t *testing.T) {
	packed := strings.Repeat(pack(strings.Repeat("a", 1<<20)), 33)
	_, err := text.Read(strings.NewReader(packed), text.Options{})
	readtest.Fault(t, "", err, 0, "200 times its size")
	if got, err := text.Read(strings.NewReader(packed), text.Options{MaxSize: 1 << 30}); len(got) != 33<<20 || err != nil {
		t.Errorf("with a larger limit: %d bytes, %v", len(got), err)
	}
}
