package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A report prints the main table as it grows, and the rest at the end.
type report struct {
	out    io.Writer
	notes  []string
	tables []string
	failed bool
}

// A target is what a row should reach.
type target struct {
	text   string
	ratio  float64 // the most that our time over the peer's may be; 0 for no limit
	missed bool    // by one of the other conditions
}

func faster(times float64) target {
	if times == 1 {
		return target{text: "as fast", ratio: 1}
	}
	return target{text: fmt.Sprintf("%g× faster", times), ratio: 1 / times}
}

func within(times float64) target {
	return target{text: fmt.Sprintf("within %g×", times), ratio: times}
}

func (t target) and(text string, holds bool) target {
	t.text, t.missed = strings.TrimPrefix(t.text+", "+text, ", "), t.missed || !holds
	return t
}

func (t target) verdict(ours, peer outcome) string {
	switch {
	case ours.err != nil:
		return "no"
	case t.text == "" || t.ratio > 0 && peer.err != nil:
		return ""
	case t.missed || t.ratio > 0 && ours.seconds > t.ratio*peer.seconds:
		return "no"
	}
	return "yes"
}

func (r *report) begin() {
	fmt.Fprintf(r.out, "%s, %d cores, %s/%s, %s. Times are of whole processes unless a row says otherwise,\n"+
		"and the best of up to five runs. Memory is the peak resident size, and reads at least the benchmark's own.\n\n",
		processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
	fmt.Fprint(r.out, tableHead("Work", "Time", "Memory", "Peer", "Its time", "Its memory", "We are", "Target", "Met"))
	if load := loadAverage(); load > float64(runtime.NumCPU())/2 {
		r.note("The machine was busy at the start, with a load average of %.1f, so times are too long and ratios are rough.", load)
	}
}

// loadAverage returns 0 where the system does not say.
func loadAverage() (load float64) {
	text, _ := os.ReadFile("/proc/loadavg")
	_, _ = fmt.Sscan(string(text), &load)
	return load
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); match != nil {
		return string(match[1])
	}
	return "Unknown processor"
}

// compare prints a row whose two answers must agree to a relative tolerance.
func (r *report) compare(work string, ours, peer outcome, tolerance float64, t target) {
	if ours.err == nil && peer.err == nil {
		ours.err = disagreement(ours, peer, tolerance)
	}
	r.line(work, ours, peer, t)
}

func disagreement(ours, peer outcome, tolerance float64) error {
	if math.Abs(ours.answer-peer.answer) <= tolerance*math.Abs(peer.answer) {
		return nil
	}
	return fmt.Errorf("we answer %v, but %s answers %v", ours.answer, peer.label, peer.answer)
}

func (r *report) line(work string, ours, peer outcome, t target) {
	if ours.err != nil {
		r.fail("%s: %v.", work, ours.err)
	}
	if peer.err != nil {
		r.note("No figure for %s: %v.", peer.label, peer.err)
	}
	fmt.Fprint(r.out, tableLine(work, ours.time(), ours.memory(), peer.label, peer.time(), peer.memory(),
		ratio(ours, peer), t.text, t.verdict(ours, peer)))
}

func (r *report) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(r.notes, text) {
		r.notes = append(r.notes, text)
	}
}

func (r *report) fail(format string, args ...any) {
	r.failed = true
	r.note(format, args...)
}

func (r *report) end() {
	if len(r.notes) > 0 {
		fmt.Fprintf(r.out, "\n- %s\n", strings.Join(r.notes, "\n- "))
	}
	for _, table := range r.tables {
		fmt.Fprint(r.out, "\n", table)
	}
}

func (o outcome) measured() bool { return o.err == nil && o.seconds > 0 }

func (o outcome) time() string {
	switch {
	case !o.measured():
		return ""
	case o.seconds < 0.9995:
		return fmt.Sprintf("%.3g ms", o.seconds*1e3)
	}
	return fmt.Sprintf("%.3g s", o.seconds)
}

func (o outcome) memory() string {
	if !o.measured() || o.peak == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f MB", o.peak/1e6)
}

func ratio(ours, peer outcome) string {
	switch {
	case !ours.measured() || !peer.measured():
		return ""
	case ours.seconds <= peer.seconds:
		return fmt.Sprintf("%.1f× faster", peer.seconds/ours.seconds)
	}
	return fmt.Sprintf("%.1f× slower", ours.seconds/peer.seconds)
}

func tableLine(cells ...any) string {
	return fmt.Sprintf("|"+strings.Repeat(" %v |", len(cells))+"\n", cells...)
}

func tableHead(titles ...any) string {
	return tableLine(titles...) + "|" + strings.Repeat("---|", len(titles)) + "\n"
}
