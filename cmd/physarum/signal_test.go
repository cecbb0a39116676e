//go:build unix

package main

import (
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A console is the program on a pseudo-terminal, with its output in a folder of its own.
type console struct {
	*testing.T
	command *exec.Cmd
	keys    *os.File
	output  string
	screen  []byte
}

func startConsole(t *testing.T, args ...string) *console {
	// Under nohup the program would inherit an ignored SIGHUP. A handled one starts with its default.
	if signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	c := &console{T: t, output: filepath.Join(t.TempDir(), "mold.json")}
	c.command = exec.CommandContext(t.Context(), "physarum", append([]string{"watch", filepath.Join(root, "testdata", "maze.dot"), "-o", c.output}, args...)...)
	c.command.Env = []string{"TERM=xterm"} // with no desktop and no PATH, no browser opens
	var err error
	if c.keys, err = pty.StartWithSize(c.command, &pty.Winsize{Rows: 30, Cols: 100}); err != nil {
		t.Skip("there is no pseudo-terminal:", err)
	}
	t.Cleanup(func() { c.keys.Close() })
	return c
}

// await reads the screen until it shows a pattern, and returns what matched.
func (c *console) await(pattern string) string {
	c.Helper()
	giveUp := time.AfterFunc(3*time.Minute, func() { c.command.Process.Kill() })
	defer giveUp.Stop()
	for wanted, buffer := regexp.MustCompile(pattern), make([]byte, 4096); ; {
		if found := wanted.Find(c.screen); found != nil {
			return string(found)
		}
		n, err := c.keys.Read(buffer)
		if c.screen = append(c.screen, buffer[:n]...); err != nil {
			c.Fatalf("no %q in %q", pattern, c.screen)
		}
	}
}

// lengthen makes the first edge of the maze longer by 10, on a page that then plays no further.
func (c *console) lengthen() {
	c.Helper()
	response, err := http.Post(c.await(`http://127\.0\.0\.1:\d+/`)+"edit?run=1&tool=edge&index=0&length=11", "", nil)
	if err != nil || response.StatusCode != http.StatusOK {
		c.Fatal(response, err)
	}
	io.Copy(io.Discard, response.Body)
	response.Body.Close()
}

func (c *console) pressCtrlC() { c.keys.Write([]byte{3}) }

// end waits for the program, and returns its exit status and what it wrote, which must be the only file.
func (c *console) end() (status int, written map[string]any) {
	c.Helper()
	status = exitStatus(c.command.Wait())
	content, err := os.ReadFile(c.output)
	if files, _ := os.ReadDir(filepath.Dir(c.output)); err != nil || len(files) != 1 || json.Unmarshal(content, &written) != nil {
		c.Fatalf("exit status %d with the files %v: %v", status, files, err)
	}
	return status, written
}

func TestFirstCtrlCFinishes(t *testing.T) {
	c := startConsole(t, "--web")
	c.lengthen()
	c.pressCtrlC()
	c.await("shortest path costs 59")
	if status, written := c.end(); status != exitDone || written["status"] != "optimal" || written["cost"] != 59.0 {
		t.Errorf("exit status %d with %v at cost %v", status, written["status"], written["cost"])
	}
}

var endless = []string{"--method", "euler", "--step", "1e-6", "--steps", "1e12"}

func TestSecondCtrlCStops(t *testing.T) {
	c := startConsole(t, append(endless, "--web")...)
	c.lengthen()
	c.pressCtrlC()
	c.await("Ctrl-C again")
	c.pressCtrlC()
	c.await(`stopped \(interrupted\)`)
	if status, written := c.end(); status != exitStopped || written["status"] != "stopped" {
		t.Errorf("exit status %d with %v", status, written["status"])
	}
}

func TestHangUpFinishesThePage(t *testing.T) {
	c := startConsole(t, "--web")
	c.lengthen()
	c.keys.Close()
	c.command.Process.Signal(syscall.SIGHUP) // as a shell passes it on
	if _, written := c.end(); written["status"] != "optimal" || written["cost"] != 59.0 {
		t.Errorf("%v at cost %v", written["status"], written["cost"])
	}
}

func TestHangUpStopsTheTerminalAndKeepsTheState(t *testing.T) {
	c := startConsole(t, endless...)
	c.await("seeking")
	c.keys.Close()
	if _, written := c.end(); written["status"] != "stopped" || written["reason"] != "interrupted" {
		t.Errorf("%v, %v", written["status"], written["reason"])
	}
}
