package dynamics

import "math"

// A tube is one direction of a column, in the directed form x ≥ 0. A column's
// flow is its offset plus its forward tube less its backward tube.
type tube struct {
	x, z   float64 // thickness, and the length that the potentials leave over
	dx, dz float64 // the direction; between aim and resolve, ρ and r_d
	c      float64
}

// A slack is the column s = u − x that holds a tube below its limit u.
type slack struct {
	s, v   float64 // as x and z
	ds, dv float64 // the direction; between aim and resolve, r_u and r_c
	u      float64 // +Inf where the tube has no limit
	d      float64 // its metric: 1, or less for a far limit, whose slack would swamp the mean
}

// tubes is a system in directed form. Column j has the tubes from first[j] to
// first[j+1]: none if it is fixed, and two if its flow can take either sign.
type tubes struct {
	first  []int32
	tube   []tube
	sign   []int8
	slack  []slack   // by tube; nil if no tube has a limit
	offset []float64 // by column; nil if all are zero
	pairs  int       // tubes and limited slacks
}

func newTubes(sys *system, far float64) tubes {
	capacity := sys.m
	if !sys.directed {
		capacity *= 2
	}
	t := tubes{first: make([]int32, sys.m+1), tube: make([]tube, 0, capacity), sign: make([]int8, 0, capacity)}
	for j, c := range sys.c {
		lower, upper := sys.limits(j)
		// Measure from the limit nearest to zero, or from zero where the cost has its kink.
		offset := min(max(0, lower), upper)
		if sys.directed && (!math.IsInf(lower, 0) || !math.IsInf(upper, 0)) {
			offset = lower
			if math.Abs(upper) < math.Abs(lower) {
				offset = upper
			}
			if lower < 0 && upper > 0 && math.Abs(offset) > far {
				offset = 0
			}
		}
		if offset != 0 {
			if t.offset == nil {
				t.offset = make([]float64, sys.m)
			}
			t.offset[j] = offset
		}
		if upper > offset {
			t.add(1, c, upper-offset)
		}
		if lower < offset {
			t.add(-1, c*sys.pull(-1), offset-lower)
		}
		t.first[j+1] = int32(len(t.tube))
	}
	return t
}

func (t *tubes) add(sign int8, c, limit float64) {
	if !math.IsInf(limit, 1) && t.slack == nil {
		t.slack = make([]slack, len(t.tube), cap(t.tube))
		for k := range t.slack {
			t.slack[k].u = math.Inf(1)
		}
	}
	t.tube, t.sign = append(t.tube, tube{c: c}), append(t.sign, sign)
	t.pairs++
	if t.slack != nil {
		t.slack = append(t.slack, slack{u: limit, d: 1})
		if !math.IsInf(limit, 1) {
			t.pairs++
		}
	}
}

// slackOf returns nil for a tube without a limit.
func (t *tubes) slackOf(k int32) *slack {
	if t.slack == nil || t.slack[k].u > math.MaxFloat64 {
		return nil
	}
	return &t.slack[k]
}

// conductance returns what tube k adds to its column in A W Aᵀ, once its slack is eliminated.
func (t *tubes) conductance(k int32) float64 {
	tube := &t.tube[k]
	if s := t.slackOf(k); s != nil {
		return tube.x * s.s / (tube.z*s.s + s.v*tube.x)
	}
	return tube.x / tube.z
}
