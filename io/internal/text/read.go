// Package text is the one place where readers get their input: it unpacks
// gzip, enforces the size limit, decodes to UTF-8, and splits lines, fields and
// numbers. Every fault in the input is a *graph.InputError.
package text

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"strings"
	"unsafe"
)

// Read returns all of r as UTF-8 text, with its line ends untouched. Binary
// input, and input that is all white space, is an error.
func Read(r io.Reader, o Options) (string, error) {
	data, err := Raw(r, o)
	if err != nil {
		return "", err
	}
	s, err := decode(unsafe.String(unsafe.SliceData(data), len(data)), o)
	if err == nil && strings.TrimSpace(s) == "" {
		return "", Errorf(o, 0, "the file is empty")
	}
	return s, err
}

// Raw returns all of r, unpacked if it is gzip. Empty input is an error. The
// caller must not change the bytes.
func Raw(r io.Reader, o Options) ([]byte, error) {
	if held, ok := r.(*held); ok && held.Len() == len(held.text) && held.text != "" {
		return unsafe.Slice(unsafe.StringData(held.text), len(held.text)), nil
	}
	data, err := readAll(r, maxSize(o))
	unpackable := maxUnpacked(len(data), o)
	// A browser may pack a download that was packed already; a file that unpacks to itself must end.
	const deepest = 2
	for depth := 0; err == nil && bytes.HasPrefix(data, []byte{0x1f, 0x8b}); depth++ {
		if depth == deepest {
			return nil, Errorf(o, 0, "the file is gzip packed more than %d times over", deepest)
		}
		if data, err = gunzip(data, unpackable); errors.Is(err, errTooLarge) && unpackable < maxSize(o) {
			return nil, Errorf(o, 0, "the gzip data unpacks to more than %d MiB, which is past the limit of %d times its size; unpack it first, or give a larger --max-size", unpackable>>20, mostPacked)
		}
	}
	switch {
	case errors.Is(err, errTooLarge):
		return nil, tooLarge(o)
	case err != nil:
		if failed, ok := errors.AsType[*fs.PathError](err); ok && o.Name != "" {
			err = failed.Err // the name is given once
		}
		return nil, Errorf(o, 0, "%v", err)
	case len(data) == 0:
		return nil, Errorf(o, 0, "the file is empty")
	}
	return data, nil
}

// Hold returns a reader of what Read or Raw gave, which they take back without a copy.
func Hold[T string | []byte](content T) io.Reader {
	if data, ok := any(content).([]byte); ok {
		return Hold(unsafe.String(unsafe.SliceData(data), len(data)))
	}
	return &held{strings.NewReader(string(content)), string(content)}
}

type held struct {
	*strings.Reader
	text string
}

var errTooLarge = errors.New("too large")

func gunzip(packed []byte, limit int64) (data []byte, err error) {
	z, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = readAll(z, limit)
	}
	switch {
	case err == nil || errors.Is(err, errTooLarge):
		return data, err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the gzip data is cut off")
	}
	return nil, errors.New("the gzip data is damaged (" + err.Error() + ")")
}

// readAll makes one allocation if r knows its size. Otherwise it collects
// chunks, so that endless input costs no more than the limit.
func readAll(r io.Reader, limit int64) ([]byte, error) {
	const smallest, largest = 4 << 10, 16 << 20
	size := knownSize(r)
	if size > limit {
		return nil, errTooLarge
	}
	var full [][]byte
	var total int64
	chunk := make([]byte, 0, max(size+1, smallest))
	for {
		n, err := r.Read(chunk[len(chunk):cap(chunk)])
		chunk, total = chunk[:len(chunk)+n], total+int64(n)
		switch {
		case total > limit:
			return nil, errTooLarge
		case err == io.EOF && full == nil:
			return chunk, nil
		case err == io.EOF:
			return bytes.Join(append(full, chunk), nil), nil
		case err != nil:
			return nil, err
		case len(chunk) == cap(chunk):
			full, chunk = append(full, chunk), make([]byte, 0, min(total, largest))
		}
	}
}

func knownSize(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	case interface{ Len() int }:
		return int64(r.Len())
	}
	return 0
}
