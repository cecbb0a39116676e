// Package outfile writes a file whole or not at all.
package outfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Check reports whether the file could be written now, so that no long run ends in a failed write.
func Check(name string) error {
	target, existing, err := resolve(name)
	switch {
	case err != nil:
	case existing != nil && existing.IsDir():
		err = errors.New("it is a folder")
	case existing == nil || existing.Mode().IsRegular():
		var temporary *os.File
		if temporary, err = beside(target, existing); err == nil {
			temporary.Close()
			err = os.Remove(temporary.Name())
		}
	}
	return failure(name, err)
}

// Write puts what write produces in place of the file. After an error, such as
// the end of ctx, the file is as it was. A device or a pipe is written directly.
func Write(ctx context.Context, name string, write func(io.Writer) error) error {
	target, existing, err := resolve(name)
	if err != nil {
		return failure(name, err)
	}
	if existing != nil && !existing.Mode().IsRegular() {
		file, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err == nil {
			err = fill(ctx, file, write)
		}
		return failure(name, err)
	}
	temporary, err := beside(target, existing)
	if err != nil {
		return failure(name, err)
	}
	if err = fill(ctx, temporary, write); err == nil {
		err = os.Rename(temporary.Name(), target)
	}
	if err != nil {
		os.Remove(temporary.Name())
	}
	return failure(name, err)
}

// resolve follows links, so that they survive, and returns nil for a file that does not exist.
func resolve(name string) (target string, existing fs.FileInfo, err error) {
	existing, err = os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return name, nil, nil
	}
	if err != nil || !existing.Mode().IsRegular() {
		return name, existing, err
	}
	target, err = filepath.EvalSymlinks(name)
	return target, existing, err
}

// beside creates a temporary file that can take the place of target.
func beside(target string, existing fs.FileInfo) (*os.File, error) {
	if existing != nil { // renaming would replace even a file that is write-protected
		file, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		file.Close()
	}
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".physarum-%x.tmp", rand.Uint64()))
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no folder %s", filepath.Dir(target))
	}
	if err == nil && existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	return file, err
}

func fill(ctx context.Context, file *os.File, write func(io.Writer) error) error {
	err := Stream(ctx, file, write)
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}

// Stream hands write a buffer on w that fails once ctx has ended.
func Stream(ctx context.Context, w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(stoppable{ctx, w}, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}

// failure names the user's file, not the temporary one.
func failure(name string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}
