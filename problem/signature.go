package problem

import (
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// A Sort is a handle to a set of values in a [Signature].
type Sort uint32

// The sorts that every signature has.
const (
	Individual Sort = iota // the sort of whatever was not declared
	Bool                   // exactly two values
)

// A Signature gives the sorts of symbols. In the zero value every symbol takes
// and gives individuals.
type Signature struct {
	names   []string
	results []Sort // by symbol
	params  map[term.Symbol][]Sort
}

// NewSort adds a sort, different from all others.
func (s *Signature) NewSort(name string) Sort {
	s.names = append(s.names, name)
	return Bool + Sort(len(s.names))
}

// NumSorts returns the number of sorts. They are numbered from 0.
func (s *Signature) NumSorts() int { return int(Bool) + 1 + len(s.names) }

// Name returns the name of a sort.
func (s *Signature) Name(sort Sort) string {
	switch sort {
	case Individual:
		return "U"
	case Bool:
		return "Bool"
	}
	return s.names[sort-Bool-1]
}

// Declare gives f the sorts of its parameters and its result. With no params,
// it takes individuals.
func (s *Signature) Declare(f term.Symbol, params []Sort, result Sort) {
	s.results = flat.Extend(s.results, int(f)+1)
	s.results[f] = result
	if len(params) > 0 {
		if s.params == nil {
			s.params = map[term.Symbol][]Sort{}
		}
		s.params[f] = append([]Sort(nil), params...)
	}
}

// Result returns the sort of the values of f.
func (s *Signature) Result(f term.Symbol) Sort {
	if int(f) < len(s.results) {
		return s.results[f]
	}
	return Individual
}

// Param returns the sort of the argument of f at index i.
func (s *Signature) Param(f term.Symbol, i int) Sort {
	if params := s.params[f]; i < len(params) {
		return params[i]
	}
	return Individual
}

// SortOf returns the sort of t. It takes one step for each nested ite.
func (s *Signature) SortOf(bank *term.Bank, t term.Term) Sort {
	for {
		c, ok := ConnectiveOf(bank, t)
		if !ok {
			return s.Result(bank.Head(t))
		}
		if c != Ite {
			return Bool
		}
		t = min(bank.Args(t)[1], bank.Args(t)[2]) // the older branch tends to be the shallower
	}
}

// MixesBool returns a subterm of e, which must have no connectives, that is a
// Boolean where none belongs or the other way round. It reports false if there is none.
func (s *Signature) MixesBool(bank *term.Bank, e term.Equation) (term.Term, bool) {
	isBool := func(t term.Term) bool { return s.Result(bank.Head(t)) == Bool }
	for t := range bank.Subterms(e.Left, e.Right) {
		for i, arg := range bank.Args(t) {
			if isBool(arg) != (s.Param(bank.Head(t), i) == Bool) {
				return arg, true
			}
		}
	}
	return e.Right, isBool(e.Left) != isBool(e.Right)
}
