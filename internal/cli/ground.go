package cli

import (
	"context"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

// groundEquations returns the equations that a command about ground systems works
// on: those of the problem, of the e-graph that --saturate leaves, or of a model
// of its formulas.
func (r *run) groundEquations(_ context.Context, in *input, _ order.Order) ([]term.Equation, error) {
	if len(in.Rules) > 0 {
		return nil, &source.Error{
			File:    in.name,
			Message: "this problem has variables, and completion here is for ground equations",
		}
	}
	return in.Equations, nil
}

// theory runs the chosen engine on the ground equations.
func (r *run) theory(ctx context.Context, in *input) (*equiv.Theory, error) {
	ord, err := in.order()
	if err != nil {
		return nil, err
	}
	equations, err := r.groundEquations(ctx, in, ord)
	if err != nil {
		return nil, err
	}
	r.progress.show("solving %s", counted(len(equations), "equation", "equations"))
	theory := equiv.NewTheory(ord, r.engine)
	return theory, theory.Add(ctx, equations...)
}
