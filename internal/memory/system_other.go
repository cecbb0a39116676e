//go:build !linux && !darwin

package memory

import "math"

func fromSystem() float64 { return math.Inf(1) }
