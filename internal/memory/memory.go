// Package memory makes large allocations, and tells beforehand how much the
// process can have, since Go ends a program whose allocation fails.
package memory

import (
	"math"
	"runtime/debug"
)

// Floats returns n zeros that will all be written. Where it can, it asks for
// huge pages, which are quicker to touch for the first time and to address.
func Floats(n int) []float64 {
	values := make([]float64, n)
	if n >= 1<<20 {
		adviseHugePages(values)
	}
	return values
}

// Room returns the most that one large allocation may take, or +Inf if need is
// too small to be worth asking. It holds a fifth of what is available back, for
// the smaller allocations that follow.
func Room(need float64) float64 {
	const notWorthAsking, share = 32 << 20, 0.8
	if need < notWorthAsking {
		return math.Inf(1)
	}
	return share * Available(need/share)
}

// Available returns the bytes that can still be had, as far as the system and
// GOMEMLIMIT tell. If that is less than need, it first gives garbage back to the system.
func Available(need float64) float64 {
	available := func() float64 { return max(0, min(fromSystem(), float64(debug.SetMemoryLimit(-1)), math.MaxInt)) }
	if bytes := available(); bytes >= need {
		return bytes
	}
	debug.FreeOSMemory()
	return available()
}
