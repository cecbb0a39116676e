//go:build !linux && !darwin

package memory

import "math"

func adviseHugePages([]float64) {}

func fromSystem() float64 { return math.Inf(1) }
