package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// A command is one program's way of answering a question.
type command struct {
	label string
	args  []string
	env   []string // beside the benchmark's own
	err   error    // why it cannot run
	parse func(stdout []byte, o *outcome) error
}

func (c command) with(setting string) command {
	c.env = append(slices.Clip(c.env), setting)
	return c
}

// An outcome is what a command answered, and what that took.
type outcome struct {
	label   string
	seconds float64 // of the whole process
	peak    float64 // resident bytes; 0 where the system does not say
	err     error

	answer  float64
	inner   float64 // the seconds of the work itself, by the program's own clock
	summary summary // physarum's alone
}

// measure returns the best of up to five runs, as many as start within two seconds.
func (b *bench) measure(c command, limit time.Duration) outcome {
	key := strings.Join(slices.Concat(c.env, c.args), " ")
	best, known := b.results[key]
	if known {
		return best
	}
	best = b.runOnce(c, limit)
	for runs, total := 1, best.seconds; best.err == nil && runs < 5 && total < 2; runs++ {
		o := b.runOnce(c, limit)
		total += o.seconds
		inner := min(best.inner, o.inner)
		if o.err == nil && o.seconds < best.seconds || o.err != nil && !errors.Is(o.err, errTooSlow) {
			best = o
		}
		if o.err == nil {
			best.inner = inner
		}
	}
	b.results[key] = best
	return best
}

var errTooSlow = errors.New("stopped at the time limit")

func (b *bench) runOnce(c command, limit time.Duration) outcome {
	o := outcome{label: c.label, err: c.err}
	if c.err != nil {
		return o
	}
	ctx, cancel := context.WithTimeout(b.ctx, limit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, c.args[0], c.args[1:]...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = b.dir, append(os.Environ(), c.env...), &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	o.seconds = time.Since(start).Seconds()
	if cmd.ProcessState != nil {
		o.peak = peakMemory(cmd.ProcessState)
	}
	// The output decides, since physarum also exits with an error for a proven "infeasible".
	switch unread := c.parse(stdout.Bytes(), &o); {
	case ctx.Err() != nil:
		o.err = cmp.Or(b.ctx.Err(), errTooSlow)
	case unread != nil && err != nil:
		o.err = fmt.Errorf("%w (%v) %s", unread, err, firstLine(stderr.Bytes()))
	default:
		o.err = unread
	}
	return o
}

func firstLine(output []byte) string {
	line, _, _ := strings.Cut(strings.TrimSpace(string(output)), "\n")
	return line
}

// fastest measures a peer's methods, and gives up on one that is well behind.
func (b *bench) fastest(methods ...command) outcome {
	best := b.measure(methods[0], b.timeout)
	for _, c := range methods[1:] {
		limit := b.timeout
		if best.err == nil {
			limit = min(limit, time.Second+time.Duration(1.2*best.seconds*float64(time.Second)))
		}
		if o := b.measure(c, limit); o.err == nil && (best.err != nil || o.seconds < best.seconds) {
			best = o
		}
	}
	return best
}
