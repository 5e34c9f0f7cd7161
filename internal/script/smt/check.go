package smt

import (
	"context"
	"errors"
	"fmt"

	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
	"github.com/groundwork-eq/groundwork/term"
)

// assertions is the solver's side of the assertion stack.
type assertions struct {
	solver *solve.Solver
	depth  int
	// named are the :named assertions in force. While cores are wanted they are
	// kept from the solver, and assumed at each check.
	named []formula
	texts []formula // all in force, if :produce-assertions was set

	assumed []formula    // by the last check
	result  solve.Result // of the last check
	checked bool         // there has been one
	current bool         // and the assertions are unchanged since
}

// A formula is a term with the text that a response calls it by.
type formula struct {
	term  term.Term // term.None for a named assertion that the solver holds
	text  string
	depth int
}

func (s *session) clear() {
	solver := solve.New(s.state.Bank(), s.state.Signature(), solve.Options{Engine: s.options.Engine})
	s.assertions = assertions{solver: solver, result: s.result, checked: s.checked}
}

func (s *session) assert(e sexp.Expr) {
	s.current = false
	a, label := s.state.Newest()
	if s.settings.assertions {
		s.texts = append(s.texts, formula{text: e.String(), depth: s.depth})
	}
	if label != "" {
		s.named = append(s.named, formula{term.None, label, s.depth})
	}
	switch {
	case label != "" && s.settings.cores:
		s.named[len(s.named)-1].term = a.Formula(s.state.Bank())
	case a.Right == term.None:
		s.solver.Assert(a.Left)
	default:
		s.solver.AssertEqual(term.Equation(a))
	}
}

// moveTo pushes or pops until there are that many levels.
func (a *assertions) moveTo(depth int) {
	a.current = a.current && depth == a.depth
	for ; a.depth < depth; a.depth++ {
		a.solver.Push()
	}
	for ; a.depth > depth; a.depth-- {
		a.solver.Pop()
	}
	a.named, a.texts = upTo(a.named, depth), upTo(a.texts, depth)
}

func upTo(formulas []formula, depth int) []formula {
	for len(formulas) > 0 && formulas[len(formulas)-1].depth > depth {
		formulas = formulas[:len(formulas)-1]
	}
	return formulas
}

// limited returns a context that ends with the shorter of the two timeouts.
func (s *session) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	timeout := s.options.Timeout
	if own := s.settings.timeout; own > 0 && (timeout <= 0 || own < timeout) {
		timeout = own
	}
	if timeout <= 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, timeout)
}

func (s *session) checkSat(ctx context.Context, command sexp.Expr) error {
	if err := s.out.Flush(); err != nil {
		return err
	}
	s.assumed = nil
	if command.Len() > 1 {
		for e := range command.At(1).From(0) {
			s.assumed = append(s.assumed, formula{term: s.state.Assumptions()[len(s.assumed)], text: e.String()})
		}
	}
	var assumptions []term.Term
	for _, f := range s.named {
		if f.term != term.None {
			assumptions = append(assumptions, f.term)
		}
	}
	limited, cancel := s.limited(ctx)
	defer cancel()
	result, err := s.solver.Check(limited, append(assumptions, s.state.Assumptions()...)...)
	if err != nil && !errors.Is(err, limited.Err()) {
		return err
	}
	s.result, s.checked, s.current = result, true, true
	s.respond(result.String())
	if result == solve.Unknown {
		s.outcome.Unknown, err = true, ctx.Err()
	}
	if err != nil {
		return err
	}
	return s.out.Flush()
}

// certify solves the last problem again, this time keeping the evidence.
func (s *session) certify(ctx context.Context) error {
	if !s.checked {
		return errors.New("no certificate: the script has no check-sat")
	}
	if s.result == solve.Unknown {
		return fmt.Errorf("no certificate: the last check-sat has no answer: %w", context.DeadlineExceeded)
	}
	ctx, cancel := s.limited(ctx)
	defer cancel()
	decision, err := solve.Decide(ctx, s.state.Problem(), solve.Options{Engine: s.options.Engine, Certify: true})
	if err != nil {
		return fmt.Errorf("no certificate: %w", err)
	}
	if decision.Result != s.result {
		return &solve.Fault{Reason: fmt.Sprintf("it answered %s, and %s when asked for a certificate", s.result, decision.Result)}
	}
	return s.options.Certificate(decision.Certificate)
}
