package chart

import (
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/physarum/physarum/internal/scene"
)

// A Sample is one step of a run. A value that is not finite is left out.
type Sample struct {
	At          float64 // the time, or the number of the step
	Cost, Bound float64
	// These are 0 if there is none to show.
	Residual float64 // relative
	Energy   float64
	Lyapunov float64 // the cost over the min cut, cᵀx/C⋆
}

// Trace writes a chart of cost and bound and, below it on a log axis, their
// relative gap and the residual. Axis names what Sample.At counts; it is
// logarithmic if the samples crowd at its start.
func Trace(w io.Writer, format Format, title, axis string, samples []Sample) error {
	samples = slices.DeleteFunc(slices.Clone(samples), func(s Sample) bool { return !plottable(s.At) })
	crowded := len(samples) > 2 && samples[len(samples)/2].At < samples[len(samples)-1].At/10
	if crowded {
		samples = slices.DeleteFunc(samples, func(s Sample) bool { return s.At < 1e-150 })
	}
	samples = thinned(samples)

	values, gaps := newPlot("", "cost and bound"), newPlot(axis, "relative gap")
	curve(values, "energy", scene.Muted, samples, func(s Sample) float64 { return onLogAxis(s.Energy) })
	curve(values, "cost / min cut", ink(3), samples, func(s Sample) float64 { return onLogAxis(s.Lyapunov) })
	curve(values, "cost", ink(0), samples, func(s Sample) float64 { return s.Cost })
	curve(values, "bound", ink(1), samples, func(s Sample) float64 { return s.Bound })
	curve(gaps, "gap", ink(2), samples, func(s Sample) float64 {
		return onLogAxis(math.Abs(s.Cost-s.Bound) / max(math.Abs(s.Cost), math.Abs(s.Bound)))
	})
	curve(gaps, "residual", scene.Muted, samples, func(s Sample) float64 { return onLogAxis(s.Residual) })
	widen(&values.Y, 0.05)
	logarithmic(&gaps.Y)
	gaps.X.Min, gaps.X.Max = min(gaps.X.Min, values.X.Min), max(gaps.X.Max, values.X.Max)
	if crowded {
		logarithmic(&gaps.X)
	} else {
		widen(&gaps.X, 0)
	}
	values.X = gaps.X
	values.X.Label.Text = ""
	return write(w, format, title, 560, 460, [][]*plot.Plot{{values}, {gaps}})
}

func onLogAxis(x float64) float64 {
	if x < 1e-150 {
		return math.NaN()
	}
	return x
}

// thinned keeps the early samples, and ever fewer of the later, down to more than a chart has pixels for.
func thinned(samples []Sample) []Sample {
	var kept []Sample
	for i := 0; i < len(samples)-1; i += 1 + i/1000 {
		kept = append(kept, samples[i])
	}
	return append(kept, samples[max(0, len(samples)-1):]...)
}

func curve(p *plot.Plot, name string, colour scene.Color, samples []Sample, value func(Sample) float64) {
	const countable = 60 // so few steps each get a dot
	var points plotter.XYs
	for _, s := range samples {
		if y := value(s); plottable(y) {
			points = append(points, plotter.XY{X: s.At, Y: y})
		}
	}
	if len(points) == 0 {
		return
	}
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colour, Width: 1.8}}
	p.Add(line)
	p.Legend.Add(name, line)
	if len(points) <= countable {
		p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 2.2, Shape: draw.CircleGlyph{}}})
	}
}
