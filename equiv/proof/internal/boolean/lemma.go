package boolean

import (
	"errors"
	"fmt"
	"slices"

	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// checkLemma supposes that the clause is false, joins the terms which that makes
// equal, follows the congruences, and expects a contradiction.
func (r *refuter) checkLemma(clause []claim, congruences [][]uint32) error {
	defer r.classes.clear()
	for _, c := range clause {
		if c.negated {
			r.classes.join(c.Left, c.Right)
		} else if c.isFormula {
			r.classes.join(c.Left, r.falseTerm())
		}
	}
	for i, places := range congruences {
		pair, err := r.readTerms(places)
		if err != nil {
			return err
		}
		if len(pair) != 2 || r.bank.Head(pair[0]) != r.bank.Head(pair[1]) ||
			!slices.EqualFunc(r.bank.Args(pair[0]), r.bank.Args(pair[1]), r.classes.same) {
			return fmt.Errorf("has a congruence, number %d, that is not one function of equal arguments", i)
		}
		r.classes.join(pair[0], pair[1])
	}
	if r.classes.same(r.falseTerm(), r.trueTerm()) || slices.ContainsFunc(clause, func(c claim) bool { return r.holds(c, clause) }) {
		return nil
	}
	return errors.New("is not valid in the theory of equality")
}

// holds reports whether c is true after all, given that the clause is false.
func (r *refuter) holds(c claim, clause []claim) bool {
	if !c.isFormula {
		return !c.negated && r.classes.same(c.Left, c.Right)
	}
	if op, ok := problem.ConnectiveOf(r.bank, c.Left); !ok || op != problem.Distinct {
		return false
	}
	args := r.bank.Args(c.Left)
	if !c.negated {
		return deniesEveryPair(clause, args)
	}
	roots := make([]term.Term, len(args))
	for i, arg := range args {
		roots[i] = r.classes.find(arg)
	}
	return !allDiffer(roots)
}

// deniesEveryPair reports whether the clause has an equation for each two of args.
func deniesEveryPair(clause []claim, args []term.Term) bool {
	denied := map[term.Equation]bool{}
	for _, c := range clause {
		if !c.negated {
			denied[c.Equation], denied[term.Equation{Left: c.Right, Right: c.Left}] = true, true
		}
	}
	for i, s := range args {
		for _, t := range args[:i] {
			if !denied[term.Equation{Left: s, Right: t}] {
				return false
			}
		}
	}
	return true
}

// classes is a union-find over terms that is cleared in the time it took to fill.
type classes struct {
	parent []term.Term
	joined []term.Term // those that are not their own parents
}

func newClasses(terms int) classes {
	c := classes{parent: make([]term.Term, terms)}
	for t := range c.parent {
		c.parent[t] = term.Term(t)
	}
	return c
}

func (c *classes) find(t term.Term) term.Term {
	for c.parent[t] != t {
		c.parent[t] = c.parent[c.parent[t]]
		t = c.parent[t]
	}
	return t
}

func (c *classes) same(s, t term.Term) bool { return c.find(s) == c.find(t) }

func (c *classes) join(s, t term.Term) {
	s, t = c.find(s), c.find(t)
	c.parent[s], c.joined = t, append(c.joined, s)
}

func (c *classes) clear() {
	for _, t := range c.joined {
		c.parent[t] = t
	}
	c.joined = c.joined[:0]
}
