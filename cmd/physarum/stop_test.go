package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// interruptOnNote presses Ctrl-C when the program writes to standard error.
type interruptOnNote chan os.Signal

func (c interruptOnNote) Write(p []byte) (int, error) {
	select {
	case c <- os.Interrupt:
	default:
	}
	return len(p), nil
}

func TestInterruptWritesTheStateSoFar(t *testing.T) {
	// The page announces itself once the mold has a state, and then waits for Ctrl-C.
	interrupts := make(interruptOnNote, 1)
	t.Setenv("DISPLAY", "")
	t.Setenv("WAYLAND_DISPLAY", "")
	t.Setenv("PATH", "") // so that no browser opens
	var stdout bytes.Buffer
	exported := filepath.Join(t.TempDir(), "mold.dot")
	a := &app{stdout: &stdout, stderr: interrupts, interrupts: interrupts}
	status := a.run(t.Context(), []string{"watch", filepath.Join(root, "testdata", "maze.dot"), "--web", "-o", exported})
	if status != exitStopped || !strings.HasPrefix(stdout.String(), "stopped (interrupted)") {
		t.Fatalf("exit status %d with %q", status, &stdout)
	}
	if s := summaryOf(t, 0, "solve", exported); s["cost"] != 49.0 {
		t.Errorf("the exported state gives %v", s)
	}
}

func TestInterruptDoesNotWaitForInput(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	interrupts := make(chan os.Signal, 1)
	interrupts <- os.Interrupt
	var stdout bytes.Buffer
	a := &app{stdin: silent, stdout: &stdout, stderr: io.Discard, interrupts: interrupts}
	status := a.run(t.Context(), []string{"solve", "-", "--json"})
	if want := `{"status":"stopped","reason":"interrupted"}` + "\n"; status != exitStopped || stdout.String() != want {
		t.Errorf("exit status %d with %q", status, &stdout)
	}
}

func TestClosedPipeIsAPlainErrorAndKeepsTheFiles(t *testing.T) {
	reader, closed := io.Pipe()
	reader.Close()
	var stderr bytes.Buffer
	exported := filepath.Join(t.TempDir(), "mold.json")
	a := &app{stdout: closed, stderr: &stderr}
	status := a.run(t.Context(), []string{"solve", filepath.Join(root, "testdata", "maze.dot"), "-o", exported})
	if _, err := os.Stat(exported); status != exitFault || err != nil || !strings.Contains(stderr.String(), "closed pipe") {
		t.Errorf("exit status %d with %q, and %v", status, &stderr, err)
	}
}
