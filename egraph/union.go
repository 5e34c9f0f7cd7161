package egraph

import (
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// A merge is a class that was merged away, and the caller's union behind it.
type merge struct {
	class Class
	cause Reason
}

// Find returns the canonical handle of c. It changes nothing: merging the
// lighter class into the heavier keeps every path logarithmic.
func (g *Graph) Find(c Class) Class {
	for g.nodes[c].parent != c {
		c = g.nodes[c].parent
	}
	return c
}

// find is Find with path halving.
func (g *Graph) find(c Class) Class {
	for {
		n := &g.nodes[c]
		if n.parent == c {
			return c
		}
		c = g.nodes[n.parent].parent
		n.parent = c
	}
}

// Union merges two classes and reports whether they were apart. What follows by
// congruence is found by the next [Graph.Rebuild]. In a log it is a [Trusted] link.
func (g *Graph) Union(a, b Class) bool { return g.UnionFor(a, b, Reason{Kind: Trusted}) }

// UnionFor is [Graph.Union] with a reason. In a log it links the [Graph.Term]
// of each class.
func (g *Graph) UnionFor(a, b Class, why Reason) bool {
	link := Link{term.None, term.None, why}
	if g.keepsTerms {
		link.Left, link.Right = g.witnesses[a], g.witnesses[b]
	}
	g.Attribute(why)
	return g.union(a, b, link)
}

// Equate adds two terms and merges their classes, and reports whether these
// were apart. In a log it links exactly s and t.
func (g *Graph) Equate(s, t term.Term, why Reason) bool {
	g.Attribute(why)
	return g.union(g.AddTerm(s), g.AddTerm(t), Link{s, t, why})
}

// Attribute makes why the cause of any [ConflictError] that the nodes added from
// now on lead to. Each union does this for itself. During a rebuild it does
// nothing: what an analysis derives has the cause of the facts it came from.
func (g *Graph) Attribute(why Reason) {
	if !g.rebuilding {
		g.cause = why
	}
}

func (g *Graph) union(a, b Class, link Link) bool {
	winner, loser := g.find(a), g.find(b)
	if winner == loser {
		return false
	}
	w, l := &g.lists[winner], &g.lists[loser]
	if w.weight < l.weight || w.weight == l.weight && winner > loser {
		winner, loser, w, l = loser, winner, l, w
	}
	g.nodes[loser].parent = winner
	w.weight += l.weight
	w.sibling, l.sibling = l.sibling, w.sibling
	g.unions++
	if l.firstUse != noUse {
		g.pending = flat.Append(g.pending, merge{loser, g.cause})
	}
	for _, analysis := range g.analyses {
		analysis.merge(winner, loser)
	}
	if g.keepsTerms {
		g.log(link)
		g.observe(Event{Kind: Merged, Winner: winner, Loser: loser, Left: link.Left, Right: link.Right, Reason: link.Reason})
	}
	return true
}
