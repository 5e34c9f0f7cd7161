package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

// A language holds the symbols that the analyses tell apart.
type language struct {
	*term.Bank
	variable, lam, fix, let, sum, eq term.Symbol
}

func newLanguage() language {
	bank := term.NewBank()
	bank.FoldNumerals() // so that -1 is a constant
	return language{
		Bank: bank, variable: bank.Intern("var", 1), lam: bank.Intern("lam", 2), fix: bank.Intern("fix", 2),
		let: bank.Intern("let", 3), sum: bank.Intern("+", 2), eq: bank.Intern("eq", 2),
	}
}

// names is a sorted set of variable names. No rule merges the class of a name,
// so its handle stands for it.
type names []egraph.Class

func (a names) has(name egraph.Class) bool { return slices.Contains(a, name) }

// where returns the names for which holds is true, and a itself if that is all.
func (a names) where(holds func(egraph.Class) bool) names {
	fails := func(name egraph.Class) bool { return !holds(name) }
	if !slices.ContainsFunc(a, fails) {
		return a
	}
	return slices.DeleteFunc(slices.Clone(a), fails)
}

func (a names) without(bound egraph.Class) names {
	return a.where(func(name egraph.Class) bool { return name != bound })
}

func (a names) union(b names) names {
	if len(a) < len(b) {
		a, b = b, a
	}
	for _, name := range b {
		if at, found := slices.BinarySearch(a, name); !found {
			a = slices.Insert(slices.Clip(a), at, name)
		}
	}
	return a
}

// freeVariables finds the variables that a class depends on. If one of its terms
// does without a variable, then so does the class: facts join by intersection.
func (l language) freeVariables() *egraph.Analysis[names] {
	return &egraph.Analysis[names]{
		Make: func(free *egraph.Facts[names], n egraph.Node) (all names) {
			children := free.Graph().Children(n)
			switch free.Graph().Symbol(n) {
			case l.variable:
				return names{children[0]}
			case l.lam, l.fix:
				return free.Of(children[1]).without(children[0])
			case l.let:
				return free.Of(children[2]).without(children[0]).union(free.Of(children[1]))
			}
			for _, c := range children {
				all = all.union(free.Of(c))
			}
			return all
		},
		Join:  func(a, b names) (names, error) { return a.where(b.has), nil },
		Equal: func(a, b names) bool { return len(a) == len(b) },
	}
}

// A constant is the number or truth value of a class, if it is known.
type constant struct {
	kind  kind
	value int32 // 0 or 1 for a truth value
}

type kind uint8

const (
	unknown kind = iota
	number
	truth
)

func truthOf(holds bool) constant {
	if holds {
		return constant{truth, 1}
	}
	return constant{truth, 0}
}

func (c constant) String() string {
	if c.kind == truth {
		return strconv.FormatBool(c.value == 1)
	}
	return strconv.Itoa(int(c.value))
}

func literal(name string) constant {
	if name == "true" || name == "false" {
		return truthOf(name == "true")
	}
	if value, err := strconv.ParseInt(name, 10, 32); err == nil {
		return constant{number, int32(value)}
	}
	return constant{}
}

// constants works out + and eq, and puts each value into its class.
func (l language) constants() *egraph.Analysis[constant] {
	return &egraph.Analysis[constant]{
		Make: l.evaluate,
		Join: func(a, b constant) (constant, error) {
			if a.kind == unknown {
				return b, nil
			}
			if b.kind != unknown && a != b {
				return a, fmt.Errorf("%v = %v", a, b)
			}
			return a, nil
		},
		Equal: func(a, b constant) bool { return a == b },
		Modify: func(known *egraph.Facts[constant], c egraph.Class) {
			if g, value := known.Graph(), known.Of(c); value.kind != unknown {
				g.Union(c, g.AddTerm(l.Make(value.String())))
			}
		},
	}
}

func (l language) evaluate(known *egraph.Facts[constant], n egraph.Node) constant {
	f, children := known.Graph().Symbol(n), known.Graph().Children(n)
	if len(children) == 0 {
		return literal(l.Name(f))
	}
	if f != l.sum && f != l.eq {
		return constant{}
	}
	a, b := known.Of(children[0]), known.Of(children[1])
	sum := int64(a.value) + int64(b.value)
	switch {
	case f == l.eq && a.kind != unknown && b.kind != unknown:
		return truthOf(a == b)
	case f == l.sum && a.kind == number && b.kind == number && sum == int64(int32(sum)):
		return constant{number, int32(sum)}
	}
	return constant{}
}
