package equiv

import (
	"context"

	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A Verdict is the answer to a goal.
type Verdict uint8

// The verdicts.
const (
	Unknown  Verdict = iota // neither proved nor refuted
	Equal                   // the goal follows
	NotEqual                // some model satisfies the problem and not the goal
)

// String returns "unknown", "equal" or "not equal".
func (v Verdict) String() string { return [...]string{"unknown", "equal", "not equal"}[v] }

// Options adjusts [Check].
type Options struct {
	Engine Engine
}

// A Result holds the answers to a problem.
type Result struct {
	Verdicts []Verdict // for each goal
}

// Check answers the goals of a problem.
func Check(ctx context.Context, p *problem.Problem, options Options) (*Result, error) {
	ord, err := order.New(p.Bank, p.Order)
	if err != nil {
		return nil, err
	}
	goals := make([]term.Equation, len(p.Goals))
	for i, goal := range p.Goals {
		goals[i] = goal.Equation
	}
	follows, err := Decide(ctx, ord, options.Engine, p.Equations, goals)
	if err != nil {
		return nil, err
	}
	result := &Result{Verdicts: make([]Verdict, len(goals))}
	for i := range goals {
		if follows[i] {
			result.Verdicts[i] = Equal
		} else if len(p.Rules) == 0 && !p.Fold && len(p.Formulas) == 0 {
			result.Verdicts[i] = NotEqual
		}
	}
	return result, nil
}
