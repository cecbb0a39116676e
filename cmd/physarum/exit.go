package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/electrical"
	"github.com/physarum/physarum/internal/suggest"
)

// Exit statuses.
const (
	exitDone = iota
	exitFault
	exitUsage
	exitNoOptimum
	exitStopped
)

// An exitError is a status whose cause the summary has already given.
type exitError int

func (e exitError) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// A usageError is a fault of the command line, not of a file.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// exitFor returns the exit status of a result.
func exitFor(status dynamics.Status, unfinished bool) int {
	switch {
	case status == dynamics.Infeasible || status == dynamics.Unbounded:
		return exitNoOptimum
	case unfinished:
		return exitStopped
	}
	return exitDone
}

func isStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// stopReason says why a run is unfinished, given the error that came with it, if any.
func stopReason(err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "timed out"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case err != nil:
		return err.Error()
	}
	return "the mold made no more progress"
}

// conclude prints each error and returns the exit status, in which a fault outranks a result.
func (a *app) conclude(command *cobra.Command, err error) int {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		status := exitStopped
		for _, err := range joined.Unwrap() {
			status = min(status, a.conclude(command, err))
		}
		return status
	}
	if err == nil {
		return exitDone
	}
	if status, ok := errors.AsType[exitError](err); ok {
		return int(status)
	}
	err = inFlagTerms(err)
	if errors.As(err, new(usageError)) {
		a.tell("physarum: " + strings.Join(strings.Fields(err.Error()), " "))
		a.tell(fmt.Sprintf("Run '%s --help' for usage.", command.CommandPath()))
		return exitUsage
	}
	a.tell("physarum: " + err.Error())
	if isStop(err) || errors.As(err, new(*electrical.ConvergenceError)) {
		return exitStopped
	}
	return exitFault
}

// inFlagTerms names a faulty setting by its flag.
func inFlagTerms(err error) error {
	if e, ok := errors.AsType[*dynamics.SettingsError](err); ok {
		return usagef("--%s: %s", strings.ToLower(e.Field), e.Cause)
	}
	return err
}

func suggestFlag(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var known []string
	command.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
	return fmt.Errorf("%w%s", err, suggest.Hint("--"+unknown.GetSpecifiedName(), known))
}

// takes accepts between least and most arguments, which the command's first line names.
func takes(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("an argument is missing: physarum %s", command.Use)
		case len(args) > most:
			return fmt.Errorf("%q is one argument too many: physarum %s", args[most], command.Use)
		}
		return nil
	}
}
