// Physarum solves shortest paths, flows and linear programs the way a slime
// mold does, and shows the mold at work.
//
//	physarum watch maze.dot -o mold.dot
//
// Run "physarum help" for the commands.
package main

import (
	"context"
	"math"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/physarum/physarum/internal/memory"
)

func main() {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then a write error, and the files still get written
	// Under a cap, garbage could otherwise double a heap that fits, and Go would end the program.
	if available := memory.Available(0); os.Getenv("GOMEMLIMIT") == "" && available < math.MaxInt64 {
		debug.SetMemoryLimit(int64(0.9 * available))
	}
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, interrupts: interrupts}
	os.Exit(a.run(context.Background(), os.Args[1:]))
}
