package main

import (
	"context"

	"github.com/physarum/physarum/dynamics/lp"
)

func (a *app) watchProgram(ctx context.Context, f *solveFlags, model *lp.Model) error {
	if !f.engine.flags.Changed("method") {
		f.engine.method = "fast"
	}
	a.note("a linear program has no network to draw")
	return a.solveProgram(ctx, f, model)
}
