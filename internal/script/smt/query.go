package smt

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
	"github.com/groundwork-eq/groundwork/internal/syntax/smtlib"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// query returns the response to a command that only asks.
func (s *session) query(ctx context.Context, command sexp.Expr) (string, error) {
	switch s.name {
	case "echo":
		return command.At(1).Source(), nil
	case "get-info":
		return s.getInfo(command)
	case "get-option":
		return s.getOption(command.At(1).Word()), nil
	case "get-assertions":
		if !s.settings.assertions {
			return "", needsOption(command, ":produce-assertions")
		}
		return block(textsOf(s.texts)), nil
	case "get-proof":
		return unsupported, nil
	case "get-unsat-core", "get-unsat-assumptions":
		return s.getCore(ctx, command)
	}
	if err := s.after(command, solve.Sat); err != nil {
		return "", err
	}
	switch model := s.solver.Model(); s.name {
	case "get-model":
		return s.getModel(model), nil
	case "get-assignment":
		return s.getAssignment(model), nil
	default:
		return s.getValue(ctx, model, command.At(1))
	}
}

// after fails unless the assertions as they stand have been found to be result.
func (s *session) after(command sexp.Expr, result solve.Result) error {
	switch {
	case !s.current:
		return unavailable{command.Errorf("%s needs a check-sat after the last change to the assertions", s.name)}
	case s.result != result:
		return unavailable{command.Errorf("%s needs the answer %s, but check-sat answered %s", s.name, result, s.result)}
	}
	return nil
}

func needsOption(command sexp.Expr, option string) error {
	return unavailable{command.Errorf("%s needs (set-option %s true) before the assertions", command.Head(), option)}
}

func (s *session) getCore(ctx context.Context, command sexp.Expr) (string, error) {
	if err := s.after(command, solve.Unsat); err != nil {
		return "", err
	}
	candidates, spell := s.assumed, func(text string) string { return text }
	if s.name == "get-unsat-core" {
		if slices.ContainsFunc(s.named, func(f formula) bool { return f.term == term.None }) {
			return "", needsOption(command, ":produce-unsat-cores")
		}
		candidates, spell = s.named, smtlib.Quote
	}
	failed, err := s.solver.Core(ctx)
	if err != nil {
		return "", err
	}
	needed := map[term.Term]bool{}
	for _, t := range failed {
		needed[t] = true
	}
	var core []string
	for _, f := range candidates {
		if needed[f.term] {
			core, needed[f.term] = append(core, spell(f.text)), false
		}
	}
	return list(core...), nil
}

func (s *session) getValue(ctx context.Context, model *solve.Model, terms sexp.Expr) (string, error) {
	var pairs []string
	for e := range terms.From(0) {
		t, sort, err := s.state.Term(ctx, e)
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
	name := "@" + strings.ReplaceAll(s.state.Signature().Name(sort), "|", "") + "_" + strconv.Itoa(int(v))
	return list("as", smtlib.Quote(name), s.state.SortText(sort))
}

func textsOf(formulas []formula) []string {
	texts := make([]string, len(formulas))
	for i, f := range formulas {
		texts[i] = f.text
	}
	return texts
}
