package design

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/graph"
)

// TestStepsFollowTheModel repeats the steps with a dense solve for each pair.
func TestStepsFollowTheModel(t *testing.T) {
	const gamma, current = 1.4, 2.0
	p := scattered(4, 1)
	for i := range p.Places {
		p.Places[i].Weight = float64(i + 1)
	}
	const allPairs = 1*2 + 1*3 + 1*4 + 2*3 + 2*4 + 3*4
	m, err := NewMold(t.Context(), p, &Settings{Gamma: gamma, Current: current, Spacing: 30})
	if err != nil {
		t.Fatal(err)
	}
	f := func(q float64) float64 { return math.Pow(q, gamma) / (1 + math.Pow(q, gamma)) }
	net, x := m.Network(), m.Overlay().Thickness
	a := mat.DenseCopyOf(net.Incidence())
	for step := range 4 {
		w := make([]float64, len(x))
		for e := range x {
			w[e] = x[e] / net.Length(e)
			x[e] *= 1 - stepSize
		}
		var currents, laplacian mat.Dense
		currents.Mul(mat.NewDiagDense(len(w), w), a.T())
		laplacian.Mul(a, &currents)
		laplacian.Set(0, 0, laplacian.At(0, 0)+1)
		for i := range p.Places {
			for j := range i {
				var potential, q mat.VecDense
				b := mat.NewVecDense(net.NumNodes(), nil)
				b.SetVec(i, current)
				b.SetVec(j, -current)
				if err := potential.SolveVec(&laplacian, b); err != nil {
					t.Fatal(err)
				}
				q.MulVec(&currents, &potential)
				for e := range x {
					x[e] += stepSize * float64((i+1)*(j+1)) / allPairs * f(math.Abs(q.AtVec(e))) / f(current)
				}
			}
		}
		if err := m.Step(t.Context()); err != nil {
			t.Fatal(err)
		}
		for e, got := range m.Overlay().Thickness {
			if !near(got, x[e], 1e-3) {
				t.Fatalf("step %d: edge %d has thickness %v, want %v", step+1, e, got, x[e])
			}
		}
	}
}

func TestResponseIsNearTheCurve(t *testing.T) {
	for _, gamma := range []float64{0.1, 1, 1.15, 1.8, 10} {
		for _, current := range []float64{1e-3, 0.2, 3, 1e3} {
			r := newResponse(gamma, current)
			f := func(q float64) float64 { return math.Pow(current*q, gamma) / (1 + math.Pow(current*q, gamma)) }
			for q := 1.0; q > 1e-15; q *= 0.93 {
				if got, want := r.at(q), f(q)/f(1); !near(got, want, max(gamma*gamma, 1)/7000) {
					t.Fatalf("γ %v, I₀ %v: response to %v is %v, want %v", gamma, current, q, got, want)
				}
			}
			if got := r.at(0); got != 0 {
				t.Errorf("γ %v, I₀ %v: response to 0 is %v", gamma, current, got)
			}
		}
	}
}

func TestMeasuresAgreeWithGonum(t *testing.T) {
	r := grown(t, scattered(12, 2), coarse())
	mean := func(routes *simple.WeightedUndirectedGraph) (sum float64) {
		all := path.DijkstraAllPaths(routes)
		for i := range int64(12) {
			for j := range i {
				sum += all.Weight(i, j)
			}
		}
		return sum / 66
	}
	tree := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	treeLength := path.Kruskal(tree, routesBetween(r.Substrate, r.OnSubstrate.Food))
	var length, safe float64
	for e, l := range r.Network.Lengths() {
		length += l
		if parts, _ := r.Network.Filter(func(f int) bool { return f != e }).Components(); parts == 1 {
			safe += l
		}
	}
	want := Measures{length / treeLength, mean(routesBetween(r.Network, r.Places)) / mean(tree), safe / length}
	if !near(r.TotalLength, want.TotalLength, 1e-12) || !near(r.MeanDistance, want.MeanDistance, 1e-12) ||
		!near(r.FaultTolerance, want.FaultTolerance, 1e-12) || safe == 0 || safe == length {
		t.Errorf("measures are %+v, want %+v with both cycles and bridges", r.Measures, want)
	}
}

func TestTheSeedDecidesAndThreadsDoNot(t *testing.T) {
	run := func(seed uint64, threads int) graph.Overlay {
		return grown(t, scattered(40, 3), &Settings{Spacing: 4, Pairs: 400, Seed: seed, Threads: threads}).OnSubstrate
	}
	first := run(1, 1)
	if !reflect.DeepEqual(first, run(1, 3)) {
		t.Error("the threads changed the network")
	}
	if reflect.DeepEqual(first, run(2, 1)) {
		t.Error("the seed changed nothing")
	}
}

// TestTheMoldJoinsAllPlaces holds the living tubes themselves to account, before Result can mend anything.
func TestTheMoldJoinsAllPlaces(t *testing.T) {
	weighted := func(weight func(i int) float64) Problem {
		p := scattered(10, 4)
		for i := range p.Places {
			p.Places[i].Weight = weight(i)
		}
		return p
	}
	islands := scattered(10, 4)
	islands.Demand = []Trip{{From: "p0", To: "p1", Amount: 1e300}, {From: "p2", To: "p3", Amount: 1e-300}, {From: "p4", To: "p4", Amount: 5}}
	for name, p := range map[string]Problem{
		"600 decades":    weighted(func(i int) float64 { return math.Pow(10, float64(66*i-300)) }),
		"one weight":     weighted(func(i int) float64 { return float64(i / 9) }),
		"islands":        islands,
		"two places":     {Places: []Place{place("a", 0, 0), place("b", 100, 70)}},
		"on a line":      {Places: []Place{place("a", 0, 5), place("b", 40, 5), place("c", 100, 5)}},
		"at one spot":    {Places: []Place{place("a", 0, 0), place("b", 0, 0), place("c", 1e-9, 0), place("d", 90, 90)}},
		"named as nodes": {Places: []Place{place("m3", 0, 0), place("m3_", 50, 0), place("m4", 0, 50)}},
	} {
		for _, gamma := range []float64{1.15, 10} {
			s := coarse()
			var last *Mold
			s.Gamma, s.Observer = gamma, func(m *Mold) error { last = m; return nil }
			r := grown(t, p, s)
			living := substrate{net: r.Substrate.Filter(func(e int) bool { return last.loads[e].peak >= livingPeak }), food: last.sub.food}
			if i, _, stranded := living.stranded(); stranded || !r.Settled || r.TotalLength > 2 {
				t.Errorf("%s, γ %v: place %d stranded: %v; settled: %v; %+v", name, gamma, i, stranded, r.Settled, r.Measures)
			}
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	want := grown(t, scattered(8, 5), coarse())
	for _, unit := range []float64{0x1p-200, 0x1p200} {
		p, s := scattered(8, 5), coarse()
		s.Spacing *= unit
		for i, q := range p.Places {
			p.Places[i].At, p.Places[i].Weight = graph.Point{X: q.At.X * unit, Y: q.At.Y * unit}, unit
		}
		if got := grown(t, p, s); got.Measures != want.Measures || got.Length != want.Length*unit {
			t.Errorf("in units of %v: %+v, want %+v", unit, got.Measures, want.Measures)
		}
	}
}

func TestAcrossTheDateLine(t *testing.T) {
	for _, east := range []float64{-179, 181} {
		r := grown(t, Problem{Geographic: true, Places: []Place{place("west", 179, 60), place("east", east, 60)}}, nil)
		if straight := 111.2; r.Length < straight-1 || r.Length > 1.15*straight {
			t.Errorf("the route is %v km long", r.Length)
		}
		for v := range r.Network.NumNodes() {
			if at, _ := r.Network.Position(v); math.Abs(at.X) < 178.9 || at.X > max(east+0.1, 180) || at.X < min(east, 0)-1 || math.Abs(at.Y-60) > 0.1 {
				t.Fatalf("node %s is at %v", r.Network.Name(v), at)
			}
		}
	}
}

func TestStoppingKeepsTheNetworkSoFar(t *testing.T) {
	for _, steps := range []int{1, 12} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		s := coarse()
		s.Observer = func(m *Mold) error {
			if m.Steps() == steps {
				cancel()
			}
			return nil
		}
		r, err := Grow(ctx, scattered(8, 6), s)
		if !errors.Is(err, context.Canceled) || r.Steps != steps || r.Settled {
			t.Fatalf("got %v after %d steps", err, r.Steps)
		}
		checkResult(t, r)
	}
	enough := errors.New("enough")
	r, err := Grow(t.Context(), scattered(8, 6), &Settings{Spacing: 6, Observer: func(*Mold) error { return enough }})
	if err != enough || r.Steps != 1 {
		t.Errorf("the observer's error gave %v after %d steps", err, r.Steps)
	}
}

func TestAFailedStepChangesNothing(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	m, err := NewMold(t.Context(), scattered(8, 6), coarse())
	if err != nil {
		t.Fatal(err)
	}
	for !m.Done() {
		if _, err := m.Result(ended); err == nil || m.Step(ended) == nil {
			t.Fatal("an ended context gave no error")
		}
		if err := m.Step(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	got, err := m.Result(t.Context())
	if want := grown(t, scattered(8, 6), coarse()); err != nil || !slices.Equal(got.Thickness, want.Thickness) {
		t.Errorf("stepping gave %+v, %v; Grow gave %+v", got.Measures, err, want.Measures)
	}
}

func TestSweep(t *testing.T) {
	p := scattered(14, 7)
	all, err := Sweep(t.Context(), p, []float64{1.15, 1.8}, []float64{0.4, 3}, coarse())
	if err != nil {
		t.Fatal(err)
	}
	if all.SpanningTree != (Measures{1, 1, 0}) || all.Delaunay.FaultTolerance != 1 || len(all.Runs) != 4 {
		t.Fatalf("got %+v", all)
	}
	for _, c := range [][2]int{{0, 1}, {2, 3}, {2, 0}, {3, 1}} { // more current or less γ
		if lean, rich := all.Runs[c[0]], all.Runs[c[1]]; lean.TotalLength >= rich.TotalLength || lean.FaultTolerance > rich.FaultTolerance {
			t.Errorf("run %d gave %+v, and run %d %+v", c[0], lean.Measures, c[1], rich.Measures)
		}
	}
	if alone := grown(t, p, &Settings{Spacing: 6, Gamma: 1.8, Current: 0.4}); all.Runs[2].Measures != alone.Measures {
		t.Errorf("the third run gave %+v, but alone %+v", all.Runs[2].Measures, alone.Measures)
	}
	if _, err := Sweep(t.Context(), p, []float64{1.2, 0}, nil, nil); !errors.As(err, new(*dynamics.SettingsError)) {
		t.Errorf("γ = 0 gave %v", err)
	}
}
