package smtlib

import (
	"slices"

	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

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
