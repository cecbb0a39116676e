package memory

import (
	"math"

	"golang.org/x/sys/unix"
)

func adviseHugePages([]float64) {}

func fromSystem() float64 {
	installed, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return math.Inf(1)
	}
	return float64(installed)
}
