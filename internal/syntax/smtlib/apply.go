package smtlib

import (
	"slices"

	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// MaxExpansion is the most new terms that defined functions may expand to within
// one term. Each definition can double the size of the one before.
const MaxExpansion = 2_000_000

// apply replaces the values from base on, the arguments in call, by the value of
// the function that head names.
func (s *State) apply(call, head sexp.Expr, base int) error {
	identifier := head
	if head.Len() == 3 && head.Head() == "as" {
		identifier = head.At(1)
	}
	v, err := s.applyNamed(call, identifier, s.values[base:])
	if err != nil {
		return err
	}
	s.values = append(s.values[:base], v)
	if identifier == head {
		return nil
	}
	want, err := s.sorts.read(head.At(2))
	if err == nil && v.sort != want {
		err = s.wrongSort(call, v.sort, want)
	}
	return err
}

func (s *State) applyNamed(call, head sexp.Expr, args []value) (value, error) {
	name, ok := symbol(head)
	if !ok {
		return value{}, unknown(head, "symbol")
	}
	b := s.names.locals.find(name)
	if b == nil {
		if c, ok := connectiveNamed(name); ok {
			return s.connect(call, head, c, args)
		}
		b = s.names.globals.find(name)
	}
	switch {
	case b != nil && b.value.term == term.None:
		return s.applyDeclared(call, head, b.alias, args)
	case b != nil:
		return s.applyDefined(call, head, b, args)
	}
	if f, ok := s.names.function(name); ok {
		return s.applyDeclared(call, head, f, args)
	}
	return value{}, unknown(head, "symbol")
}

func (s *State) applyDeclared(call, head sexp.Expr, f term.Symbol, args []value) (value, error) {
	if s.bank.Arity(f) != len(args) {
		return value{}, wrongArity(head, s.bank.Arity(f), len(args))
	}
	for i, arg := range args {
		if want := s.signature.Param(f, i); arg.sort != want {
			return value{}, s.wrongSort(call.At(i+1), arg.sort, want)
		}
	}
	return value{s.bank.Apply(f, s.termsOf(args)...), s.signature.Result(f)}, nil
}

func (s *State) applyDefined(call, head sexp.Expr, b *binding, args []value) (value, error) {
	if len(b.params) != len(args) {
		return value{}, wrongArity(head, len(b.params), len(args))
	}
	if len(args) == 0 {
		return b.value, nil
	}
	values := make(map[term.Pattern]term.Term, len(args))
	for i, arg := range args {
		if want := b.params[i].sort; arg.sort != want {
			return value{}, s.wrongSort(call.At(i+1), arg.sort, want)
		}
		values[b.params[i].term] = arg.term
	}
	before := s.bank.Len()
	body := s.bank.Substitute(b.value.term, values)
	if s.expanded += s.bank.Len() - before; s.expanded > MaxExpansion {
		return value{}, head.Errorf("definitions expand to more than the limit of %d terms here", MaxExpansion)
	}
	s.steps = pollInterval // this one step may have been long
	return value{body, b.value.sort}, nil
}

// termsOf returns the terms of args, in a slice that the next call reuses.
func (s *State) termsOf(args []value) []term.Term {
	s.terms = s.terms[:0]
	for _, arg := range args {
		s.terms = append(s.terms, arg.term)
	}
	return s.terms
}

func connectiveNamed(name string) (problem.Connective, bool) {
	switch name {
	case "true":
		return problem.True, true
	case "false":
		return problem.False, true
	case "not":
		return problem.Not, true
	case "and":
		return problem.And, true
	case "or":
		return problem.Or, true
	case "=>":
		return problem.Implies, true
	case "xor":
		return problem.Xor, true
	case "=":
		return problem.Equal, true
	case "distinct":
		return problem.Distinct, true
	case "ite":
		return problem.Ite, true
	}
	return 0, false
}

// connect checks the arguments of a connective and applies it.
func (s *State) connect(call, head sexp.Expr, c problem.Connective, args []value) (value, error) {
	if err := checkCount(head, c, len(args)); err != nil {
		return value{}, err
	}
	for i, arg := range args {
		want := problem.Bool
		if c == problem.Equal || c == problem.Distinct {
			want = args[0].sort
		} else if c == problem.Ite && i > 0 {
			want = args[1].sort
		}
		if arg.sort != want {
			return value{}, s.wrongSort(call.At(i+1), arg.sort, want)
		}
	}
	v := value{s.associate(c, s.termsOf(args)), problem.Bool}
	if c == problem.Ite {
		v.sort = args[1].sort
	}
	return v, nil
}

func checkCount(head sexp.Expr, c problem.Connective, n int) error {
	least, exact := 1, false
	switch c {
	case problem.True, problem.False:
		least, exact = 0, true
	case problem.Not:
		exact = true
	case problem.Ite:
		least, exact = 3, true
	case problem.Implies, problem.Xor, problem.Equal:
		least = 2
	}
	if exact && n != least {
		return wrongArity(head, least, n)
	}
	if n < least {
		return head.Errorf("%s takes %d or more arguments, not %d", c, least, n)
	}
	return nil
}

// associate spells out the binary connectives that are given more arguments.
func (s *State) associate(c problem.Connective, args []term.Term) term.Term {
	last := len(args) - 1
	switch {
	case c == problem.Implies:
		for i, premise := range slices.Backward(args[:last]) {
			args[i] = c.Apply(s.bank, premise, args[i+1])
		}
		return args[0]
	case c == problem.Xor:
		for i := range last {
			args[i+1] = c.Apply(s.bank, args[i], args[i+1])
		}
		return args[last]
	case c == problem.Equal && last > 1:
		for i := range last {
			args[i] = c.Apply(s.bank, args[i], args[i+1])
		}
		return problem.And.Apply(s.bank, args[:last]...)
	case c == problem.Distinct && last == 0:
		return problem.True.Apply(s.bank)
	}
	return c.Apply(s.bank, args...)
}

func wrongArity(head sexp.Expr, want, got int) error {
	noun := "arguments"
	if want == 1 {
		noun = "argument"
	}
	return head.Errorf("%s takes %d %s, not %d", show(head), want, noun, got)
}

func (s *State) wrongSort(e sexp.Expr, got, want problem.Sort) error {
	return e.Errorf("%s has sort %s, where %s is needed", show(e), s.SortText(got), s.SortText(want))
}
