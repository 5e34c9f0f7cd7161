package cli

import (
	"context"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

// groundEquations returns the equations that a command about ground systems works
// on: those of the problem, of the e-graph that --saturate leaves, or of a model
// of its formulas.
func (r *run) groundEquations(ctx context.Context, in *input, ord order.Order) ([]term.Equation, error) {
	switch {
	case in.Saturates() && r.saturates:
		result, err := r.saturate(ctx, in, in.openGoals())
		if err != nil {
			return nil, err
		}
		r.noteStop(result.Report)
		return equiv.ToRules(ctx, result.Graph, ord)
	case in.Saturates():
		return nil, notGround(in)
	case len(in.Formulas) > 0:
		return r.modelEquations(ctx, in)
	}
	return in.Equations, nil
}

// knownEquations is groundEquations for a command that also makes sense before
// any rule is applied.
func (r *run) knownEquations(ctx context.Context, in *input, ord order.Order) ([]term.Equation, error) {
	if in.Saturates() && !r.saturates {
		r.note("this uses the ground equations only; --saturate applies the rules first")
		return in.Equations, nil
	}
	return r.groundEquations(ctx, in, ord)
}

func notGround(in *input) error {
	message := "this problem has variables, and completion here is for ground equations"
	if len(in.Rules) == 0 {
		message = "this problem folds numbers, which no finite set of ground equations can do"
	}
	return &source.Error{File: in.name, Message: message, Hint: "add --saturate to work on the e-graph that saturation leaves"}
}

func (r *run) modelEquations(ctx context.Context, in *input) ([]term.Equation, error) {
	r.progress.show("looking for a model")
	decision, err := solve.Decide(ctx, in.Problem, solve.Options{Engine: r.engine})
	if err != nil {
		return nil, err
	}
	if decision.Result != solve.Sat {
		r.note("the problem is unsatisfiable, so it has no model; this shows only the equations that it states outright")
		return in.Equations, nil
	}
	r.note("the problem has Boolean structure; this shows the equations of the model that was found")
	return decision.Model.Equations(), nil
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
	r.progress.show("solving %s", counted(len(equations), "equation"))
	theory := equiv.NewTheory(ord, r.engine)
	return theory, theory.Add(ctx, equations...)
}
