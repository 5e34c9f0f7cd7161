package smtlib

import (
	"context"
	"iter"
	"strconv"
	"strings"

	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A nameTable says what each name in scope means. A declared function is found
// through the bank's own index, so that a million of them need no second table.
type nameTable struct {
	bank      *term.Bank
	signature *problem.Signature
	status    []status            // by symbol
	declared  []term.Symbol       // those in scope, oldest first
	suffixes  map[term.Symbol]int // the last one that an alias of the symbol's name got

	globals scope // definitions, labels and aliases
	locals  scope // what let and define-fun bind while a term is read
}

// A scope is a stack of bindings, in which the newest of a name counts.
type scope struct {
	bindings []binding
	newest   map[string]int
}

type status uint8

const (
	unused  status = iota
	inScope        // declared under its own name
	retired        // it was in scope, and keeps its sorts for the terms that use it
	aliased        // it stands for another name, through a binding
)

// A binding gives a name to a value, to a function's body, or to a symbol.
type binding struct {
	name     string
	value    value
	params   []value     // the variables in the body
	alias    term.Symbol // if value.term is term.None
	isLabel  bool        // made by :named
	shadowed int         // the binding that this one hides, or -1
}

type nameMark struct{ declared, bindings int }

func (n *nameTable) start(bank *term.Bank, signature *problem.Signature) {
	n.bank, n.signature, n.suffixes = bank, signature, map[term.Symbol]int{}
	n.globals.newest, n.locals.newest = map[string]int{}, map[string]int{}
}

func (n *nameTable) mark() nameMark { return nameMark{len(n.declared), len(n.globals.bindings)} }

func (n *nameTable) undo(to nameMark) {
	for ; len(n.declared) > to.declared; n.declared = n.declared[:len(n.declared)-1] {
		n.status[n.declared[len(n.declared)-1]] = retired
	}
	n.globals.truncate(to.bindings)
	n.locals.truncate(0)
}

func (s *scope) bind(b binding) {
	b.shadowed = -1
	if old, ok := s.newest[b.name]; ok {
		b.shadowed = old
	}
	s.newest[b.name] = len(s.bindings)
	s.bindings = append(s.bindings, b)
}

func (s *scope) truncate(length int) {
	for ; len(s.bindings) > length; s.bindings = s.bindings[:len(s.bindings)-1] {
		if b := &s.bindings[len(s.bindings)-1]; b.shadowed >= 0 {
			s.newest[b.name] = b.shadowed
		} else {
			delete(s.newest, b.name)
		}
	}
}

// find returns the binding of name, or nil.
func (s *scope) find(name string) *binding {
	if len(s.bindings) > 0 {
		if i, ok := s.newest[name]; ok {
			return &s.bindings[i]
		}
	}
	return nil
}

// function returns the symbol that is in scope under its own name.
func (n *nameTable) function(name string) (term.Symbol, bool) {
	for f := range n.bank.Named(name) {
		if int(f) < len(n.status) && n.status[f] == inScope {
			return f, true
		}
	}
	return 0, false
}

// fresh returns the name that e spells, which must not mean anything yet.
func (n *nameTable) fresh(e sexp.Expr) (string, error) {
	name, err := expectSymbol(e)
	if err != nil {
		return "", err
	}
	if _, ok := connectiveNamed(name); ok {
		return "", e.Errorf("%s is built in, and cannot be declared", show(e))
	}
	if _, ok := n.function(name); ok || n.globals.find(name) != nil {
		return "", e.Errorf("%s is already declared", show(e))
	}
	return name, nil
}

// define binds a name until its level is popped, which outlasts a stream's text.
func (n *nameTable) define(b binding) {
	b.name = strings.Clone(b.name)
	n.globals.bind(b)
}

// declare brings a function into scope. A symbol never changes its sorts, so a
// name that comes back with others after a pop stands for a new symbol.
func (n *nameTable) declare(name string, params []problem.Sort, result problem.Sort) {
	f, as := n.bank.Intern(name, len(params)), inScope
	for original := f; !n.isFree(f, params, result); {
		n.suffixes[original]++
		f, as = n.bank.Intern(name+"!"+strconv.Itoa(n.suffixes[original]), len(params)), aliased
	}
	if as == aliased {
		n.define(binding{name: name, value: value{term: term.None}, alias: f})
	}
	n.signature.Declare(f, params, result)
	n.status[f], n.declared = as, flat.Append(n.declared, f)
}

func (n *nameTable) isFree(f term.Symbol, params []problem.Sort, result problem.Sort) bool {
	if n.status = flat.Extend(n.status, int(f)+1); n.status[f] != retired {
		return n.status[f] == unused
	}
	for i, param := range params {
		if n.signature.Param(f, i) != param {
			return false
		}
	}
	return n.signature.Result(f) == result
}

func (s *State) declareFun(command sexp.Expr) error {
	name, err := s.names.fresh(command.At(1))
	if err != nil {
		return err
	}
	s.params = s.params[:0]
	if command.Len() == 4 {
		for e := range command.At(2).From(0) {
			param, err := s.sorts.read(e)
			if err != nil {
				return err
			}
			s.params = append(s.params, param)
		}
	}
	result, err := s.sorts.read(command.At(command.Len() - 1))
	if err == nil {
		s.names.declare(name, s.params, result)
	}
	return err
}

func (s *State) defineFun(ctx context.Context, command sexp.Expr) error {
	var params []value
	if command.Len() == 5 {
		for e := range command.At(2).From(0) {
			param, err := s.parameter(e)
			if err != nil {
				return err
			}
			params = append(params, param)
		}
	}
	sort, err := s.sorts.read(command.At(command.Len() - 2))
	if err != nil {
		return err
	}
	body, err := s.termOfSort(ctx, command.At(command.Len()-1), sort)
	if err != nil {
		return err
	}
	s.names.locals.truncate(0)
	name, err := s.names.fresh(command.At(1))
	if err == nil {
		s.names.define(binding{name: name, value: value{body, sort}, params: params})
	}
	return err
}

// parameter binds the name in (name sort) to a variable.
func (s *State) parameter(e sexp.Expr) (value, error) {
	if e.Len() != 2 {
		return value{}, e.Errorf("expected (NAME SORT), found %s", show(e))
	}
	sort, err := s.sorts.read(e.At(1))
	if err != nil {
		return value{}, err
	}
	name, err := expectSymbol(e.First())
	if err != nil {
		return value{}, err
	}
	if s.names.locals.find(name) != nil {
		return value{}, e.First().Errorf("%s is a parameter twice", show(e.First()))
	}
	v := value{s.bank.Var(name), sort}
	s.names.locals.bind(binding{name: name, value: v})
	return v, nil
}

// Functions returns the declared functions in scope with their names, oldest first.
func (s *State) Functions() iter.Seq2[string, term.Symbol] {
	return func(yield func(string, term.Symbol) bool) {
		for _, f := range s.names.declared {
			name := s.bank.Name(f)
			if s.names.status[f] == aliased {
				name = name[:strings.LastIndexByte(name, '!')]
			}
			if !yield(name, f) {
				return
			}
		}
	}
}

// Labels returns the formulas in scope that are :named, oldest first.
func (s *State) Labels() iter.Seq2[string, term.Term] {
	return func(yield func(string, term.Term) bool) {
		for _, b := range s.names.globals.bindings {
			if b.isLabel && b.value.sort == problem.Bool && !yield(b.name, b.value.term) {
				return
			}
		}
	}
}
