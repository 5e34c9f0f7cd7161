package egraph

import (
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// A Link says why two terms of the bank are equal.
type Link struct {
	Left, Right term.Term
	Reason      Reason
}

// A Reason is a kind of step, and a number whose meaning its caller chooses.
type Reason struct {
	Kind ReasonKind
	ID   uint32
}

// A ReasonKind is a kind of step.
type ReasonKind uint8

// The kinds of step.
const (
	// Given is an assumed equation. ID is usually its index.
	Given ReasonKind = iota
	// Congruence links two terms with one head whose arguments are, place by
	// place, the same or connected by earlier links.
	Congruence
	// Rewrite links instances of the left and the right side of a rule.
	Rewrite
	// Folded links an operator applied to numbers with its value.
	Folded
	// Trusted is a step that Go code took, and that nothing can check.
	Trusted
)

// Links returns the log in time order, or nil without [Options.Record]. The
// links form a forest, which connects two added terms exactly when they are in
// one class. The slice must not be changed.
func (g *Graph) Links() []Link { return g.links }

// Records reports whether the graph was made with [Options.Record].
func (g *Graph) Records() bool { return g.options.Record }

// KeepsTerms reports whether the graph records or is observed, and so has a
// [Graph.Term] for each class.
func (g *Graph) KeepsTerms() bool { return g.keepsTerms }

// Term returns a term of class c: the one that the node Node(c) was made for.
// It panics unless the graph records or is observed.
func (g *Graph) Term(c Class) term.Term {
	if !g.keepsTerms {
		panic("egraph: Term needs Options.Record or Options.Observer")
	}
	return g.witnesses[c]
}

func (g *Graph) log(link Link) {
	if g.options.Record {
		g.links = flat.Append(g.links, link)
	}
}
