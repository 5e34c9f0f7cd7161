package smt

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
	"github.com/groundwork-eq/groundwork/internal/syntax/smtlib"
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

func textsOf(formulas []formula) []string {
	texts := make([]string, len(formulas))
	for i, f := range formulas {
		texts[i] = f.text
	}
	return texts
}

func (s *session) getInfo(command sexp.Expr) (string, error) {
	switch key := command.At(1).Word(); key {
	case ":name":
		return list(key, quote("groundwork")), nil
	case ":authors":
		return list(key, quote("the groundwork project")), nil
	case ":version":
		return list(key, quote(cmp.Or(s.options.Version, "devel"))), nil
	case ":error-behavior":
		if s.interactive {
			return list(key, "continued-execution"), nil
		}
		return list(key, "immediate-exit"), nil
	case ":assertion-stack-levels":
		return list(key, strconv.Itoa(s.depth)), nil
	case ":all-statistics":
		return list(":terms", strconv.Itoa(s.state.Bank().Len())), nil
	case ":reason-unknown":
		return list(key, "timeout"), s.after(command, solve.Unknown)
	}
	return unsupported, nil
}
