package electrical

import (
	"errors"
	"fmt"
	"math"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/internal/parallel"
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

var (
	errNilMatrix = badInput("the matrix is nil")
	errOverflow  = badInput("the conductances and supplies lead to numbers beyond the range of float64")
)

func checkConductances(conductance []float64, cols, threads int) error {
	if len(conductance) != cols {
		return badInput("%d conductances for %d columns", len(conductance), cols)
	}
	if j := firstOutside(conductance, 0, threads); j < cols {
		return badInput("conductance %d is %g, but must be finite and not negative", j, conductance[j])
	}
	return nil
}

func checkSupplies(supply []float64, rows, threads int) error {
	if len(supply) != rows {
		return badInput("%d supplies for %d rows", len(supply), rows)
	}
	if i := firstOutside(supply, -math.MaxFloat64, threads); i < rows {
		return badInput("supply %d is %g, but must be finite", i, supply[i])
	}
	return nil
}

// firstOutside returns the index of the first value that is below least or not
// finite, or math.MaxInt.
func firstOutside(values []float64, least float64, threads int) int {
	return parallel.Reduce(threads, len(values), func(lo, hi int) int {
		for i, v := range values[lo:hi] {
			if !(v >= least && v <= math.MaxFloat64) {
				return lo + i
			}
		}
		return math.MaxInt
	}, func(a, b int) int { return min(a, b) })
}
