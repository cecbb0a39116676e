package dot_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/awalterschulze/gographviz"

	"github.com/physarum/physarum/graph"
)

// graphviz runs one of Graphviz's programs, and fails on any complaint.
func graphviz(t *testing.T, input, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip("Graphviz is not installed")
	}
	cmd := exec.Command(program, args...)
	var complaints strings.Builder
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v %s\nin %.2000s", program, err, &complaints, input)
	}
	return string(out)
}

// graphvizReads returns the graphs of a file as Graphviz reads them.
func graphvizReads(t *testing.T, src string) (nets []*graph.Network) {
	const program = `BEGIN { string key; }
		BEG_G { printf("\036G"); }
		N { printf("\036N\037%s", $.name); for (key = fstAttr($G, "N"); key != ""; key = nxtAttr($G, "N", key)) printf("\037%s\037%s", key, aget($, key)); }
		E { printf("\036E\037%s\037%s", $.tail.name, $.head.name); for (key = fstAttr($G, "E"); key != ""; key = nxtAttr($G, "E", key)) printf("\037%s\037%s", key, aget($, key)); }`
	for _, part := range strings.Split(graphviz(t, src, "gvpr", program), "\x1eG")[1:] {
		net := &graph.Network{}
		for _, kind := range []string{"N", "E"} {
			for _, item := range strings.Split(part, "\x1e") {
				fields := strings.Split(item, "\x1f")
				if fields[0] != kind {
					continue
				}
				attrs, i, pairs := net.NodeAttrs(), net.AddNode(fields[1]), fields[2:]
				if kind == "E" {
					attrs, i, pairs = net.EdgeAttrs(), net.Connect(fields[1], fields[2], 1), fields[3:]
				}
				for ; len(pairs) > 0; pairs = pairs[2:] {
					attrs.Set(i, pairs[0], pairs[1])
				}
			}
		}
		nets = append(nets, net)
	}
	return nets
}

// randomGraph writes a graph from all parts of the grammar, with so few names that they meet often.
func randomGraph(random *rand.Rand) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	op, header := "--", "graph"
	if random.IntN(2) == 0 {
		op, header = "->", "DiGraph"
	}
	node := func() string {
		return pick("a", `"a"`, "b", "<b>", "c", "-1.5", "é", `"x\"y"`, `"p" + "q"`, "pq") + pick("", "", "", "", ":p", ":p:n")
	}
	attrs := func() string {
		return "[" + pick("p", "q", `"r"`) + "=" + pick("1", "x", `"\\"`, "<<i>y</i>>", `""`) + pick("", ",", "; q=2", "][p=3") + "]"
	}
	var body func(depth int) string
	group := func(depth int) string {
		if depth < 3 && random.IntN(4) == 0 {
			return pick("", "subgraph ", "subgraph s ", "subgraph t ") + body(depth+1)
		}
		return node() + pick("", "", "", ", "+node())
	}
	body = func(depth int) string {
		s := "{"
		for range random.IntN(7 - 2*depth) {
			if random.IntN(4) == 0 {
				s += pick("node", "EDGE", "graph") + attrs()
			} else {
				s += group(depth)
				for range random.IntN(3) {
					s += " " + op + " " + group(depth)
				}
				s += pick("", attrs())
			}
			s += pick(" ", ";", "\n", " /* c */ ", " // c\n")
		}
		return s + "}"
	}
	return header + " g " + body(0) + "\n"
}

func TestRandomGraphsAsGraphvizReadsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	files := make([]string, 1000)
	for i := range files {
		files[i] = randomGraph(random)
	}
	theirs := graphvizReads(t, strings.Join(files, ""))
	if len(theirs) != len(files) {
		t.Fatalf("Graphviz read %d of %d graphs", len(theirs), len(files))
	}
	for i, src := range files {
		if got, want := listing(read(t, src)), listing(theirs[i]); !slices.Equal(got, want) {
			t.Fatalf("%s\ngot  %q\nwant %q", src, got, want)
		}
	}
}

func TestMergedEdgesAsGraphvizReadsThem(t *testing.T) {
	for _, src := range []string{
		"strict graph { edge [p=1]; a:x -- b [q=1]; edge [p=2]; b:y -- a:z [r=2]; a -- a; a -- a }",
		"strict digraph { a -> b [p=1]; b -> a [p=2]; a -> b [q=3] }",
		"graph { a -- b [key=k, p=1]; b -- a [key=k, p=2]; a -- c [key=k]; a -- b }",
		"digraph { a -> b [key=k, p=1]; b -> a [key=k, p=2]; a -> b [key=k, q=3] }",
	} {
		if got, want := listing(read(t, src)), listing(graphvizReads(t, src)[0]); !slices.Equal(got, want) {
			t.Errorf("%s\ngot  %q\nwant %q", src, got, want)
		}
	}
}

func TestWildFilesAsGraphvizReadsThem(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(corpus(t), "dot/wild/*.dot"))
	for _, file := range files {
		src := contents(t, file)
		if got, want := listing(read(t, src)), listing(graphvizReads(t, src)[0]); !slices.Equal(got, want) {
			t.Errorf("%s differs:\ngot  %.300q\nwant %.300q", file, fmt.Sprint(got), fmt.Sprint(want))
		}
	}
}

// gographviz knows only part of the language; these files stay within it.
func TestAgreesWithGographviz(t *testing.T) {
	for _, file := range []string{"chain", "comments", "crlf", "escapes", "html", "multi-edge", "names-need-quotes", "self-loop", "strict", "subgraph-both-ends", "utf8"} {
		src := contents(t, "testdata/syntax/"+file+".dot")
		parsed, err := gographviz.Read([]byte(src))
		if err != nil {
			t.Errorf("%s: %v", file, err)
			continue
		}
		theirs, err := graph.FromGographviz(parsed, "")
		if err != nil {
			t.Fatal(err)
		}
		got, want := listing(read(t, src)), listing(theirs)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("%s:\ngot  %q\nwant %q", file, got, want)
		}
	}
}
