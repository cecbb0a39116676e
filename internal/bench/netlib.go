package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// A tally sums up our runs on a set of linear programs.
type tally struct {
	factorizations []int // of the solved ones
	failures       []string
}

func (t *tally) add(name string, o outcome) {
	if o.err != nil {
		t.failures = append(t.failures, fmt.Sprintf("%s: %v", name, o.err))
	} else {
		t.factorizations = append(t.factorizations, o.summary.Factorizations)
	}
}

func (t *tally) line(set string) string {
	solved, median, most := len(t.factorizations), 0, 0
	if slices.Sort(t.factorizations); solved > 0 {
		median, most = t.factorizations[solved/2], t.factorizations[solved-1]
	}
	failures := "none"
	if len(t.failures) > 0 {
		failures = strings.Join(t.failures, "; ")
	}
	return tableLine(set, fmt.Sprintf("%d of %d", solved, solved+len(t.failures)), median, most, failures)
}

func (b *bench) netlib() {
	var feasible, infeasible tally
	var ourTimes, theirTimes []float64
	ourMean, theirMean := outcome{}, outcome{label: "HiGHS, its better method on each"}
	each := tableHead("Netlib file", "Factorizations", "Ours", "HiGHS", "Ratio")
	files := b.corpusFiles("netlib/*.mps*")
	for _, file := range files {
		plain := b.unpacked(file)
		ours, highs := b.physarum("optimal", "solve", plain), b.highs(plain)
		if ours.err == nil && highs.err == nil {
			ours.err = disagreement(ours, highs, 1e-6)
		}
		feasible.add(stem(file), ours)
		each += tableLine(stem(file), ours.summary.Factorizations, ours.time(), highs.time(), ratio(ours, highs))
		if highs.err != nil {
			theirMean.err = fmt.Errorf("%s: %w", stem(file), highs.err)
		}
		if ours.err == nil {
			ourTimes, theirTimes = append(ourTimes, ours.seconds), append(theirTimes, highs.seconds)
			ourMean.peak, theirMean.peak = math.Max(ourMean.peak, ours.peak), math.Max(theirMean.peak, highs.peak)
		}
	}
	if len(files) == 0 {
		return
	}
	for _, file := range b.corpusFiles("netlib-infeas/*.mps*") {
		infeasible.add(stem(file), b.physarum("infeasible", "solve", file))
	}
	if b.ctx.Err() != nil {
		return
	}

	if len(ourTimes) > 0 {
		ourMean.seconds, theirMean.seconds = stat.GeometricMean(ourTimes, nil), stat.GeometricMean(theirTimes, nil)
		b.line(fmt.Sprintf("Netlib, geometric mean of %d files", len(ourTimes)), ourMean, theirMean, within(3))
	}
	if failures := len(feasible.failures) + len(infeasible.failures); failures > 0 {
		b.fail("%d Netlib files were not solved; the mean leaves them out.", failures)
	}
	b.tables = append(b.tables,
		tableHead("Netlib set", "Solved", "Median factorizations", "Most", "Failures")+
			feasible.line("Feasible")+infeasible.line("Infeasible"),
		each)
}
