package graph_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/graph"
)

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// refused checks for an *InputError whose message holds want.
func refused(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := err.(*graph.InputError); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %s", err, want)
	}
}

// sketch builds a network from lines such as "a supply=2" and "a>b length=3".
// A line that starts with "@" holds the network's own attributes, and "~" is a space.
func sketch(lines ...string) *graph.Network {
	net := &graph.Network{Origin: graph.Origin{File: "f"}}
	for line, text := range lines {
		fields := strings.Split(text, " ")
		attrs, i := net.GraphAttrs(), 0
		if from, to, ok := strings.Cut(fields[0], ">"); ok {
			attrs, i = net.EdgeAttrs(), net.Connect(from, to, 1)
			net.SetEdgeLine(i, line+1)
		} else if from != "@" {
			attrs, i = net.NodeAttrs(), net.AddNode(from)
			net.SetNodeLine(i, line+1)
		}
		for _, field := range fields[1:] {
			key, value, _ := strings.Cut(field, "=")
			attrs.Set(i, key, strings.ReplaceAll(value, "~", " "))
		}
	}
	return net
}

func TestIncidence(t *testing.T) {
	net := sketch("a>b", "b>b", "c>a", "a>b", "d")
	want := mat.NewDense(4, 4, []float64{1, 0, -1, 1, -1, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0})
	a := net.Incidence()
	net.Connect("d", "e", 1)
	if !mat.Equal(a, want) {
		t.Errorf("got\n%v", mat.Formatted(a))
	}
	count, of := net.Components()
	equal(t, "components", append(of, count), []int{0, 0, 0, 1, 1, 2})
}

func TestCloneSharesNothing(t *testing.T) {
	build := func() *graph.Network {
		net := sketch("@ k=v", "s supply=1 pos=1,2 through=no", "s>t length=2 capacity=3", "t>u")
		net.Question = graph.Question{From: []int{0}, To: []int{1}}
		if err := net.Interpret(""); err != nil {
			t.Fatal(err)
		}
		return net
	}
	net := build()
	c := net.Clone()
	equal(t, "clone", c, net)
	c.Connect("x", "s", 1)
	c.SetLength(0, 9)
	c.SetSupply(0, 9)
	c.SetLimits(0, 1, 9)
	c.SetPosition(0, graph.Point{})
	c.SetThrough(0, true)
	c.Question.From[0], c.Question.To[0], c.Origin.Notes[0] = 2, 2, ""
	c.GraphAttrs().Set(0, "k", "w")
	c.NodeAttrs().Set(0, "supply", "9")
	c.EdgeAttrs().Set(0, "length", "9")
	equal(t, "original", net, build())
}

func TestFilterKeepsWhatBelongsToAnEdge(t *testing.T) {
	net := sketch("a>b length=1", "b>c length=2 capacity=5")
	equal(t, "error", net.Interpret(""), nil)
	kept := net.Filter(func(e int) bool { return e == 1 })
	_, capacity := kept.Limits(0)
	value, _ := kept.EdgeAttrs().Get(0, "length")
	equal(t, "edge", []any{kept.NumNodes(), kept.Lengths(), capacity, value}, []any{3, []float64{2}, 5.0, "2"})
	refused(t, kept.EdgeError(0, "bad"), `f:2: edge "b" -- "c": bad`)
}

func TestSimple(t *testing.T) {
	net := sketch("a>b length=3", "b>a length=2", "a>b length=2.5", "b>c length=7")
	equal(t, "error", net.Interpret(""), nil)
	equal(t, "undirected", net.Simple().Lengths(), []float64{2, 7})
	net.Directed = true
	equal(t, "directed", net.Simple().Lengths(), []float64{2, 2.5, 7})
}

func TestAttributes(t *testing.T) {
	var a graph.Attributes
	a.Set(5, "x", "1")
	a.Put(5, graph.Attr{Key: "y", Value: "<b>", HTML: true})
	a.Set(2, "y", "other")
	a.Put(5, graph.Attr{Key: "x", Value: "2", HTML: true})
	equal(t, "all", slices.Collect(a.All(5)), []graph.Attr{{Key: "x", Value: "2", HTML: true}, {Key: "y", Value: "<b>", HTML: true}})
	equal(t, "keys", a.Keys(), []string{"x", "y"})
	for _, item := range []int{0, 2, 99} {
		if _, ok := a.Get(item, "x"); ok {
			t.Errorf("item %d has x", item)
		}
	}
}

func TestFind(t *testing.T) {
	net := sketch("1 label=Troy", "2 label=1", "3 label=twin", "4 label=twin")
	for name, want := range map[string]int{"Troy": 0, "1": 0, "4": 3} {
		v, err := net.Find(name)
		equal(t, name, []any{v, err}, []any{want, nil})
	}
	_, err := net.Find("troy")
	refused(t, err, `did you mean "Troy"?`)
	_, err = net.Find("twin")
	refused(t, err, `2 nodes have the label "twin"`)
}

func TestInputErrorOmitsWhatIsUnknown(t *testing.T) {
	for want, err := range map[string]graph.InputError{
		"x": {}, "f: x": {File: "f"}, "line 3: x": {Line: 3}, "f:3:4: x": {File: "f", Line: 3, Column: 4},
	} {
		err.Cause = "x"
		equal(t, "message", err.Error(), want)
	}
}

func TestPosed(t *testing.T) {
	for line, want := range map[string]bool{
		"a>b": false, "a>b capacity=1": false, "a supply=0": false, "s>t": true, "a demand=1": true, "a>b length=-1": true, "a>b lower=1": true,
	} {
		net := sketch(line)
		equal(t, line, []any{net.Interpret(""), net.Posed()}, []any{nil, want})
	}
}

func TestWithered(t *testing.T) {
	o := graph.Overlay{Thickness: []float64{1, 1e-9, 1e-9, 1e-9, 0.5}, Flow: []float64{-1, 1e-9, 0, 0, 0}, Path: []int{2}}
	equal(t, "running", o.Withered(), []bool{false, true, false, true, false})
	o.Final = true
	equal(t, "final", o.Withered(), []bool{false, false, false, true, false})
	equal(t, "bare", graph.Overlay{}.Withered(), nil)
}

func TestProjectionAcrossTheDateLine(t *testing.T) {
	places := []graph.Point{{X: 179.5, Y: -17}, {X: -179.5, Y: -16.5}}
	projection := graph.NewProjection(places)
	a, b := projection.Forward(places[0]), projection.Forward(places[1])
	if flat, round := graph.Distance(a, b, false), graph.Distance(places[0], places[1], true); math.Abs(flat-round) > 0.01 {
		t.Errorf("%v km on the plane, %v on the globe", flat, round)
	}
	if back := projection.Inverse(b); graph.Distance(back, places[1], false) > 1e-9 {
		t.Errorf("came back to %v", back)
	}
	if quarter := graph.Distance(graph.Point{}, graph.Point{Y: 90}, true); math.Abs(quarter-10007.6) > 0.1 {
		t.Errorf("the pole is %v km from the equator", quarter)
	}
}

func TestPlanarMarksMissingPositions(t *testing.T) {
	net := sketch("a>b")
	net.SetPosition(0, graph.Point{})
	if points, complete := net.Planar(); complete || points[0] != (graph.Point{}) || !math.IsNaN(points[1].X) {
		t.Errorf("got %v, %v", points, complete)
	}
}
