package chart

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/view/scene"
)

// Thickness writes a chart of each tube's thickness against time, or whatever axis names.
// Thickness has a row for each time, and name gives a tube's entry in the legend. Of more than
// twelve tubes, the legend only tells those that last from those that wither.
// The chart ends soon after the last change that would show.
func (st Style) Thickness(w io.Writer, format Format, title, axis string, times []float64, thickness [][]float64, name func(tube int) string) error {
	if len(times) != len(thickness) || slices.ContainsFunc(thickness, func(row []float64) bool { return len(row) != len(thickness[0]) }) {
		return fmt.Errorf("the chart needs a row of one length for each of the %d times", len(times))
	}
	p := st.newPlot(axis, "thickness")
	var rows []int
	var last []float64
	if len(times) > 0 {
		rows, last = thinned(sparse.Identity[int](lastChange(thickness)+1), 300), thickness[len(times)-1]
	}
	curve := func(tube int) plotter.XYs {
		points := make(plotter.XYs, len(rows))
		for k, i := range rows {
			points[k] = plotter.XY{X: times[i], Y: thickness[i][tube]}
		}
		return slices.DeleteFunc(points, func(at plotter.XY) bool { return !plottable(at.X) || !plottable(at.Y) })
	}
	const inks = 6
	if len(last) <= 2*inks {
		for tube := range last {
			addLine(p, scene.Shorten(name(tube), 40), st.ink(tube), tube >= inks, curve(tube))
		}
	} else {
		st.addCrowd(p, last, curve)
	}
	p.Y.Min = min(p.Y.Min, 0)
	widen(&p.X, 0)
	widen(&p.Y, 0.02)
	// The legend goes above the curves, on the right.
	p.Y.Max += (p.Y.Max - p.Y.Min) * min(0.07*float64(legendRows(len(last), 2*inks)), 1)
	return st.write(w, format, title, 560, 360, [][]*plot.Plot{{p}})
}

func legendRows(tubes, most int) int {
	if tubes > most {
		return 2
	}
	return tubes
}

// addCrowd draws tubes by their fate, and of very many an even sample.
func (st Style) addCrowd(p *plot.Plot, last []float64, curve func(tube int) plotter.XYs) {
	const mostLines, negligible = 400, 1e-2
	thickest := slices.Max(last)
	for k, fate := range []struct {
		verb  string
		style draw.LineStyle
	}{{"wither", draw.LineStyle{Color: st.theme().Wall, Width: 0.6}}, {"last", draw.LineStyle{Color: st.ink(0), Width: 1}}} {
		tubes := slices.DeleteFunc(sparse.Identity[int](len(last)), func(tube int) bool { return (last[tube] > negligible*thickest) != (k == 1) })
		stride := 1 + len(tubes)/mostLines
		for i := 0; i < len(tubes); i += stride {
			p.Add(&plotter.Line{XYs: curve(tubes[i]), LineStyle: fate.style})
		}
		entry := fmt.Sprintf("tubes that %s: %d", fate.verb, len(tubes))
		if stride > 1 {
			entry += fmt.Sprintf(", one in %d drawn", stride)
		}
		p.Legend.Add(entry, &plotter.Line{LineStyle: draw.LineStyle{Color: fate.style.Color, Width: 1.8}})
	}
}

// lastChange returns the first row from which no tube is visibly far from where it ends.
func lastChange(thickness [][]float64) int {
	const visible = 1e-3
	last := thickness[len(thickness)-1]
	scale := 0.0
	for _, x := range last {
		scale = max(scale, x)
	}
	for i := len(thickness) - 2; i >= 0; i-- {
		for tube, x := range thickness[i] {
			if math.Abs(x-last[tube]) > visible*cmp.Or(scale, 1) {
				return i + 1
			}
		}
	}
	return len(thickness) - 1
}
