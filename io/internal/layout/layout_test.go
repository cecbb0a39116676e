package layout

import (
	"context"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/physarum/physarum/graph"
)

// network returns n nodes without positions, in which node v is joined to those that links gives.
func network(n int, links func(v int) []int) *graph.Network {
	net := graph.NewUndirected()
	for v := range n {
		net.AddNode(strconv.Itoa(v))
	}
	for v := range n {
		for _, w := range links(v) {
			if w >= 0 && w < n {
				net.AddEdge(v, w, 1)
			}
		}
	}
	return net
}

func grid(side int) *graph.Network {
	return network(side*side, func(v int) []int {
		if v%side == side-1 {
			return []int{v + side}
		}
		return []int{v + 1, v + side}
	})
}

func positions(t *testing.T, net *graph.Network) []graph.Point {
	t.Helper()
	points, err := Positions(t.Context(), net)
	if err != nil || len(points) != net.NumNodes() {
		t.Fatalf("%d points for %d nodes, error %v", len(points), net.NumNodes(), err)
	}
	for v, p := range points {
		if !placed(p) {
			t.Fatalf("node %d is at %v", v, p)
		}
	}
	return points
}

func closest(points []graph.Point) float64 {
	least := math.Inf(1)
	for v, p := range points {
		for _, q := range points[:v] {
			least = min(least, graph.Distance(p, q, false))
		}
	}
	return least
}

func TestSmallGraphsHaveRoomForNames(t *testing.T) {
	graphs := map[string]*graph.Network{
		"empty":     network(0, nil),
		"one loop":  network(1, func(int) []int { return []int{0} }),
		"no edges":  network(9, func(int) []int { return nil }),
		"path":      network(12, func(v int) []int { return []int{v + 1} }),
		"star":      network(15, func(int) []int { return []int{0} }),
		"tree":      network(40, func(v int) []int { return []int{(v - 1) / 3} }),
		"clique":    network(6, func(int) []int { return []int{0, 1, 2, 3, 4, 5} }),
		"triangles": network(30, func(v int) []int { return []int{v/3*3 + (v+1)%3} }),
		"grid":      grid(7),
	}
	for layout, path := range map[string]string{"installed": os.Getenv("PATH"), "built in": ""} {
		t.Setenv("PATH", path)
		for name, net := range graphs {
			points := positions(t, net)
			if gap := closest(points); gap < 0.4 {
				t.Errorf("%s, %s: two nodes are %.2f apart", layout, name, gap)
			}
			if !slices.Equal(points, positions(t, net)) {
				t.Errorf("%s, %s: a second layout differs", layout, name)
			}
		}
	}
}

func TestLargeGridUnfolds(t *testing.T) {
	t.Setenv("PATH", "")
	const side = 70
	points := positions(t, grid(side))
	clockwise := 0
	for v := range points[:side*(side-1)] {
		a, b, c := points[v], points[v+1], points[v+side]
		if v%side < side-1 && (b.X-a.X)*(c.Y-a.Y) < (b.Y-a.Y)*(c.X-a.X) {
			clockwise++
		}
	}
	if squares := (side - 1) * (side - 1); min(clockwise, squares-clockwise) > squares/100 {
		t.Errorf("%d of %d squares turn clockwise: the grid is folded", clockwise, squares)
	}
}

func TestGivenPositionsStayAndMissingOnesJoinThem(t *testing.T) {
	net := network(8, func(v int) []int { return [][]int{{1}, {2}, {3}, {4}, {5}, nil, {7}, nil}[v] })
	given := map[int]graph.Point{0: {}, 2: {X: 20}, 3: {X: 30, Y: 5}, 4: {X: 40}}
	for v, p := range given {
		net.SetPosition(v, p)
	}
	net.SetPosition(5, graph.Point{X: math.Inf(1)})
	points := positions(t, net)
	for v, p := range given {
		if points[v] != p {
			t.Errorf("node %d moved from %v to %v", v, p, points[v])
		}
	}
	if !Given(net) || graph.Distance(points[1], graph.Point{X: 10}, false) > 3 || closest(points) < 1 {
		t.Errorf("points %v: want node 1 between its neighbours, and all apart", points)
	}
}

func TestCoincidentPositionsAreReplaced(t *testing.T) {
	net := grid(3)
	for v := range net.NumNodes() {
		net.SetPosition(v, graph.Point{X: 4, Y: 4})
	}
	if Given(net) || closest(positions(t, net)) < 0.5 {
		t.Error("the nodes stayed at one point")
	}
}

func TestSfdpIsUsedWhereInstalled(t *testing.T) {
	if _, err := exec.LookPath("sfdp"); err != nil {
		t.Skip("no sfdp")
	}
	if points := sfdp(t.Context(), newAdjacency(grid(5))); len(points) != 25 {
		t.Errorf("sfdp gave %d points, want 25", len(points))
	}
}

func TestSfdpSeesNoNamesAndMayFail(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	folder := t.TempDir()
	script := "#!/bin/sh\n/bin/cat >\"$0.input\"\necho node 0 nan 1\n"
	if err := os.WriteFile(filepath.Join(folder, "sfdp"), []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	net := graph.NewUndirected()
	net.Connect("private", "words", 1)
	if closest(positions(t, net)) < 0.5 {
		t.Error("the built-in layout did not take over")
	}
	input, err := os.ReadFile(filepath.Join(folder, "sfdp.input"))
	if err != nil || !strings.Contains(string(input), "0 -- 1") || strings.Contains(string(input), "private") {
		t.Errorf("sfdp was given %q, error %v", input, err)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Positions(ctx, grid(30)); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func BenchmarkBuiltIn100k(b *testing.B) {
	net := grid(317)
	for b.Loop() {
		if _, err := Positions(b.Context(), net); err != nil {
			b.Fatal(err)
		}
	}
}

func TestTransportHasTwoColumnsWithCheapRoutesLevel(t *testing.T) {
	const n = 8
	net := graph.NewDirected()
	for v := range 2 * n {
		net.SetSupply(net.AddNode(strconv.Itoa(v)), float64(1-v/n*2))
	}
	place := func(v int) float64 { return float64(v * (3 + v/n*2) % n) } // along a road, out of order
	for from := range n {
		for to := n; to < 2*n; to++ {
			net.AddEdge(from, to, math.Abs(place(from)-place(to)))
		}
	}
	points := positions(t, net)
	for e := range net.NumEdges() {
		from, to := net.Ends(e)
		a, b := points[from], points[to]
		if a.X != points[0].X || b.X != points[n].X || a.X >= b.X {
			t.Fatalf("edge %d runs from %v to %v", e, a, b)
		}
		if net.Length(e) == 0 && math.Abs(a.Y-b.Y) > 1 {
			t.Errorf("the free route %d runs from %v to %v", e, a, b)
		}
	}
	if closest(points) < 0.99 {
		t.Errorf("two nodes are %v apart", closest(points))
	}
}
