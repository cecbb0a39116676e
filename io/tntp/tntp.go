// Package tntp reads the network and trips files of the Transportation Networks
// for Research collection. Its node files are plain tables: see the table package.
package tntp

import (
	"io"
	"strings"

	"github.com/physarum/physarum/io/internal/build"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// A file is the metadata, such as <NUMBER OF NODES> 24, and the body below it.
type file struct {
	*build.Builder
	content  string
	metadata map[string]entry
	bodyLine int // the first
}

type entry struct {
	value string
	line  int
}

func open(r io.Reader, options []source.Option) (*file, error) {
	const mostEntries = 1000
	o := text.Apply(options)
	content, err := text.Read(r, o)
	if err != nil {
		return nil, err
	}
	f := &file{Builder: build.New(o), content: content, metadata: map[string]entry{}}
	for number, line := range text.Lines(content) {
		f.Line, line = number, strings.TrimSpace(line)
		if line == "" || isComment(line) {
			continue
		}
		name, value, closed := strings.Cut(line[1:], ">")
		if line[0] != '<' || !closed || len(f.metadata) > mostEntries {
			return nil, f.Errorf("expected metadata such as <NUMBER OF NODES> 24, or <END OF METADATA>, and found %s", text.Quote(line))
		}
		if name = strings.ToUpper(strings.TrimSpace(name)); name == "END OF METADATA" {
			f.bodyLine = number + 1
			return f, nil
		}
		value, _ = text.Field(value)
		f.metadata[name] = entry{value, number}
	}
	return nil, f.Errorf("the file ends before <END OF METADATA>; is it cut off?")
}

func isComment(trimmed string) bool { return trimmed[0] == '~' || trimmed[0] == '#' }

// isPast reports whether field is an id greater than count.
func isPast(field string, count int) bool {
	id, ok := text.Count(field)
	return ok && id > count
}

// count returns a whole number of the metadata.
func (f *file) count(name string) (int, error) {
	e, ok := f.metadata[name]
	if !ok {
		return 0, text.Errorf(f.Options, f.bodyLine-1, "the metadata lacks <%s>", name)
	}
	f.Line = e.line
	return f.Count(e.value, strings.ToLower(name))
}

// eachLine calls visit with the lines of the body that are not blank, trimmed.
func (f *file) eachLine(visit func(line string) error) error {
	for number, line := range text.Lines(f.content) {
		if line = strings.TrimSpace(line); number >= f.bodyLine && line != "" {
			f.Line = number
			if err := visit(line); err != nil {
				return err
			}
		}
	}
	return nil
}
