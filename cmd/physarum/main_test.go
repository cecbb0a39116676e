package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

const root = "../.."

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"physarum": main}) }

// In the scripts, $DATA is the repository's testdata, and "exits N ARGS" runs physarum and wants that status.
func TestScripts(t *testing.T) {
	data, err := filepath.Abs(filepath.Join(root, "testdata"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:   "testdata/script",
		Setup: func(env *testscript.Env) error { env.Setenv("DATA", data); return nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(exitStatus(ts.Exec("physarum", args[1:]...))); got != args[0] {
					ts.Fatalf("exit status %s, want %s", got, args[0])
				}
			},
		},
	})
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// physarum runs the program in this process.
func physarum(t *testing.T, args ...string) (stdout, stderr string, status int) {
	var out, errs bytes.Buffer
	a := &app{stdin: strings.NewReader(""), stdout: &out, stderr: &errs}
	status = a.run(t.Context(), args)
	return out.String(), errs.String(), status
}

func corpus(t *testing.T) string {
	folder := os.Getenv("PHYSARUM_CORPUS")
	if folder == "" {
		t.Skip("PHYSARUM_CORPUS is not set")
	}
	return folder
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, command := range new(app).rootCommand().Commands() {
		if !strings.Contains(command.Example, "physarum "+command.Name()) {
			t.Errorf("the help of %s has no example", command.Name())
		}
	}
}
