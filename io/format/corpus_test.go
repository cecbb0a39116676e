package format_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/physarum/physarum/io/format"
	"github.com/physarum/physarum/io/table"
)

func corpusFile(t *testing.T, name string) *os.File {
	t.Helper()
	root := os.Getenv("PHYSARUM_CORPUS")
	if root == "" {
		t.Skip("PHYSARUM_CORPUS is not set")
	}
	f, err := os.Open(filepath.Join(root, name))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

// corpusRows returns the cells of the rows of expected.tsv that belong to the group.
func corpusRows(t *testing.T, group string) (rows [][]string) {
	content, err := os.ReadFile(corpusFile(t, "expected.tsv").Name())
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(content)) {
		if cells := strings.Split(strings.TrimSpace(line), "\t"); cells[0] == group {
			rows = append(rows, cells)
		}
	}
	if len(rows) == 0 {
		t.Fatalf("no rows of %s", group)
	}
	return rows
}

func TestCorpusSizes(t *testing.T) {
	for _, c := range []struct {
		name, nodesFile string
		nodes, edges    int
	}{
		{"laplacian/1138_bus.mtx", "", 1138, 1458},
		{"laplacian/MIT8.edgelist.gz", "", 6440, 251252},
		{"laplacian/ak2010.mtx.gz", "", 45292, 108549},
		{"laplacian/wiki-Vote.txt", "", 7115, 103689},
		{"mincost/netgen_8_14a.min.gz", "", 16384, 131072},
		{"mincost/circulation_100_0_10.min", "", 100, 990},
		{"roads/SiouxFalls_net.tntp", "roads/SiouxFalls_node.tntp", 24, 76},
		{"roads/ChicagoSketch_net.tntp", "roads/ChicagoSketch_node.tntp", 933, 2950},
		{"roads/berlin-center_net.tntp.gz", "roads/berlin-center_node.tntp.gz", 12981, 28376},
		{"tokyo/london.connections.csv", "tokyo/london.stations.csv", 302, 406},
	} {
		settings := &format.Settings{Circuit: true}
		if c.nodesFile != "" {
			settings.Nodes = corpusFile(t, c.nodesFile)
		}
		file, err := format.Read(corpusFile(t, c.name), settings)
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		net := file.Network
		if _, placed := net.Planar(); net.NumNodes() != c.nodes || net.NumEdges() != c.edges || placed != (c.nodesFile != "") {
			t.Errorf("%s: %d nodes, %d edges, placed %v", c.name, net.NumNodes(), net.NumEdges(), placed)
		}
	}
}

func TestCorpusFormatsByContentAlone(t *testing.T) {
	for group, want := range map[string]string{"dot": "dot", "mincost": "dimacs", "netlib-infeas": "mps", "micromouse": "maze"} {
		seen := map[string]bool{}
		for _, row := range corpusRows(t, group) {
			name := strings.Fields(row[1])[1]
			if seen[name] {
				continue
			}
			seen[name] = true
			if file, err := format.Read(corpusFile(t, name), nil); err != nil || file.Format != want {
				t.Errorf("%s: %+v, %v", name, file, err)
			}
		}
	}
}

func TestCorpusTripsAndPlaces(t *testing.T) {
	for name, want := range map[string]float64{"roads/SiouxFalls_trips.tntp": 360600, "roads/Anaheim_trips.tntp": 104694.4} {
		trips, notes, err := format.ReadTrips(corpusFile(t, name))
		total := 0.0
		for _, trip := range trips {
			total += trip.Amount
		}
		if err != nil || notes != nil || math.Abs(total-want) > 1e-6 {
			t.Errorf("%s: total %v, notes %q, %v", name, total, notes, err)
		}
	}
	for name, want := range map[string]int{"tokyo/tokyo36_cities.tsv": 36, "tokyo/london.stations.csv": 302} {
		if places, err := table.ReadPlaces(corpusFile(t, name)); err != nil || len(places.List) != want || !places.Geographic {
			t.Errorf("%s: %+v, %v", name, places, err)
		}
	}
}
