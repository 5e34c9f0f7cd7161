// Package split sorts assertions into the parts of a [problem.Problem], so that
// whatever is a plain equation reaches the engines as one. It takes time linear
// in the shared size of the assertions. A Splitter belongs to one goroutine.
package split

import (
	"slices"

	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A Literal is a formula that is asserted, or denied.
type Literal struct {
	Term   term.Term
	Denied bool
}

// Formula returns a formula that holds exactly when l does.
func (l Literal) Formula(bank *term.Bank) term.Term {
	if l.Denied {
		return problem.Not.Apply(bank, l.Term)
	}
	return l.Term
}

// A Splitter takes formulas apart. The signature must declare a symbol before
// the splitter is asked about any term at least as new as those that use it.
type Splitter struct {
	bank      *term.Bank
	signature *problem.Signature
	plain     []bool // by term
	seen      map[Literal]bool
}

// New returns a splitter for the terms of bank.
func New(bank *term.Bank, signature *problem.Signature) *Splitter {
	return &Splitter{bank: bank, signature: signature}
}

// IsPlain reports whether no formula occurs in t. Equational reasoning is complete
// for plain terms only: it does not know that there are just two truth values.
func (s *Splitter) IsPlain(t term.Term) bool {
	for u := term.Term(len(s.plain)); u <= t; u++ {
		f := s.bank.Head(u)
		plain := s.bank.Kind(f) != term.Connective && s.signature.Result(f) != problem.Bool
		for _, arg := range s.bank.Args(u) {
			plain = plain && s.plain[arg]
		}
		s.plain = flat.Append(s.plain, plain)
	}
	return s.plain[t]
}

// Conjuncts returns literals whose conjunction is l, in the order of the text.
// It leaves out the parts of conjunctions that it has returned before.
func (s *Splitter) Conjuncts(l Literal) []Literal {
	var conjuncts []Literal
	for stack := []Literal{l}; len(stack) > 0; {
		l, stack = stack[len(stack)-1], stack[:len(stack)-1]
		c, ok := problem.ConnectiveOf(s.bank, l.Term)
		args := s.bank.Args(l.Term)
		switch {
		case ok && c == problem.Not:
			stack = append(stack, Literal{args[0], !l.Denied})
		case ok && (c == problem.True && !l.Denied || c == problem.False && l.Denied):
		case ok && (c == problem.And && !l.Denied || (c == problem.Or || c == problem.Implies) && l.Denied):
			if s.seen[l] {
				continue
			}
			if s.seen == nil {
				s.seen = map[Literal]bool{}
			}
			s.seen[l] = true
			for i, arg := range slices.Backward(args) {
				stack = append(stack, Literal{arg, l.Denied && (c == problem.Or || i == 1)})
			}
		default:
			conjuncts = append(conjuncts, l)
		}
	}
	return conjuncts
}

// AsEquation returns the plain equation that l asserts or denies, if there is one.
func (s *Splitter) AsEquation(l Literal) (e term.Equation, denied, ok bool) {
	c, ok := problem.ConnectiveOf(s.bank, l.Term)
	args := s.bank.Args(l.Term)
	if !ok || c != problem.Equal && c != problem.Distinct || len(args) != 2 || !s.IsPlain(args[0]) || !s.IsPlain(args[1]) {
		return e, false, false
	}
	return term.Equation{Left: args[0], Right: args[1]}, l.Denied != (c == problem.Distinct), true
}

// Add adds a ground conjunct to p as an equation, an asserted goal or a formula.
func (s *Splitter) Add(p *problem.Problem, l Literal, origin problem.Origin) {
	switch e, denied, ok := s.AsEquation(l); {
	case !ok:
		p.Formulas = append(p.Formulas, problem.Formula{Term: l.Formula(s.bank), Origin: origin})
	case denied:
		p.Goals = append(p.Goals, problem.Goal{Equation: e, Origin: origin, Negated: true, Asserted: true})
	default:
		p.AddEquation(e, origin)
	}
}
