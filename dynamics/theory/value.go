package theory

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/physarum/physarum/dynamics/internal/integral"
)

// A Relation says how the true quantity stands to a Value.
type Relation int

// The relations.
const (
	Exactly Relation = iota
	AtMost
	AtLeast
)

// String returns "=", "≤" or "≥".
func (r Relation) String() string {
	switch r {
	case AtMost:
		return "≤"
	case AtLeast:
		return "≥"
	}
	return "="
}

// A Value is one of the paper's quantities, or a bound on it. It may lie far
// outside the range of a float64. The zero Value is exactly 0.
type Value struct {
	Is Relation
	x  integral.Real
}

func exact(x integral.Real) Value { return Value{Exactly, x} }

// derived returns x, which is exact if all that it was computed from is, and else a bound.
func derived(x integral.Real, otherwise Relation, from ...Value) Value {
	for _, v := range from {
		if v.Is != Exactly {
			return Value{otherwise, x}
		}
	}
	return exact(x)
}

func ceiling(x integral.Real, isExact bool) Value {
	if isExact {
		return exact(x)
	}
	return Value{AtMost, x}
}

// Float64 returns the nearest float64, and whether that is the value to within
// rounding. It is not where the value overflows or underflows.
func (v Value) Float64() (x float64, fits bool) {
	const leastNormal = 0x1p-1022
	x = v.x.Float64()
	if big := v.Big(); big.IsInf() || big.Sign() == 0 {
		return x, true
	}
	return x, math.Abs(x) >= leastNormal && !math.IsInf(x, 0)
}

// Big returns the value.
func (v Value) Big() *big.Float { return v.x.Big() }

// String returns the number alone: an integer below 10¹⁵ in full, and any other
// to six digits, such as 0.25 or 3.2e+410.
func (v Value) String() string {
	x, fits := v.Float64()
	switch {
	case fits && x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	case fits:
		return strconv.FormatFloat(x, 'g', 6, 64)
	}
	// big.Float would write out every digit first.
	log := v.x.Log() / math.Ln10
	power := math.Floor(log + 2e-7) // 9.999996 rounds to 10
	return fmt.Sprintf("%.6ge%+.0f", math.Copysign(max(1, math.Pow(10, log-power)), x), power)
}
