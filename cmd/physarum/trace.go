package main

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/io/chart"
)

var traceKinds = []string{".csv", ".svg", ".png"}

// traceFlags ask for a record of every step.
type traceFlags struct {
	files outputFlags
	edges bool
}

func (f *traceFlags) add(command *cobra.Command) {
	command.Flags().StringArrayVar(&f.files.names, "trace", nil, "record each step in `FILE`: a .csv table, or an .svg or .png chart; may repeat")
	command.Flags().BoolVar(&f.edges, "trace-edges", false, "add each edge's thickness to the trace's table")
}

func (f *traceFlags) check(inputs []string) error {
	if f.edges && f.files.names == nil {
		return usagef("--trace-edges needs --trace FILE.csv")
	}
	return f.files.check(traceKinds, inputs...)
}

// A trace is the record of a run. A nil trace records nothing.
type trace struct {
	*traceFlags
	method dynamics.Method
	column func(j int) string
	states []dynamics.State
}

// start adds the trace to the observers. Column names an edge or a variable.
func (f *traceFlags) start(settings *dynamics.Settings, column func(j int) string) *trace {
	if f.files.names == nil {
		return nil
	}
	t := &trace{traceFlags: f, method: settings.Method, column: column}
	observe(settings, func(s *dynamics.State) error {
		state := *s
		state.Thickness, state.Flow, state.Potential = nil, nil, nil
		if f.edges {
			state.Thickness = append(state.Thickness, s.Thickness...)
		}
		t.states = append(t.states, state)
		return nil
	})
	return t
}

func (t *trace) queue(o *outcome) {
	if t == nil {
		return
	}
	for _, name := range t.files.names {
		o.files = append(o.files, output{name, func(_ context.Context, w io.Writer) error {
			if kind := kindOf(name); kind != ".csv" {
				return t.writeChart(w, chart.Format(kind[1:]))
			}
			return t.writeTable(w)
		}})
	}
}

func (t *trace) writeChart(w io.Writer, format chart.Format) error {
	axis, samples := "time", make([]chart.Sample, len(t.states))
	for i, s := range t.states {
		samples[i] = chart.Sample{At: s.Time, Cost: s.Cost, Bound: s.Bound, Residual: s.Residual}
		if t.method == dynamics.Fast {
			axis, samples[i].At = "step", float64(s.Steps)
		}
	}
	return chart.Trace(w, format, "The mold, by method "+t.method.String(), axis, samples)
}

func (t *trace) writeTable(w io.Writer) error {
	rows := [][]string{{"time", "step", "cost", "bound", "energy", "residual"}}
	for i, s := range t.states {
		for j := 0; i == 0 && j < len(s.Thickness); j++ {
			rows[0] = append(rows[0], "x["+t.column(j)+"]")
		}
		var row []string
		for _, x := range append([]float64{s.Time, float64(s.Steps), s.Cost, s.Bound, s.Energy, s.Residual}, s.Thickness...) {
			row = append(row, strconv.FormatFloat(x, 'g', -1, 64))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}
