// Package wst reads the older .trs format of the termination competition, in time
// linear in the text. A rewrite rule is read as an equation.
package wst

import (
	"context"
	"strings"

	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/split"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

type reader struct {
	scanner
	problem   *problem.Problem
	lines     source.Lines
	variables map[string]bool
	firstUse  map[string]use
	calls     []call
	values    []term.Term
}

type use struct {
	symbol term.Symbol
	pos    int
}

// A call is a name whose arguments are being read, from base on in reader.values.
type call struct {
	name      string
	pos, base int
}

// Read returns the rules and equations of a system as equations.
func Read(ctx context.Context, file *source.File, bank *term.Bank) (*problem.Problem, error) {
	r := reader{
		scanner: scanner{file: file}, problem: problem.New(bank), lines: source.Lines{File: file},
		variables: map[string]bool{}, firstUse: map[string]use{},
	}
	// The variables may be declared after the rules that use them.
	r.seek(ctx, 0)
	r.sections(ctx, r.declaration)
	r.seek(ctx, 0)
	r.sections(ctx, r.statements)
	if r.err == nil && r.token != "" {
		r.expected(`a section such as (RULES ...)`)
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.problem, nil
}

// sections offers each (NAME ...) to read, and skips those that it declines.
func (r *reader) sections(ctx context.Context, read func(ctx context.Context, name string) bool) {
	for r.token == "(" {
		open := r.pos
		if r.next(ctx); !r.isName {
			r.expected("the name of a section")
		}
		name := r.token
		if r.next(ctx); read(ctx, strings.ToUpper(name)) {
			r.expect(ctx, ")")
		} else {
			r.skipSection(ctx, open)
		}
	}
}

func (r *reader) declaration(ctx context.Context, section string) bool {
	for ; section == "VAR" && (r.isName || r.token == ","); r.next(ctx) {
		r.variables[r.token] = true
	}
	return section == "VAR"
}

func (r *reader) statements(ctx context.Context, section string) bool {
	switch section {
	case "RULES", "EQUATIONS":
		r.rules(ctx)
	case "THEORY":
		r.sections(ctx, r.theory)
	default:
		return false
	}
	return true
}

func (r *reader) theory(ctx context.Context, name string) bool {
	if name == "EQUATIONS" {
		r.rules(ctx)
	}
	for ; r.isName; r.next(ctx) {
		f := r.symbol(call{name: r.token, pos: r.pos}, 2)
		if !split.Theory(r.problem, f, name, r.origin()) {
			r.fail(r.file.Errorf(source.Pos(r.pos), "the theory %s is not supported; A, C and AC are", source.Shorten(name)))
		}
	}
	return true
}

func (r *reader) origin() problem.Origin { return problem.Origin{Line: r.lines.At(source.Pos(r.pos))} }

func (r *reader) rules(ctx context.Context) {
	for r.isName {
		origin, left := r.origin(), r.term(ctx)
		if !r.accept(ctx, "->") && !r.accept(ctx, "->=") && !r.accept(ctx, "==") {
			r.expected(`"->"`)
		}
		right := r.term(ctx)
		if r.token == "|" {
			r.fail(r.file.Errorf(source.Pos(r.pos), "conditional rules are not supported"))
		}
		if r.err == nil {
			split.Equation(r.problem, term.Equation{Left: left, Right: right}, origin)
		}
		r.accept(ctx, ",")
	}
}

func (r *reader) term(ctx context.Context) term.Pattern {
	r.values = r.values[:0]
	for r.isName {
		c := call{r.token, r.pos, len(r.values)}
		if r.next(ctx); r.accept(ctx, "(") && !r.accept(ctx, ")") {
			if r.calls = append(r.calls, c); len(r.calls) > source.MaxDepth {
				r.fail(r.file.Errorf(source.Pos(c.pos), "terms are nested more deeply than the limit of 20 million"))
			}
			continue
		}
		for r.apply(c); len(r.calls) > 0 && r.accept(ctx, ")"); r.calls = r.calls[:len(r.calls)-1] {
			r.apply(r.calls[len(r.calls)-1])
		}
		if len(r.calls) == 0 {
			return r.values[0]
		}
		if !r.accept(ctx, ",") {
			r.expected(`"," or ")"`)
		}
	}
	r.expected("a term")
	return term.None
}

// apply replaces the arguments of c by the term.
func (r *reader) apply(c call) {
	bank, args := r.problem.Bank, r.values[c.base:]
	if len(args) == 0 && r.variables[c.name] {
		r.values = append(r.values, bank.Var(c.name))
	} else {
		r.values = append(r.values[:c.base], bank.Apply(r.symbol(c, len(args)), args...))
	}
}

func (r *reader) symbol(c call, arity int) term.Symbol {
	f, name := r.problem.Bank.Intern(c.name, arity), source.Shorten(c.name)
	switch first, seen := r.firstUse[c.name]; {
	case r.err != nil:
	case r.variables[c.name]:
		r.fail(r.file.Errorf(source.Pos(c.pos), "%s is a variable, and takes no arguments", name))
	case !seen:
		r.firstUse[c.name] = use{f, c.pos}
	case first.symbol != f:
		err := r.file.Errorf(source.Pos(c.pos), "%s has arity %d here", name, arity)
		err.Related = r.file.Errorf(source.Pos(first.pos), "but arity %d here", r.problem.Bank.Arity(first.symbol))
		r.fail(err)
	}
	return f
}
