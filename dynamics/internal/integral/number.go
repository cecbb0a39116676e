package integral

import (
	"math"
	"math/big"
	"strconv"
)

// A Unit is the greatest common divisor of some decimals. Its denominator is
// the least factor that makes integers of them, and its numerator their divisor then.
type Unit struct{ *big.Rat }

// UnitOf returns the unit of the values, which is 1 if all are 0.
func UnitOf(values []float64) Unit {
	num, den, common := new(big.Int), big.NewInt(1), new(big.Int)
	previous := 0.0
	for _, v := range values {
		if v = math.Abs(v); v != previous && v != 0 {
			r := decimal(v)
			num.GCD(nil, nil, num, r.Num())
			common.GCD(nil, nil, den, r.Denom())
			den.Mul(den, common.Quo(r.Denom(), common))
			previous = v
		}
	}
	if num.Sign() == 0 {
		num.SetInt64(1)
	}
	return Unit{new(big.Rat).SetFrac(num, den)}
}

func decimal(v float64) *big.Rat {
	if v == math.Trunc(v) && math.Abs(v) <= 1<<53 {
		return new(big.Rat).SetInt64(int64(v))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

// Count returns how many units make v, which must be one of the unit's values.
func (u Unit) Count(v float64) *big.Int {
	r := decimal(v)
	return r.Quo(r, u.Rat).Num()
}

// Size returns the unit itself.
func (u Unit) Size() Real { return OfRat(u.Rat) }

// Scale returns the least factor that makes integers of the unit's values.
func (u Unit) Scale() Real { return OfInt(u.Denom()) }

// Divisor returns the greatest common divisor of those integers.
func (u Unit) Divisor() Real { return OfInt(u.Num()) }

// A Real is a number whose exponent does not overflow. Its methods change nothing.
// The zero Real is 0.
type Real struct{ f *big.Float }

func fresh() *big.Float { return new(big.Float).SetPrec(128) }

func (x Real) float() *big.Float {
	if x.f == nil {
		return fresh()
	}
	return x.f
}

// Of returns v, which may be infinite but not NaN.
func Of(v float64) Real { return Real{fresh().SetFloat64(v)} }

// OfInt returns v.
func OfInt(v *big.Int) Real { return Real{fresh().SetInt(v)} }

// OfRat returns v.
func OfRat(v *big.Rat) Real { return Real{fresh().SetRat(v)} }

// Norm returns Σ|v|, even past float64.
func Norm(values []float64) Real {
	sum, term := fresh(), fresh()
	for _, v := range values {
		sum.Add(sum, term.SetFloat64(math.Abs(v)))
	}
	return Real{sum}
}

// Times returns the product of x and the factors.
func (x Real) Times(factors ...Real) Real {
	product := fresh().Set(x.float())
	for _, y := range factors {
		product.Mul(product, y.float())
	}
	return Real{product}
}

// Over returns x divided by the product of the divisors.
func (x Real) Over(divisors ...Real) Real {
	return Real{fresh().Quo(x.float(), Of(1).Times(divisors...).f)}
}

// Plus returns x + y.
func (x Real) Plus(y Real) Real { return Real{fresh().Add(x.float(), y.float())} }

// Pow returns xⁿ for n ≥ 0.
func (x Real) Pow(n int) Real {
	power := Of(1)
	for ; n > 0; n, x = n/2, x.Times(x) {
		if n%2 == 1 {
			power = power.Times(x)
		}
	}
	return power
}

// Less reports whether x < y.
func (x Real) Less(y Real) bool { return x.float().Cmp(y.float()) < 0 }

// Min returns the lesser of x and y.
func (x Real) Min(y Real) Real {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the greater of x and y.
func (x Real) Max(y Real) Real {
	if x.Less(y) {
		return y
	}
	return x
}

// Ceil rounds x up, where a float64 could show the difference.
func (x Real) Ceil() Real {
	if v := x.Float64(); math.Abs(v) < 1<<53 {
		return Of(math.Ceil(v))
	}
	return x
}

// Log returns ln|x|.
func (x Real) Log() float64 {
	mantissa := fresh()
	exponent := x.float().MantExp(mantissa)
	return math.Log(math.Abs(Real{mantissa}.Float64())) + float64(exponent)*math.Ln2
}

// Float64 returns the nearest float64, which may be 0 or infinite.
func (x Real) Float64() float64 {
	v, _ := x.float().Float64()
	return v
}

// Big returns a copy of x.
func (x Real) Big() *big.Float { return fresh().Set(x.float()) }
