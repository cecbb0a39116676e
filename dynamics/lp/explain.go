package lp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/internal/proof"
)

// crossedLimits describes the first variable or row whose own limits leave it no value.
func (m *Model) crossedLimits() string {
	const format = "%s %q must be at least %v and at most %v; change one of these limits"
	for j, v := range m.Variables {
		if v.Lower > v.Upper {
			return fmt.Sprintf(format, "variable", m.variableName(j), v.Lower, v.Upper)
		}
	}
	for i, row := range m.Rows {
		if row.Lower > row.Upper {
			return fmt.Sprintf(format, "row", m.rowName(i), row.Lower, row.Upper)
		}
	}
	return ""
}

// explain returns the result's message. It may drop rows from a Farkas ray.
func (s *solver) explain(r *dynamics.Result, err error) string {
	switch r.Status {
	case dynamics.Infeasible:
		return s.model.explainConflict(r.Ray, thin(s.checker, r.Ray))
	case dynamics.Unbounded:
		return s.model.explainDescent(r.Ray)
	}
	return explainStop(r, err)
}

func explainStop(r *dynamics.Result, err error) string {
	if !r.Unfinished || err != nil {
		return ""
	}
	return fmt.Sprintf("the mold came to rest with a relative gap of %.1e and a residual of %.1e, and nothing could be proven; "+
		"try a larger tolerance, or units that bring the coefficients closer together", r.Gap, r.Residual)
}

// thin zeroes the weights that a short Farkas ray can do without, so that the
// message names no bystanders. It returns the margin that is left.
func thin(c *proof.Checker, y []float64) float64 {
	const short = 50
	margin, rows := c.Margin(y), byMagnitude(y)
	if len(rows) > short {
		return margin
	}
	for _, i := range slices.Backward(rows) {
		weight := y[i]
		y[i] = 0
		if without := c.Margin(y); without > 0 {
			margin = without
		} else {
			y[i] = weight
		}
	}
	return margin
}

// byMagnitude returns the indices of the nonzero values, the largest first.
func byMagnitude(values []float64) (indices []int) {
	for k, v := range values {
		if v != 0 {
			indices = append(indices, k)
		}
	}
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(math.Abs(values[b]), math.Abs(values[a])) })
	return indices
}

// explainConflict names the limits that the Farkas ray y sets against each other.
func (m *Model) explainConflict(y []float64, margin float64) string {
	rows := byMagnitude(y)
	terms := make([]float64, len(m.Variables))
	var rowLimits []string
	for _, i := range rows {
		row := m.Rows[i]
		rowLimits = append(rowLimits, limit(m.rowName(i), row.Lower, row.Upper, y[i] > 0))
		for _, t := range row.Terms {
			terms[t.Variable] += math.Abs(t.Coefficient * y[i])
		}
	}
	// Bounds of zero are seldom the mistake, so they come last.
	var bounds, signs []string
	drop := m.drops(y)
	for _, j := range byMagnitude(drop) {
		v := m.Variables[j]
		switch text := limit(m.variableName(j), v.Lower, v.Upper, drop[j] < 0); {
		case math.Abs(drop[j]) <= proof.RayTol*terms[j]:
		case drop[j] < 0 && v.Lower == 0:
			signs = append(signs, text)
		default:
			bounds = append(bounds, text)
		}
	}
	message := "row " + list(rowLimits) + " cannot hold"
	if len(rows) > 1 {
		message = "rows " + list(rowLimits) + " cannot hold together"
	}
	if bounds = append(bounds, signs...); len(bounds) > 0 {
		message += " while " + list(bounds)
	}
	first, verb := rows[0], "lower"
	if y[first] < 0 {
		verb = "raise"
	}
	return fmt.Sprintf("%s; loosen one of these limits: for example, %s that of row %q by at least %.6g",
		message, verb, m.rowName(first), margin/math.Abs(y[first]))
}

func limit(name string, lower, upper float64, isLower bool) string {
	switch {
	case lower == upper:
		return fmt.Sprintf("%q = %v", name, lower)
	case isLower:
		return fmt.Sprintf("%q ≥ %v", name, lower)
	}
	return fmt.Sprintf("%q ≤ %v", name, upper)
}

// explainDescent names the variables that move along an unbounded ray.
func (m *Model) explainDescent(ray []float64) string {
	ray = ray[:len(m.Variables)]
	moving := byMagnitude(ray)
	var moves []string
	unit, slope := math.Abs(ray[moving[0]]), 0.0
	for _, j := range moving {
		moves = append(moves, fmt.Sprintf("%q by %+.6g", m.variableName(j), ray[j]/unit))
		slope += m.Variables[j].Cost * ray[j] / unit
	}
	which := "this variable"
	if len(moves) > 1 {
		which = "one of these variables"
	}
	return fmt.Sprintf("changing %s changes the objective by %+.6g, and no limit stops that from being repeated; bound %s, or add the row that is missing",
		list(moves), slope, which)
}

// list joins the first few items and counts the rest.
func list(items []string) string {
	const most = 6
	last := len(items) - 1
	switch {
	case last == 0:
		return items[0]
	case last > most:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
