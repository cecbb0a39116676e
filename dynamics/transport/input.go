package transport

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/dynamics/internal/exact"
	"github.com/physarum/physarum/electrical"
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/linalg/sparse"
	"github.com/physarum/physarum/internal/memory"
)

// An input is a checked Problem.
type input struct {
	costs
	all        [2]*places // in the Problem's order, with those that have no mass
	names      [2][]string
	totals     [2]float64
	maySurplus bool

	largest   float64   // of the finite costs of a function
	fraction  float64   // no cost that is not a whole number is larger
	forbidden bool      // some route is
	ceilings  []float64 // rising; each lies in a wide gap between the costs
}

var sideNames = [2]string{"source", "sink"}

// Sums and products of numbers within this range and its inverse neither overflow nor underflow.
const largestNumber = 1e100

func faultf(format string, args ...any) error {
	return &graph.InputError{Cause: fmt.Sprintf(format, args...)}
}

func (in *input) name(side, i int) string {
	if in.names[side] == nil {
		return fmt.Sprintf("%s %d", sideNames[side], i)
	}
	return fmt.Sprintf("%q", in.names[side][i])
}

// newInput returns an input together with its error only if that is ctx's.
func newInput(ctx context.Context, p Problem) (*input, error) {
	const bytesPerPlace = 2000
	need := bytesPerPlace * float64(len(p.Supply)+len(p.Demand))
	if room := memory.Room(need); need > room {
		return nil, &electrical.MemoryError{Need: need, Limit: room}
	}
	in := &input{names: [2][]string{p.SourceNames, p.SinkNames}, maySurplus: p.Surplus}
	for side, mass := range [2][]float64{p.Supply, p.Demand} {
		if err := in.takeMass(side, mass, p.Normalize); err != nil {
			return nil, err
		}
	}
	var err error
	switch {
	case p.Cost == nil:
		err = in.takePoints(p)
	case p.Sources != nil || p.Sinks != nil:
		err = faultf("there are both points and a cost function")
	default:
		err = in.takeFunction(ctx, p.Cost)
	}
	if err != nil && err != ctx.Err() {
		return nil, err
	}
	return in, err
}

func (in *input) takeMass(side int, mass []float64, normalize bool) error {
	if names := in.names[side]; names != nil && len(names) != len(mass) {
		return faultf("there are %d names for %d %ss", len(names), len(mass), sideNames[side])
	}
	if len(mass) == 0 {
		return faultf("there are no %ss", sideNames[side])
	}
	var total exact.Sum
	for i, amount := range mass {
		switch {
		case amount < 0:
			return faultf("the amount of %s, %v, is negative", in.name(side, i), amount)
		case !(amount <= largestNumber):
			return faultf("the amount of %s, %v, is not a number up to %v", in.name(side, i), amount, largestNumber)
		}
		total.Add(amount, 1)
	}
	in.all[side], in.totals[side] = &places{side: side, mass: slices.Clone(mass), given: sparse.Identity[int32](len(mass))}, total.Value()
	switch sum := total.Value(); {
	case normalize && sum == 0:
		return faultf("the %ss have no mass, so it cannot be scaled to 1", sideNames[side])
	case normalize:
		for i := range mass {
			in.all[side].mass[i] /= sum
		}
		in.totals[side] = 1
	case sum > 0 && sum < 1/largestNumber:
		return faultf("the %ss' amounts add up to only %v; scale them up", sideNames[side], sum)
	}
	return nil
}

func (in *input) takePoints(p Problem) error {
	if p.Sources == nil || p.Sinks == nil {
		return faultf("there is neither a cost function nor points for both sides")
	}
	_, dim := p.Sources.Dims()
	switch _, other := p.Sinks.Dims(); {
	case p.Metric < Euclidean || p.Metric > Manhattan:
		return faultf("there is no metric %d", int(p.Metric))
	case dim != other || dim == 0:
		return faultf("the sources have %d coordinates each, and the sinks %d", dim, other)
	case p.Geographic && dim != 2:
		return faultf("a longitude and a latitude are 2 coordinates, not %d", dim)
	case p.Geographic && p.Metric == Manhattan:
		return faultf("the Manhattan distance needs x and y, not longitude and latitude")
	}
	in.geometry, in.dim = geometry{p.Metric, p.Geographic}, dim
	for side, points := range [2]mat.Matrix{p.Sources, p.Sinks} {
		if err := in.takeCoordinates(side, points); err != nil {
			return err
		}
	}
	if p.Geographic {
		in.dim = 3
	} else if dim == 1 && p.Metric == Euclidean {
		in.metric = Manhattan // the same on a line, where its bounds are tighter
	}

	low, high := slices.Clone(in.point(in.all[sources], 0)), slices.Clone(in.point(in.all[sources], 0))
	whole, widest := !in.globe && in.metric != Euclidean, 0.0
	for _, side := range in.all {
		for k, t := range side.points {
			d := k % in.dim
			low[d], high[d], whole = min(low[d], t), max(high[d], t), whole && t == math.Trunc(t)
			widest = max(widest, high[d]-low[d])
		}
	}
	if widest > 0 && widest < 1/math.Sqrt(largestNumber) && !in.globe {
		return faultf("the points lie within %v of each other; scale them up", widest)
	}
	if !whole || in.between(low, high) > 1<<53 {
		in.fraction = math.Inf(1)
	}
	return nil
}

func (in *input) takeCoordinates(side int, points mat.Matrix) error {
	own, row := in.all[side], make([]float64, in.dim)
	if rows, _ := points.Dims(); rows != len(own.mass) {
		return faultf("there are %d points and %d amounts for the %ss", rows, len(own.mass), sideNames[side])
	}
	for i := range own.mass {
		for _, t := range mat.Row(row, i, points) {
			if most := math.Sqrt(largestNumber); !(math.Abs(t) <= most) {
				return faultf("a coordinate of %s, %v, is not a number within ±%.0e", in.name(side, i), t, most)
			}
		}
		switch {
		case !in.globe:
			own.points = append(own.points, row...)
		case math.Abs(row[1]) > 90:
			return faultf("the latitude of %s, %v, is beyond the pole; the longitude comes first", in.name(side, i), row[1])
		default:
			own.points = onSphere(own.points, row[0], row[1])
		}
	}
	return nil
}

// takeFunction looks at every cost. People write huge numbers for "forbidden",
// which would drown the rest, so it also finds where the costs leap.
func (in *input) takeFunction(ctx context.Context, cost func(source, sink int) float64) error {
	in.function = cost
	var seen [2048]bool // by the exponent of a cost's size
	for i := range in.all[sources].mass {
		if err := ctx.Err(); err != nil {
			return err
		}
		for j := range in.all[sinks].mass {
			switch c := cost(i, j); {
			case c > math.MaxFloat64:
				in.forbidden = true
			case !(c >= -largestNumber):
				return faultf("the cost from %s to %s, %v, is not a number from %v up", in.name(sources, i), in.name(sinks, j), c, -largestNumber)
			case c != 0:
				if c > in.largest {
					in.largest = c
				}
				seen[math.Float64bits(c)<<1>>53] = true
				if c != math.Trunc(c) && math.Abs(c) > in.fraction {
					in.fraction = math.Abs(c)
				}
			}
		}
	}
	const leap, bias = 24, 1023 // in powers of two
	last := len(seen)
	for exponent, some := range seen {
		if !some {
			continue
		}
		if exponent-last > leap {
			in.ceilings = append(in.ceilings, math.Ldexp(1, last-bias+leap/2))
		}
		last = exponent
	}
	in.ceilings = slices.DeleteFunc(in.ceilings, func(c float64) bool { return c > largestNumber })
	return nil
}

// under returns the costs with none but +Inf above a ceiling.
func (in *input) under(ceiling float64) *costs {
	c := in.costs
	if c.ceiling = math.Inf(1); c.function != nil && ceiling < in.largest {
		c.ceiling = ceiling
		c.function = func(source, sink int) float64 {
			cost := in.function(source, sink)
			if cost > ceiling && cost <= math.MaxFloat64 {
				return ceiling
			}
			return cost
		}
	}
	return &c
}

// split returns the places that have mass, those that have none, and what no sink needs.
//
// As for flows, a mass too small for the finish's fixed point counts as none. A source that
// has more than twice of all that is needed gets just that, which allows the same plans.
func (in *input) split() (some, none [2]*places, surplus float64) {
	least, most := 0x1p-100*in.totals[sinks], 2*cmp.Or(in.totals[sinks], 1)
	var balance exact.Sum
	for side, sign := range [2]float64{1, -1} {
		var with, without []int32
		for i, mass := range in.all[side].mass {
			if min(mass, most) > least {
				with = append(with, int32(i))
				balance.Add(min(mass, most), sign)
			} else {
				without = append(without, int32(i))
			}
		}
		some[side], none[side] = in.pick(in.all[side], with), in.pick(in.all[side], without)
		for i, mass := range some[side].mass {
			some[side].mass[i] = min(mass, most)
		}
	}
	if in.balance(in.everyone()).Surplus > 0 {
		surplus = max(balance.Value(), 0)
	}
	return some, none, surplus
}
