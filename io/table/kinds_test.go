package table_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/internal/readtest"
	"github.com/physarum/physarum/io/source"
	"github.com/physarum/physarum/io/table"
)

// Each kind of table is read into a line of text.
type describer = func(io.Reader, ...source.Option) (string, error)

func path() *graph.Network {
	net := graph.NewUndirected()
	net.Connect("a", "b", 1)
	net.Connect("b", "Thun", 1)
	net.Question = graph.Question{From: []int{0}, To: []int{2}}
	return net
}

func nodes(r io.Reader, options ...source.Option) (string, error) {
	net := path()
	err := table.ReadNodes(r, net, options...)
	return fmt.Sprintf("%s | globe %v path %v", readtest.Nodes(net), net.Geographic, net.Question.IsPath()), err
}

func places(r io.Reader, options ...source.Option) (string, error) {
	p, err := table.ReadPlaces(r, options...)
	if err != nil {
		return "", err
	}
	described := fmt.Sprintf("globe %v", p.Geographic)
	for _, place := range p.List {
		described += fmt.Sprintf("; %s %v %v", place.Name, place.At, place.Weight)
	}
	return described, nil
}

func trips(r io.Reader, options ...source.Option) (described string, err error) {
	list, _, err := table.ReadTrips(r, options...)
	for _, trip := range list {
		described += fmt.Sprintf("%s>%s %v;", trip.From, trip.To, trip.Amount)
	}
	return described, err
}

func pairs(r io.Reader, options ...source.Option) (string, error) {
	list, err := table.ReadPairs(r, path(), options...)
	return fmt.Sprint(list), err
}

func matrix(r io.Reader, options ...source.Option) (string, error) {
	a, err := table.ReadMatrix(r, options...)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(a.RawMatrix().Rows, a.RawMatrix().Data), nil
}

func vector(r io.Reader, options ...source.Option) (string, error) {
	b, err := table.ReadVector(r, options...)
	return fmt.Sprint(b), err
}

var kinds = map[string]struct {
	read describer
	good map[string]string
	bad  []readtest.Bad
}{
	"nodes": {nodes, map[string]string{
		"id,x,y,supply\na,0,1,3\nb,,,\nThun,2,3,-3\n":     "a +3 @0,1; b; Thun -3 @2,3 | globe false path false",
		"ID;Name;Lat;Lon;Demand\n7;Thun;46,76;7,63;2\n":   "a; b; Thun -2 @7.63,46.76 | globe true path false",
		"Node \tX \tY \t;\na \t1.5 \t \t2.5 \t \t; \n":    "a @1.5,2.5; b; Thun | globe false path true",
		"a 1 2 ;\nb 3 4;\nnew 5 6\n":                      "a @1,2; b @3,4; Thun; new @5,6 | globe false path true",
		"name,pos,through\na,\"1,2\",true\nb,\"3,4\",0\n": "a @1,2; b @3,4 closed; Thun | globe false path true",
	}, []readtest.Bad{
		{"id,supply\na,1\nThnu,-1\n", 3, `did you mean "Thun"`},
		{"id,x,y\n1,0,0\n", 1, "no column names any node"},
		{"id,x,y\na,0,0\na,1,1\n", 3, "line 2 already"},
		{"id,lat,lon\na,139.7,35.6\n", 2, "swapped"},
		{"id,lat,longitdue\na,1,2\n", 1, `did you mean "longitdue"`},
		{"id,supply\na,lots\n", 2, `"lots"`},
		{"id,x,y\na,1,2\nb,3,4\nTotal,4,6\n", 4, "seems to be a sum"},
		{"a,1\nb,-1\n", 1, "needs a header"},
	}},
	"places": {places, map[string]string{
		"name,amount,x,y\nA,5,1,2\n": "globe false; A {1 2} 5",
		"# towns\nCity\tLatitude\tLongitude\tPopulation\tnote\nLa Paz\t-16,5\t-68,15\t755.732\t\n": "globe true; La Paz {-68.15 -16.5} 755732",
		"id,name,x,y\n1,Ham,0,0\n2,Ham,1,1\n":                                                      "globe false; 1 {0 0} 0; 2 {1 1} 0",
		"A 1 2\nB 3 4\n":                                                                           "globe false; A {1 2} 0; B {3 4} 0",
		"x,y\n1,2\n":                                                                               "globe false; 1 {1 2} 0",
		"name,lat_deg,lon_deg,Population 2020\nA,35°45′S,W 70.125,3\nB,-1.5°,\"2°30'36\"\"E\",4\n": "globe true; A {-70.125 -35.75} 3; B {2.51 -1.5} 4",
		"City,Latitude (°N),Longitude (°W)\nA,40,70\n":                                             "globe true; A {-70 40} 0",
		"name\nA\n": "globe false; A {NaN NaN} 0",
	}, []readtest.Bad{
		{"name,x,y\nA,1,2\nB,3,4\nTotal,4,6\n", 4, "seems to be a sum"},
		{"name,lat,lon\nA,35 E,70 N\n", 2, "not a finite number"},
		{"A,1,2,3\n", 1, "a header must say"},
		{"5,1,2\n9,3,4\n", 1, "a header must say"},
		{"name,x,y\nA,1,2\nA,3,4\n", 3, "line 2 already"},
		{"name,x,y,amount\nA,1,2,-3\n", 2, "negative"},
		{"name,x,y,amount\nA,1,2,3\nB,1,2,\n", 3, "missing"},
		{"name,x,y,supply,demand\nA,1,2,3,4\n", 1, "keep one"},
		{"Ort,Breite,Länge\nA,1,2\n", 1, "name them so"},
	}},
	"trips": {trips, map[string]string{
		"origin,destination,trips\na,b,2.5\nb,a,0\n": "a>b 2.5;",
		"a b 2\nb c 3\n":                      "a>b 2;b>c 3;",
		"from,to\na,b\n":                      "a>b 1;",
		"from,to,riders\na,b,4\n":             "a>b 4;",
		",origin,destination,flow\n0,a,b,4\n": "a>b 4;",
		",a,b\na,0,2\nb,3,\n":                 "a>b 2;b>a 3;",
		"Trips\nzone;1;2\n1;0;2,5\n2;3;0\n":   "1>2 2.5;2>1 3;",
	}, []readtest.Bad{
		{"from,to,trips\na,b,-1\n", 2, "negative"},
		{"from,to,cars,bikes\na,b,1,2\n", 1, `"trips"`},
		{"0,1,2,3\n1,0,2,3\n", 1, "needs a header"},
	}},
	"pairs": {pairs, map[string]string{
		"a b\nThun a\n":    "[[0 1] [2 0]]",
		"to,from\na,b\n":   "[[1 0]]",
		"Pairs\na;Thun;\n": "[[0 2]]",
	}, []readtest.Bad{{"a,b\na,Thnu\n", 2, `did you mean "Thun"`}, {"a\n", 1, "two names"}}},
	"matrix": {matrix, map[string]string{
		"1,2.5\n-3,4e1\n":                "2 [1 2.5 -3 40]",
		" 1  2.5\n-3   40\n":             "2 [1 2.5 -3 40]",
		"1;2,5\n-3;40\n":                 "2 [1 2.5 -3 40]",
		"1 2,5\n-3 40\n":                 "2 [1 2.5 -3 40]",
		"My matrix A\n1,2.5\n-3,40\n":    "2 [1 2.5 -3 40]",
		"0,1,2\n1.0,2.5,1e-05\n":         "1 [1 2.5 1e-05]",
		"0,1,2\n1,2.5,3\n":               "2 [0 1 2 1 2.5 3]",
		"p,q\n1,2.5\n-3,40\n":            "2 [1 2.5 -3 40]",
		",0,1\n0,1,2.5\n1,-3,40\n":       "2 [1 2.5 -3 40]",
		"row,p,q\nr1,1,2.5\nr2,-3,40\n":  "2 [1 2.5 -3 40]",
		"\"\",V1,V2\n1,1,2.5\n2,-3,40\n": "2 [1 2.5 -3 40]",
	}, []readtest.Bad{
		{"1,2,3\n4,5\n7,8,9\n", 2, "2 cells"},
		{"#DIV/0!,2\n3,4\n", 1, "not a finite number"},
		{"1,x,3\n4,5,6\n", 1, `"x"`},
		{"x,2,3\n4,5,6\n", 1, `"x"`},
		{"x,2\n4,5,6\n7,8,9\n", 1, "2 cells"},
		{"1,,3\n4,5,6\n", 1, "missing"},
		{"1 2\nnan 4\n", 2, "not a finite number"},
	}},
	"vector": {vector, map[string]string{
		"1.5\n-2\n":                 "[1.5 -2]",
		"1.5,\n-2,\n":               "[1.5 -2]",
		"1.5 -2":                    "[1.5 -2]",
		"b\n1,5\n-2\n":              "[1.5 -2]",
		"3,5\n-2,25\n":              "[3.5 -2.25]",
		"1,5":                       "[1 5]",
		"(3)\n4\n":                  "[-3 4]",
		"３\n4\n":                    "[3 4]",
		"name,value\nx,1.5\ny,-2\n": "[1.5 -2]",
	}, []readtest.Bad{{"n/a\n2\n", 1, "not a finite number"}, {"٣\n2\n", 1, "not a finite number"}, {"1O\n2\n", 1, "not a finite number"}, {"1 2\n3 4\n", 1, "one row or one column"}, {"0,5\n1,7\n", 1, "an index and a value"}}},
}

func TestKindsOfTables(t *testing.T) {
	for name, kind := range kinds {
		t.Run(name, func(t *testing.T) {
			for content, want := range kind.good {
				if got, err := kind.read(strings.NewReader(content)); got != want || err != nil {
					t.Errorf("%q: got %s, %v; want %s", content, got, err, want)
				}
			}
			readtest.Refuses(t, kind.read, kind.bad)
		})
	}
}

func fuzzKind(f *testing.F, name string) {
	var seeds []string
	for content := range kinds[name].good {
		seeds = append(seeds, content)
	}
	readtest.Fuzz(f, seeds, func(_ *testing.T, r io.Reader, limit source.Option) error {
		_, err := kinds[name].read(r, limit)
		return err
	})
}

func FuzzNodes(f *testing.F)  { fuzzKind(f, "nodes") }
func FuzzPlaces(f *testing.F) { fuzzKind(f, "places") }
func FuzzTrips(f *testing.F)  { fuzzKind(f, "trips") }
func FuzzPairs(f *testing.F)  { fuzzKind(f, "pairs") }
func FuzzMatrix(f *testing.F) { fuzzKind(f, "matrix") }
func FuzzVector(f *testing.F) { fuzzKind(f, "vector") }
