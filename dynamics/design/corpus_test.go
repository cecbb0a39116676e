package design_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/physarum/physarum/dynamics/design"
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/table"
	"github.com/physarum/physarum/io/tntp"
)

// corpus opens a file of public data, or skips the test.
func corpus(t testing.TB, name string) *os.File {
	t.Helper()
	folder := os.Getenv("PHYSARUM_CORPUS")
	if folder == "" {
		t.Skip("PHYSARUM_CORPUS is not set")
	}
	f, err := os.Open(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func tokyo(t testing.TB) design.Problem {
	t.Helper()
	cities, err := table.ReadPlaces(corpus(t, "tokyo/tokyo36_cities.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	return design.Problem{Places: cities.List, Geographic: cities.Geographic}
}

// joined grows a network, which must settle and join so many places.
func joined(t testing.TB, p design.Problem, s *design.Settings, places int) *design.Result {
	t.Helper()
	r, err := design.Grow(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	if parts, _ := r.Network.Components(); parts != 1 || len(r.Places) != places || !r.Settled {
		t.Fatalf("%d places in %d parts; settled: %v", len(r.Places), parts, r.Settled)
	}
	return r
}

func TestTokyo(t *testing.T) {
	p := tokyo(t)
	for seed := range uint64(5) {
		r := joined(t, p, &design.Settings{Seed: seed}, 36)
		if r.TotalLength < 1.4 || r.TotalLength > 1.85 || r.MeanDistance > 0.86 || r.FaultTolerance < 0.93 {
			t.Errorf("seed %d: %+v", seed, r.Measures)
		}
	}
}

// TestTokyoTrend checks the order of the four published networks.
func TestTokyoTrend(t *testing.T) {
	p := tokyo(t)
	run := func(gamma, current float64) design.Measures {
		return joined(t, p, &design.Settings{Gamma: gamma, Current: current}, 36).Measures
	}
	rich, strong, lean, tree := run(1.15, 0.2), run(1.8, 3), run(1.35, 0.2), run(1.8, 0.4)
	for _, c := range [][2]design.Measures{{rich, strong}, {strong, lean}, {lean, tree}} {
		if c[0].TotalLength <= c[1].TotalLength || c[0].MeanDistance >= c[1].MeanDistance {
			t.Errorf("%+v should be longer and more direct than %+v", c[0], c[1])
		}
	}
	if min(rich.FaultTolerance, strong.FaultTolerance) <= lean.FaultTolerance || lean.FaultTolerance < 0.7 ||
		tree.FaultTolerance > 0.05 || tree.TotalLength > 1.05 {
		t.Errorf("got %+v, %+v, %+v and %+v", rich, strong, lean, tree)
	}
}

func TestTripsGrowOnTheirRoads(t *testing.T) {
	for city, zones := range map[string]int{"SiouxFalls": 24, "Anaheim": 38} {
		roads, err := tntp.Read(corpus(t, "roads/"+city+"_net.tntp"))
		if err != nil {
			t.Fatal(err)
		}
		trips, _, err := tntp.ReadTrips(corpus(t, "roads/"+city+"_trips.tntp"))
		if err != nil {
			t.Fatal(err)
		}
		r := joined(t, design.Problem{On: roads, Demand: trips}, nil, zones)
		t.Logf("%s: %d of %d roads, %+v", city, r.Network.NumEdges(), r.Substrate.NumEdges(), r.Measures)
		if r.Network.NumEdges() >= r.Substrate.NumEdges() {
			t.Errorf("%s: no road withered", city)
		}
		isRoad := map[[2]string]bool{}
		for e := range roads.NumEdges() {
			from, to := roads.Ends(e)
			isRoad[[2]string{roads.Name(from), roads.Name(to)}] = true
		}
		for e := range r.Network.NumEdges() {
			if from, to := r.Network.Ends(e); !isRoad[[2]string{r.Network.Name(from), r.Network.Name(to)}] {
				t.Errorf("%s: no road leads from %s to %s", city, r.Network.Name(from), r.Network.Name(to))
			}
		}
	}
}

// benchmark grows a network for each seed from 0, and reports their mean measures.
func benchmark(b *testing.B, p design.Problem, s design.Settings) {
	var length, distance, tolerance, steps float64
	for ; b.Loop(); s.Seed++ {
		r := joined(b, p, &s, len(p.Places))
		length, distance, tolerance = length+r.TotalLength, distance+r.MeanDistance, tolerance+r.FaultTolerance
		steps += float64(r.Steps)
	}
	for unit, sum := range map[string]float64{"length": length, "distance": distance, "tolerance": tolerance, "steps": steps} {
		b.ReportMetric(sum/float64(b.N), unit)
	}
}

func BenchmarkTokyo(b *testing.B) {
	p := tokyo(b)
	for _, s := range []design.Settings{{Gamma: 1.15, Current: 0.2}, {Gamma: 1.35, Current: 0.2}, {Gamma: 1.8, Current: 3}, {Gamma: 1.8, Current: 0.4}} {
		b.Run(fmt.Sprint(s.Gamma, ",", s.Current), func(b *testing.B) { benchmark(b, p, s) })
	}
}

func Benchmark500Places(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	var p design.Problem
	for i := range 500 {
		p.Places = append(p.Places, design.Place{Name: strconv.Itoa(i), At: graph.Point{X: random.Float64(), Y: random.Float64()}})
	}
	benchmark(b, p, design.Settings{})
}
