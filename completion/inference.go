package completion

import (
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

// A calculus works out single inferences as steps, and names what they make.
// Each method reports false if its inference does not apply.
type calculus struct {
	order                  order.Order
	numEquations, numRules int
}

func (c *calculus) newEquation(e term.Equation) Item {
	c.numEquations++
	return Item{ID{Number: c.numEquations}, e}
}

func (c *calculus) newRule(e term.Equation) Item {
	c.numRules++
	return Item{ID{IsRule: true, Number: c.numRules}, e}
}

func (c *calculus) given(e term.Equation, index int) Step {
	return Step{Inference: Given, To: c.newEquation(e), Index: index}
}

func (c *calculus) delete(e Item) (Step, bool) {
	return Step{Inference: Delete, From: e}, e.Left == e.Right
}

func (c *calculus) simplify(e Item, r *rewriter) (Step, bool) {
	simpler := term.Equation{Left: r.rewrite(e.Left), Right: r.rewrite(e.Right)}
	if simpler == e.Equation {
		return Step{}, false
	}
	return Step{Inference: Simplify, From: e, To: c.newEquation(simpler), Using: r.used}, true
}

func (c *calculus) orient(e Item) (Step, bool) {
	if e.Left == e.Right {
		return Step{}, false
	}
	return Step{Inference: Orient, From: e, To: c.newRule(oriented(c.order, e.Equation))}, true
}

// oriented puts the greater side of e on the left.
func oriented(ord order.Order, e term.Equation) term.Equation {
	if ord.Compare(e.Left, e.Right) < 0 {
		return term.Equation{Left: e.Right, Right: e.Left}
	}
	return e
}

// lSimplify takes a rewriter that does not hold the rule itself.
func (c *calculus) lSimplify(rule Item, r *rewriter) (Step, bool) {
	e := term.Equation{Left: r.rewrite(rule.Left), Right: rule.Right}
	if e.Left == rule.Left {
		return Step{}, false
	}
	return Step{Inference: LSimplify, From: rule, To: c.newEquation(e), Using: r.used}, true
}

func (c *calculus) rSimplify(rule Item, r *rewriter) (Step, bool) {
	composed := term.Equation{Left: rule.Left, Right: r.rewrite(rule.Right)}
	if composed.Right == rule.Right {
		return Step{}, false
	}
	return Step{Inference: RSimplify, From: rule, To: c.newRule(composed), Using: r.used}, true
}
