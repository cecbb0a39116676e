package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/source"
)

// read opens a file, or standard input for "-", and hands it to a reader. It
// returns as soon as ctx ends, even if the reader is waiting for input.
func read[T any](ctx context.Context, a *app, name string, reader func(io.Reader, ...source.Option) (T, error)) (T, error) {
	var none T
	if name == "-" && a.usedStdin {
		return none, usagef("only one input can be standard input")
	}
	a.usedStdin = a.usedStdin || name == "-"
	a.progress.Set("reading " + displayName(name))
	start := time.Now()
	defer func() { a.seconds.Read += time.Since(start).Seconds() }()

	return abandonable(ctx, func() (T, error) {
		r, err := a.open(name)
		if err != nil {
			return none, err
		}
		defer r.Close()
		return reader(r, a.sourceOptions(displayName(name))...)
	})
}

// abandonable returns what work does, but does not wait for it once ctx has ended.
func abandonable[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return *new(T), ctx.Err()
	}
}

func (a *app) sourceOptions(name string) []source.Option {
	options := []source.Option{source.Named(name)}
	if a.maxSize > 0 {
		options = append(options, source.MaxSize(int64(a.maxSize)))
	}
	return options
}

func displayName(name string) string {
	if name == "-" {
		return "standard input"
	}
	return name
}

func (a *app) open(name string) (io.ReadCloser, error) {
	if name == "-" {
		return io.NopCloser(a.stdin), nil
	}
	file, err := os.Open(name)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &graph.InputError{File: name, Cause: pathErr.Err.Error()}
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, &graph.InputError{File: name, Cause: "this is a folder, not a file"}
	}
	return file, nil
}

// faultIn returns an error about a whole file.
func faultIn(name, format string, args ...any) error {
	return &graph.InputError{File: displayName(name), Cause: fmt.Sprintf(format, args...)}
}
