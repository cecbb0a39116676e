package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func pages(t *testing.T) map[string]string {
	names, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	texts := map[string]string{}
	for _, name := range append(names, filepath.Join(root, "README.md")) {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		texts[name] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return texts
}

func blocks(text, language string) (found []string) {
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// Each page's sh blocks run in a folder of their own, in which testdata is a copy.
func TestCommandsInTheDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	for name, text := range pages(t) {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS(filepath.Join(root, "testdata"))); err != nil {
				t.Fatal(err)
			}
			if err := os.Mkdir(filepath.Join(folder, "docs"), 0o777); err != nil {
				t.Fatal(err)
			}
			script := strings.NewReplacer("\\\n", "", "go run ./cmd/physarum", "physarum").Replace(strings.Join(blocks(text, "sh"), ""))
			for line := range strings.Lines(script) {
				program, _, _ := strings.Cut(strings.TrimSpace(line), " ")
				if _, err := exec.LookPath("dot"); program == "go" || program == "dot" && err != nil {
					continue // go test is what runs now, and Graphviz is optional
				}
				command := exec.Command("sh", "-c", line)
				command.Dir = folder
				if output, err := command.CombinedOutput(); err != nil {
					t.Errorf("%s%v\n%s", line, err, output)
				}
			}
		})
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	for name, text := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)(?:#[\w-]*)?\)`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(name), link[1])); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestTheTestsThatTheDocsNameExist(t *testing.T) {
	var sources strings.Builder
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, "_test.go") {
			var source []byte
			source, err = os.ReadFile(path)
			sources.Write(source)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range pages(t) {
		for _, test := range regexp.MustCompile("`(Test\\w+)`").FindAllStringSubmatch(text, -1) {
			if !strings.Contains(sources.String(), "func "+test[1]+"(") {
				t.Errorf("%s names %s, which does not exist", name, test[1])
			}
		}
	}
}

func TestTheManualHasEveryFlag(t *testing.T) {
	manual := pages(t)[filepath.Join(root, "docs", "commands.md")]
	for _, command := range new(app).rootCommand().Commands() {
		if !strings.Contains(manual, "`"+command.Name()+" ") {
			t.Errorf("docs/commands.md lacks %s", command.Name())
		}
		command.InheritedFlags() // merges them into Flags
		command.Flags().VisitAll(func(f *pflag.Flag) {
			if !regexp.MustCompile("`--" + f.Name + "[` =]").MatchString(manual) {
				t.Errorf("docs/commands.md lacks --%s of %s", f.Name, command.Name())
			}
		})
	}
}

// The README's program must build in a module of its own, without the packages of the views.
func TestGoExampleInTheReadme(t *testing.T) {
	readme := pages(t)[filepath.Join(root, "README.md")]
	checkout, _ := filepath.Abs(root)
	requirements, err := os.ReadFile(filepath.Join(checkout, "go.mod"))
	if err != nil {
		t.Fatal(err)
	}
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	if err != nil {
		t.Fatal(err)
	}
	const module = "github.com/physarum/physarum"
	folder := t.TempDir()
	for name, content := range map[string]string{
		"main.go": blocks(readme, "go")[0],
		"go.sum":  string(sums),
		"go.mod": strings.Replace(string(requirements), module, "example", 1) +
			"require " + module + " v0.0.0\nreplace " + module + " => " + strconv.Quote(checkout) + "\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	goTool := func(args ...string) string {
		command := exec.Command("go", args...)
		command.Dir = folder
		output, err := command.Output()
		if exit, ok := err.(*exec.ExitError); ok {
			t.Fatalf("go %v: %s", args, exit.Stderr)
		} else if err != nil {
			t.Skip(err)
		}
		return string(output)
	}
	if got := strings.TrimSpace(goTool("run", ".")); got == "" || !strings.Contains(readme, "// "+got+"\n") {
		t.Errorf("the example prints %q, which is not what its comment says", got)
	}
	imported := goTool("list", "-deps", module+"/dynamics/...", module+"/electrical", module+"/graph/...", module+"/io/dot")
	if view := regexp.MustCompile(`(?m)^.*(charm\.land|charmbracelet|/plot|chromedp|cobra|x/term|net/http).*$`).FindString(imported); view != "" {
		t.Errorf("the solvers import %s", view)
	}
}
