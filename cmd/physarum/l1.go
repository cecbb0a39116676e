package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/lp"
	"github.com/physarum/physarum/io/format"
)

func (a *app) l1Command() *cobra.Command {
	var flags solveFlags
	var cost string
	var directed bool
	command := &cobra.Command{
		Use:   "l1 MATRIX RHS",
		Short: "Basis pursuit: find the f with Af = b that has the least sum of c|f|",
		Long: `L1 reads A and b from CSV, white-space tables or Matrix Market. The rows of A
may be dependent. With --directed, f may not be negative: that is the paper's
positive linear program. Columns are called x1, x2, ... and rows r1, r2, ...`,
		Example: `  physarum l1 testdata/l1/A.csv testdata/l1/b.csv -o signal.csv
  physarum l1 A.mtx b.mtx --cost c.txt --directed --method euler --steps 100 --trace run.svg`,
		Args: takes(2, 2),
		RunE: a.action(func(ctx context.Context, args []string) error {
			if err := flags.check(valueKinds, "", args[0], args[1], cost); err != nil {
				return err
			}
			problem, err := a.readProblem(ctx, args[0], args[1], cost)
			if err != nil {
				return err
			}
			problem.Directed = directed
			return a.pursue(ctx, &flags, problem)
		}),
	}
	flags.add(command, dynamics.Fast, valueKinds)
	command.Flags().StringVar(&cost, "cost", "", "a `FILE` with the cost c of each column (default all 1)")
	command.Flags().BoolVar(&directed, "directed", false, "require f >= 0")
	return command
}

// readProblem reads A, b and, if it is named, c, and checks that they fit together.
func (a *app) readProblem(ctx context.Context, matrix, rhs, cost string) (p dynamics.Problem, err error) {
	if p.A, err = read(ctx, a, matrix, format.ReadMatrix); err != nil {
		return p, err
	}
	rows, columns := p.A.Dims()
	if p.Supply, err = read(ctx, a, rhs, format.ReadVector); err != nil {
		return p, err
	}
	if len(p.Supply) != rows {
		return p, faultIn(rhs, "there are %s, but %s has %s (and %s)", counted(len(p.Supply), "value"), displayName(matrix), counted(rows, "row"), counted(columns, "column"))
	}
	if cost == "" {
		p.Length = slices.Repeat([]float64{1}, columns)
		return p, nil
	}
	if p.Length, err = read(ctx, a, cost, format.ReadVector); err != nil {
		return p, err
	}
	if len(p.Length) != columns {
		return p, faultIn(cost, "there are %s, but %s has %s", counted(len(p.Length), "cost"), displayName(matrix), counted(columns, "column"))
	}
	if j := slices.IndexFunc(p.Length, func(c float64) bool { return c < 0 }); j >= 0 {
		return p, faultIn(cost, "cost %d is %v, and none may be negative", j+1, p.Length[j])
	}
	return p, nil
}

func (a *app) pursue(ctx context.Context, f *solveFlags, problem dynamics.Problem) error {
	settings, trace, err := f.prepare(ctx, a, matrixSubject(problem))
	if err != nil {
		return err
	}
	p := program{optimum: "the least cost is", variables: numbered("x", len(problem.Length)), rows: numbered("r", len(problem.Supply))}
	pursue := lp.BasisPursuit
	if problem.Directed {
		pursue = lp.NonnegativePursuit
	}
	done := a.solving()
	result, err := pursue(ctx, problem.A, problem.Supply, problem.Length, settings)
	if done(); result == nil || fatal(err) != nil {
		return err
	}
	o := a.programOutcome(p, result, err, &f.outputs)
	trace.queue(o)
	return a.deliver(ctx, o)
}

func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i+1)
	}
	return names
}
