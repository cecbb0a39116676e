package electrical

import (
	"errors"
	"fmt"

	"github.com/physarum/physarum/graph"
)

// A MemoryError refuses a factorization that would not fit, before it starts.
type MemoryError struct {
	Need, Limit float64 // in bytes
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the factorization needs %s of memory, but only %s can be had", size(e.Need), size(e.Limit))
}

func size(bytes float64) string {
	for _, unit := range []string{"bytes", "kB", "MB", "GB"} {
		if bytes < 999.5 {
			return fmt.Sprintf("%.3g %s", bytes, unit)
		}
		bytes /= 1000
	}
	return fmt.Sprintf("%.3g TB", bytes)
}

// A ConvergenceError reports an answer that is less accurate than was asked.
type ConvergenceError struct {
	Residual, Tol float64 // reached and wanted, relative to the supplies
}

func (e *ConvergenceError) Error() string {
	return fmt.Sprintf("the currents miss the supplies by a relative %.2g, above the tolerance of %.2g", e.Residual, e.Tol)
}

func isMiss(err error) bool {
	_, ok := errors.AsType[*ConvergenceError](err)
	return ok
}

func badInput(format string, args ...any) error {
	return &graph.InputError{Cause: fmt.Sprintf(format, args...)}
}
