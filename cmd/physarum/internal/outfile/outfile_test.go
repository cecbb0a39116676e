package outfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func existing(t *testing.T) string {
	name := filepath.Join(t.TempDir(), "out.dot")
	if err := os.WriteFile(name, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func TestAFailedWriteLeavesTheOldFileAlone(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	broken := errors.New("broken")
	for want, write := range map[error]func(name string) error{
		context.Canceled: func(name string) error { return Write(ended, name, writeNew) },
		broken: func(name string) error {
			return Write(t.Context(), name, func(w io.Writer) error {
				io.WriteString(w, strings.Repeat("half", 1<<16))
				return broken
			})
		},
	} {
		name := existing(t)
		err := write(name)
		content, _ := os.ReadFile(name)
		files, _ := os.ReadDir(filepath.Dir(name))
		if !errors.Is(err, want) || string(content) != "old" || len(files) != 1 {
			t.Errorf("got %v, %q and %d files; want %v", err, content, len(files), want)
		}
	}
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need a privilege there")
	}
	name := existing(t)
	link := filepath.Join(t.TempDir(), "link.dot")
	if err := errors.Join(os.Symlink(name, link), Check(link), Write(t.Context(), link, writeNew)); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(name)
	if info, _ := os.Stat(name); string(content) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("got %q with mode %v", content, info.Mode())
	}
}

func TestCheckNamesTheCause(t *testing.T) {
	folder := t.TempDir()
	for name, want := range map[string]string{folder: "it is a folder", filepath.Join(folder, "no", "out.dot"): "there is no folder"} {
		if err := Check(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
