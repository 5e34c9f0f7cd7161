package smt

import (
	"context"
	"strconv"
	"strings"
	"sync"

	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
	"github.com/groundwork-eq/groundwork/internal/syntax/smtlib"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

func (s *session) getValue(ctx context.Context, model *solve.Model, terms sexp.Expr) (string, error) {
	var pairs []string
	abstract := s.abstractValues(model)
	for e := range terms.From(0) {
		t, sort, err := s.state.Term(ctx, e, abstract)
		if err != nil {
			return "", err
		}
		pairs = append(pairs, list(e.String(), s.value(model.Value(t), sort)))
	}
	return list(pairs...), nil
}

func (s *session) getAssignment(model *solve.Model) string {
	var pairs []string
	for name, t := range s.state.Labels() {
		pairs = append(pairs, list(smtlib.Quote(name), strconv.FormatBool(model.Holds(t))))
	}
	return list(pairs...)
}

func (s *session) getModel(model *solve.Model) string {
	var definitions []string
	for name, f := range s.state.Functions() {
		signature := s.state.Signature()
		params := make([]string, s.state.Bank().Arity(f))
		for i := range params {
			params[i] = list(parameter(i), s.state.SortText(signature.Param(f, i)))
		}
		result := s.state.SortText(signature.Result(f))
		definitions = append(definitions, list("define-fun", smtlib.Quote(name), list(params...), result, s.body(f, model.Table(f))))
	}
	return block(definitions)
}

func parameter(i int) string { return "x" + strconv.Itoa(i+1) }

// body writes a table as a chain of ite.
func (s *session) body(f term.Symbol, table solve.Table) string {
	signature := s.state.Signature()
	var text strings.Builder
	open := 0
	for _, entry := range table.Entries {
		result := s.value(entry.Result, signature.Result(f))
		if len(entry.Args) == 0 {
			return result
		}
		if entry.Result == table.Default {
			continue
		}
		tests := []string{"and"}
		for i, arg := range entry.Args {
			tests = append(tests, list("=", parameter(i), s.value(arg, signature.Param(f, i))))
		}
		test := tests[1]
		if len(entry.Args) > 1 {
			test = list(tests...)
		}
		text.WriteString("(ite " + test + " " + result + " ")
		open++
	}
	return text.String() + s.value(table.Default, signature.Result(f)) + strings.Repeat(")", open)
}

// value writes true, false or an abstract value such as (as @U_0 U).
func (s *session) value(v solve.Value, sort problem.Sort) string {
	if sort == problem.Bool {
		return strconv.FormatBool(v == solve.True)
	}
	return list("as", smtlib.Quote(s.valueName(v, sort)), s.state.SortText(sort))
}

func (s *session) valueName(v solve.Value, sort problem.Sort) string {
	return "@" + strings.ReplaceAll(s.state.Signature().Name(sort), "|", "") + "_" + strconv.Itoa(int(v))
}

// abstractValues lets get-value ask about the values that earlier responses have
// named. Each is that of some term, so it finds one, the first time it is asked.
func (s *session) abstractValues(model *solve.Model) smtlib.AbstractValues {
	bank, signature := s.state.Bank(), s.state.Signature()
	witnesses := sync.OnceValue(func() map[string]term.Term {
		for _, f := range s.state.Functions() {
			if bank.Arity(f) == 0 {
				bank.Apply(f) // a constant that no assertion uses has no term yet
			}
		}
		byName := map[string]term.Term{}
		for t := range term.Term(bank.Len()) {
			f := bank.Head(t)
			if sort := signature.Result(f); bank.IsGround(t) && bank.Kind(f) == term.Function && sort != problem.Bool {
				byName[s.valueName(model.Value(t), sort)] = t
			}
		}
		return byName
	})
	return func(name string) (term.Term, problem.Sort, bool) {
		if !strings.HasPrefix(name, "@") {
			return term.None, 0, false
		}
		t, ok := witnesses()[name]
		if !ok {
			return term.None, 0, false
		}
		return t, signature.Result(bank.Head(t)), true
	}
}
