package design

import (
	"errors"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/graph"
)

// picture returns a mask of 100×100 pixels, transparent where it is not dark. It does not start at 0,0.
func picture(dark func(x, y int) bool) image.Image {
	img := image.NewNRGBA(image.Rect(-7, 20, 93, 120))
	for i := range 100 * 100 {
		if x, y := i%100, i/100; dark(x, y) {
			img.Set(x-7, y+20, color.NRGBA{B: 200, A: 255})
		}
	}
	return img
}

func corners() Problem {
	return Problem{Places: []Place{place("sw", 0, 0), place("se", 100, 0), place("nw", 0, 100)}}
}

func TestMaskIsNorthUpAndKeepsTubesOut(t *testing.T) {
	for name, c := range map[string]struct {
		extent   [2]graph.Point
		gap      int     // rows of pixels at the top of the wall
		from, to float64 // where tubes may cross x = 50
	}{
		"around the places": {gap: 20, from: 80, to: 110},
		"given extent":      {extent: [2]graph.Point{{X: -50, Y: -50}, {X: 150, Y: 150}}, gap: 10, from: 130, to: 160},
	} {
		p := corners()
		p.Mask, p.MaskExtent = picture(func(x, y int) bool { return (x == 49 || x == 50) && y >= c.gap }), c.extent
		r := grown(t, p, coarse())
		at, _ := r.Network.Planar()
		for _, l := range linksOf(r.Network) {
			if a, b := at[l.a], at[l.b]; (a.X < 50) != (b.X < 50) {
				if y := a.Y + (b.Y-a.Y)*(50-a.X)/(b.X-a.X); y < c.from || y > c.to {
					t.Errorf("%s: a tube crosses the wall at y = %v", name, y)
				}
			}
		}
	}
}

func TestAPlaceOnTheCoastIsReached(t *testing.T) {
	p := corners()
	p.Places = append(p.Places, place("port", 50, 50))
	p.Mask = picture(func(x, y int) bool { return x >= 49 && x < 70 && y > 30 && y < 70 })
	r := grown(t, p, coarse())
	for v := range r.Substrate.NumNodes() {
		if at, _ := r.Substrate.Position(v); v > 3 && at.X > 49 && at.X < 70 && at.Y > 30 && at.Y < 69 {
			t.Errorf("node %s is in the sea, at %v", r.Substrate.Name(v), at)
		}
	}
}

// town returns a square of two-way streets with a diagonal, a spur of length 0, a loop and an island.
func town() *graph.Network {
	net := graph.NewDirected()
	for _, p := range []Place{place("a", 0, 0), place("b", 10, 0), place("c", 10, 10), place("d", 0, 10), place("spur", 11, 11), place("island", -1, -1)} {
		net.SetPosition(net.AddNode(p.Name), p.At)
	}
	for _, street := range []string{"ab", "bc", "cd", "da"} {
		net.Connect(street[:1], street[1:], 10)
		net.Connect(street[1:], street[:1], 11)
	}
	net.EdgeAttrs().Set(net.Connect("c", "a", 14), "name", "Long Lane")
	net.Connect("spur", "c", 0)
	net.Connect("a", "a", 1)
	net.NodeAttrs().Set(1, "label", "Market")
	return net
}

func TestGrowsOnAGivenNetwork(t *testing.T) {
	for name, c := range map[string]struct {
		problem Problem
		nodes   []string
		length  float64
		change  func(*graph.Network)
	}{
		"by name":        {problem: Problem{Places: []Place{place("a", 10, 0), {Name: "spur", At: nowhere}}}, nodes: []string{"a", "spur"}, length: 14},
		"by label":       {problem: Problem{Places: []Place{{Name: "Market"}, {Name: "a"}}}, nodes: []string{"b", "a"}, length: 10},
		"by position":    {problem: Problem{Places: []Place{place("x", -1, -1), place("y", 9, 9), place("z", 1, 0)}}, nodes: []string{"a", "c", "a"}, length: 14},
		"by demand only": {problem: Problem{Demand: []Trip{{From: "c", To: "a", Amount: 3}}}, nodes: []string{"c", "a"}, length: 14},
		"past a zone": {problem: Problem{Places: []Place{{Name: "a"}, {Name: "c"}}}, nodes: []string{"a", "c"}, length: 14,
			change: func(net *graph.Network) { net.SetLength(0, 1); net.SetLength(2, 1); net.SetThrough(1, false) }},
		"past a closed road": {problem: Problem{Places: []Place{{Name: "a"}, {Name: "c"}}}, nodes: []string{"a", "c"}, length: 14,
			change: func(net *graph.Network) { net.SetLength(0, 1e30); net.SetLength(1, 1e30) }},
		"around a mask": {problem: Problem{Places: []Place{{Name: "a"}, {Name: "c"}}, Mask: picture(func(x, y int) bool { return x > 40 && x < 60 && y < 60 })},
			nodes: []string{"a", "c"}, length: 20},
	} {
		c.problem.On = town()
		if c.change != nil {
			c.change(c.problem.On)
		}
		r := grown(t, c.problem, nil)
		var nodes []string
		for _, v := range r.Places {
			nodes = append(nodes, r.Network.Name(v))
		}
		if !slices.Equal(nodes, c.nodes) || r.Length != c.length || r.TotalLength != 1 {
			t.Errorf("%s: length %v between %v, want %v between %v", name, r.Length, nodes, c.length, c.nodes)
		}
		if street, _ := r.Network.EdgeAttrs().Get(0, "name"); c.length == 14 && street != "Long Lane" {
			t.Errorf("%s: the first edge is named %q", name, street)
		}
		if !c.problem.On.Directed || c.problem.On.NumEdges() != 11 || !slices.Equal(c.problem.On.NodeAttrs().Keys(), []string{"label"}) {
			t.Errorf("%s: the given network was changed", name)
		}
	}
}

func TestANamesakeFarAwayIsNoted(t *testing.T) {
	for x, want := range map[float64]bool{0.1: false, 9: true} {
		r := grown(t, Problem{On: town(), Places: []Place{place("a", x, 0), {Name: "c", At: nowhere}}}, nil)
		if notes := strings.Join(r.Network.Origin.Notes, "\n"); strings.Contains(notes, `put there: 1, such as "a"`) != want {
			t.Errorf("a place %v from its node gave the notes %q", x, notes)
		}
	}
}

func TestWildLengthsAndWeights(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		wild := func(decades float64) float64 { return float64(random.IntN(4)) * math.Pow(10, decades*random.Float64()) }
		p := Problem{On: graph.NewUndirected()}
		p.On.Connect("0", "end", 1) // keeps two places apart
		p.Places = []Place{{Name: "end"}}
		for v := range 40 {
			name := strconv.Itoa(v)
			for range min(v, 2) {
				p.On.Connect(name, strconv.Itoa(random.IntN(v)), wild(12))
			}
			if v%5 == 0 {
				p.Places = append(p.Places, Place{Name: name, Weight: wild(9)})
			}
		}
		r := grown(t, p, &Settings{Gamma: []float64{0.5, 1.15, 1.8, 10}[seed%4], Current: []float64{1e-3, 0.2, 1e3}[seed%3]})
		if most := slices.Max(r.Traffic); most > 1.001 || r.TotalLength < 0.5 {
			t.Errorf("seed %d: an edge carries %v of all traffic; %+v", seed, most, r.Measures)
		}
	}
}

func TestBadInput(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	trip := func(to string, amount float64) []Trip { return []Trip{{From: "sw", To: to, Amount: amount, Line: 4}} }
	onTown := func(p *Problem, places ...Place) { p.On, p.Places = town(), append(places, Place{Name: "a"}) }
	for want, spoil := range map[string]func(*Problem){
		`p.csv: a network needs at least 2 places, and has 1`: func(p *Problem) { p.Places = p.Places[:1] },
		`the limit is 10000`:                         func(p *Problem) { p.Places = make([]Place, 10_001) },
		`p.csv:3: place "sw": an earlier place`:      func(p *Problem) { p.Places[1].Name = "sw" },
		`place number 2 has no name`:                 func(p *Problem) { p.Places[1].Name = "" },
		`p.csv:3: place "se": its position (NaN, 0)`: func(p *Problem) { p.Places[1].At.X = nan },
		`its position (100, +Inf)`:                   func(p *Problem) { p.Places[1].At.Y = inf },
		`its weight is -1`:                           func(p *Problem) { p.Places[1].Weight = -1 },
		`its weight is NaN`:                          func(p *Problem) { p.Places[1].Weight = nan },
		`place "nw": latitude 100`:                   func(p *Problem) { p.Geographic = true },
		`all places lie at (0, 0)`:                   func(p *Problem) { p.Places = []Place{{Name: "a"}, {Name: "b"}} },
		`d.csv:4: trip from "sw" to "NW": no place is named "NW"; did you mean "nw"`: func(p *Problem) { p.Demand = trip("NW", 1) },
		`its amount is +Inf`:             func(p *Problem) { p.Demand = trip("se", inf) },
		`has an amount above 0`:          func(p *Problem) { p.Demand = trip("se", 0) },
		`the mask has no pixels`:         func(p *Problem) { p.Mask = &image.Gray{} },
		`give the mask's extent`:         func(p *Problem) { p.Mask, p.Places = image.Black, p.Places[:2] },
		`is not a lower left`:            func(p *Problem) { p.Mask, p.MaskExtent[0].X = image.Black, 1 },
		`place "nw": it lies outside`:    func(p *Problem) { p.Mask, p.MaskExtent[1] = image.Black, graph.Point{X: 100, Y: 50} },
		`place "se": it lies on dark`:    func(p *Problem) { p.Mask = picture(func(x, _ int) bool { return x > 60 }) },
		`place "se": dark pixels cut`:    func(p *Problem) { p.Mask = picture(func(x, y int) bool { return x+y == 140 }) },
		`did you mean "spur"`:            func(p *Problem) { onTown(p, Place{Name: "spurr", At: nowhere}) },
		`the network has no route`:       func(p *Problem) { onTown(p, Place{Name: "island"}) },
		`use the same coordinates`:       func(p *Problem) { onTown(p, place("far", 5e5, 4e6)) },
		`all places lie at one spot`:     func(p *Problem) { onTown(p, place("x", 1, 1)) },
		`edge "a" -> "b": its length`:    func(p *Problem) { onTown(p, Place{Name: "b"}); p.On.SetLength(0, -1) },
		`node "z": it has no position`:   func(p *Problem) { onTown(p, Place{Name: "c"}); p.On.AddNode("z"); p.Mask = image.White },
		`d.csv:4: trip from "sw" to "a"`: func(p *Problem) { p.On, p.Places, p.Demand = town(), nil, trip("a", 1) },
		`no node is named "sw"`:          func(p *Problem) { p.On = graph.NewUndirected() },
	} {
		p := corners()
		p.PlacesFile, p.DemandFile, p.Places[1].Line = "p.csv", "d.csv", 3
		spoil(&p)
		if _, err := Grow(t.Context(), p, nil); !errors.As(err, new(*graph.InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for _, s := range []Settings{{Gamma: nan}, {Gamma: 11}, {Current: -1}, {Current: inf}, {Spacing: -1}, {Spacing: 1e-9}, {Steps: -1}, {Pairs: -1}} {
		if _, err := Grow(t.Context(), corners(), &s); !errors.As(err, new(*dynamics.SettingsError)) {
			t.Errorf("%+v gave %v", s, err)
		}
	}
}
