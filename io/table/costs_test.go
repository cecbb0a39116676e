package table_test

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/physarum/physarum/io/internal/readtest"
	"github.com/physarum/physarum/io/source"
	"github.com/physarum/physarum/io/table"
)

func readCosts(r io.Reader, options ...source.Option) (string, error) {
	costs, notes, err := table.ReadCosts(r, []string{"North", "South"}, []string{"Ash", "Bay", "Cove"}, options...)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(costs.RawMatrix().Data, notes), nil
}

var costTables = map[string]string{
	",Cove,Ash,Bay\nSouth,4,9,3.5\nNorth,,2,-6\n":                                   "",
	"plant;ASH;Bay;Cove\nnorth;2;-6;\nSouth;9;3,5;4\n":                              "",
	"Ash Bay Cove\nNorth 2 -6 inf\nSouth 9 3.5 4\n":                                 "",
	"Freight rates\n\n,Ash,Bay,Cove\nNorth,2,-6,-\nSouth,9,3.5,4\n":                 `such as "-" on line 4 forbid`,
	",Ash,Bay,Cove,supply\nNorth,2,-6,,20\nSouth,9,3.5,4,30\ndemand,10,25,15":       `"supply" of the matrix names no sink`,
	",North,South\nAsh,2,9\nBay,-6,3.5\nCove,,4\n":                                  "sources along its top",
	"Ash,North,2\nBay,North,-6\nAsh,South,9\nBay,South,3.5\nCove,South,4":           "not listed (1) are forbidden",
	"a,b,rate\nNorth,Ash,2\nNorth,Bay,-6\nSouth,Ash,9\nSouth,Bay,3.5\nSouth,Cove,4": "not listed (1) are forbidden",
}

func TestReadCosts(t *testing.T) {
	for content, note := range costTables {
		got, err := readCosts(strings.NewReader(content))
		if err != nil || !strings.HasPrefix(got, "[2 -6 +Inf 9 3.5 4]") || !strings.Contains(got, note) || note == "" && !strings.HasSuffix(got, "[]") {
			t.Errorf("%q: got %s, %v", content, got, err)
		}
	}
	for _, content := range []string{",1,2\n1,2,1\n2,5,2\n", "1,2\n1,2,1\n2,5,2\n", "from,to,cost\n1,1,2\n1,2,1\n2,1,5\n2,2,2\n", "to,from,cost\n1,1,2\n2,1,1\n1,2,5\n2,2,2\n"} {
		costs, _, err := table.ReadCosts(strings.NewReader(content), []string{"1", "2"}, []string{"1", "2"})
		if err != nil || !slices.Equal(costs.RawMatrix().Data, []float64{2, 1, 5, 2}) {
			t.Errorf("%q: got %v, %v", content, costs, err)
		}
	}
	readtest.Refuses(t, readCosts, []readtest.Bad{
		{Content: ",Ash,Bay,Cave\nNorth,1,2,3\nSouth,4,5,6\n", Line: 1, Cause: `sink "Cove" has no column in the matrix; did you mean "Cave"`},
		{Content: ",Ash,Bay,Cove\nNorth,1,2,3\n", Line: 1, Cause: `source "South" has no row`},
		{Content: ",Ash,Bay,Cove\nNorth,1,2,3\nSouth,4,5,6\nNorth,1,2,3\n", Line: 4, Cause: "two rows"},
		{Content: ",Ash,Bay,Cove\nNorth,1,2\nSouth,4,5,6\n", Line: 2, Cause: "the row has 3 cells"},
		{Content: ",Ash,Bay,Cove\nNorth,1,2,3,5\nSouth,4,5,6\n", Line: 2, Cause: "the row has 5 cells"},
		{Content: ",Ash,Bay,Cove\nNorth,1,M,3\nSouth,4,5,6\n", Line: 2, Cause: `"M" under "Bay"`},
		{Content: "1,2,3\n4,5,6\n", Line: 1, Cause: "needs the names"},
		{Content: "from,to,cost\nNorth,Ash,1\nNorth,Ash,2\n", Line: 3, Cause: "on line 2 already"},
		{Content: "from,to,cost\nEast,Ash,1\n", Line: 2, Cause: `no source "East"`},
	})
}

func TestAListOfRoutesMayHaveMoreColumns(t *testing.T) {
	const rows = "\nNorth,Ash,van,70,2\nNorth,Bay,van,10,-6\nSouth,Ash,rail,30,9\nSouth,Bay,van,20,3.5\nSouth,Cove,van,5,4\n"
	for header, asked := range map[string]string{"from,to,mode,km,Cost (EUR)": "", "plant,town,mode,cost,rate": "rate", "a,b,mode,km,Unit_Cost": "unit cost"} {
		got, err := readCosts(strings.NewReader(header+rows), source.Length(asked))
		if err != nil || !strings.HasPrefix(got, "[2 -6 +Inf 9 3.5 4]") || !strings.Contains(got, `no use is made of "mode", "`) {
			t.Errorf("%s: got %s, %v", header, got, err)
		}
	}
	for _, c := range []struct {
		content, asked string
		line           int
		cause          string
	}{
		{"from,to,mode,km,rate" + rows, "", 1, `"mode", "km", "rate"; --length NAME decides`},
		{"from,to,mode,cost (EUR),cost (USD)" + rows, "", 1, "--length NAME decides"},
		{"from,to,mode,km,rate" + rows, "rat", 1, `did you mean "rate"`},
		{"from,to,mode,km,rate" + rows, "to", 1, "names places"},
		{"from,to,mode,km,rate" + rows, "mode", 2, `"van" under "mode"`},
		{"from,to,mode,cost,cost" + rows, "cost", 1, "two columns"},
		{rows[1:], "", 1, "needs a header"},
		{",Ash,Bay,Cove\nNorth,1,2,3\nSouth,4,5,6\n", "Ash", 1, "this is a matrix"},
	} {
		_, err := readCosts(strings.NewReader(c.content), source.Length(c.asked))
		readtest.Fault(t, c.content, err, c.line, c.cause)
	}
}

func TestNumberedPlacesDoNotMakeAMatrixAList(t *testing.T) {
	for _, content := range []string{"Rates,in euros\n,1,2,3\n1,3,5,7\n2,1,4,6\n", "from,to,km,cost\n1,1,0,3\n1,2,0,5\n1,3,0,7\n2,1,0,1\n2,2,0,4\n2,3,0,6\n"} {
		costs, _, err := table.ReadCosts(strings.NewReader(content), []string{"1", "2"}, []string{"1", "2", "3"})
		if err != nil || !slices.Equal(costs.RawMatrix().Data, []float64{3, 5, 7, 1, 4, 6}) {
			t.Errorf("%q: got %v, %v", content, costs, err)
		}
	}
}

func TestBarsInNamesAreNoDelimiter(t *testing.T) {
	for _, mark := range []string{";", ","} {
		content := strings.ReplaceAll("Werk;Lager;Satz\nA||1;B||1;7\nA||1;B||2;5\n", ";", mark)
		costs, _, err := table.ReadCosts(strings.NewReader(content), []string{"A||1"}, []string{"B||1", "B||2"})
		if err != nil || !slices.Equal(costs.RawMatrix().Data, []float64{7, 5}) {
			t.Errorf("%q: got %v, %v", content, costs, err)
		}
	}
}

func TestABadCellDoesNotMakeAMatrixAList(t *testing.T) {
	_, _, err := table.ReadCosts(strings.NewReader(",c,d\na,1,2\nb,M,5\n"), []string{"a", "b"}, []string{"c", "d"})
	readtest.Fault(t, "two sinks", err, 3, `"M" under "c"`)
}

func FuzzReadCosts(f *testing.F) {
	var seeds []string
	for content := range costTables {
		seeds = append(seeds, content)
	}
	readtest.Fuzz(f, seeds, func(t *testing.T, r io.Reader, limit source.Option) error {
		costs, _, err := table.ReadCosts(r, []string{"North", "South"}, []string{"Ash", "Bay", "Cove"}, limit)
		if err == nil && slices.ContainsFunc(costs.RawMatrix().Data, func(c float64) bool { return !(c >= -math.MaxFloat64) }) {
			t.Fatalf("got %v", costs)
		}
		return err
	})
}
