package main

import (
	"bufio"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
)

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// once returns the path of a file in the benchmark's folder, made on first use.
func (b *bench) once(name string, create func(path string) error) (path string, err error) {
	path = filepath.Join(b.dir, name)
	err, made := b.made[name]
	if !made {
		err = create(path)
		b.made[name] = err
	}
	return path, err
}

// instance returns the path of an input file, written on first use.
func (b *bench) instance(name string, write func(w io.Writer)) string {
	return b.checked(b.once(name, func(path string) error {
		return writeFile(path, func(w io.Writer) error { write(w); return nil })
	}))
}

// unpacked returns a plain copy of a corpus file, since the peers read no gzip.
func (b *bench) unpacked(file string) string {
	name, packed := strings.CutSuffix(filepath.Base(file), ".gz")
	if !packed {
		return file
	}
	return b.checked(b.once(name, func(path string) error {
		f, err := os.Open(file)
		if err != nil {
			return err
		}
		defer f.Close()
		r, err := gzip.NewReader(f)
		if err != nil {
			return err
		}
		return writeFile(path, func(w io.Writer) error { _, err := io.Copy(w, r); return err })
	}))
}

func (b *bench) checked(path string, err error) string {
	if err != nil {
		b.fail("Writing %s: %v.", filepath.Base(path), err)
	}
	return path
}

func writeFile(path string, write func(w io.Writer) error) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f) // keeps its first error for Flush
	return errors.Join(write(w), w.Flush(), f.Close())
}

// corpusFiles returns the files that match a pattern, with a note if there are none.
func (b *bench) corpusFiles(pattern string) (files []string) {
	if b.corpus != "" {
		files, _ = filepath.Glob(filepath.Join(b.corpus, pattern))
	}
	if len(files) == 0 {
		b.note("Skipped `%s`: there is no such file under $PHYSARUM_CORPUS.", pattern)
	}
	return files
}

// stem returns a file's name without its folder and its extensions for format and packing.
func stem(file string) string {
	name := strings.TrimSuffix(filepath.Base(file), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}
