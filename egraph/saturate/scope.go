package saturate

import (
	"slices"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// A scope is the part of an optimizer's graph that rules may match.
type scope struct {
	roots []egraph.Node // the live nodes of classes of the current version
	seen  int           // the nodes from here on have not been considered for roots
	below []egraph.Node // the cheapest nodes of the old classes near the roots

	visited []uint32 // by class: the last pass that reached it
	pass    uint32
}

// beginVersion starts the version of t, which is not yet added, and gives that
// version also to the old classes in t that were hardly explored.
func (o *Optimizer) beginVersion(t term.Term) {
	g, s := o.Graph(), &o.scope
	o.ranks.version++
	s.roots, s.seen = s.roots[:0], g.Len()
	for subterm := range o.bank.Subterms(t) {
		c := g.AddTerm(subterm)
		if o.ranks.isCurrent(c) {
			continue
		}
		before := len(s.roots)
		for n := range g.NodesOf(c) {
			if s.roots = append(s.roots, n); len(s.roots)-before >= o.options.Explored {
				s.roots = s.roots[:before]
				break
			}
		}
		if len(s.roots) > before {
			o.ranks.renew(c)
		}
	}
}

// restrict shows the matcher the scope as it is now.
func (o *Optimizer) restrict() {
	g, s := o.Graph(), &o.scope
	for ; s.seen < g.Len(); s.seen++ {
		s.roots = append(s.roots, egraph.Node(s.seen))
	}
	// A root that dies may leave its place to a node that is older, but then its
	// class is old too, unless that node is a root already.
	s.roots = slices.DeleteFunc(s.roots, func(n egraph.Node) bool {
		return !g.IsLive(n) || !o.ranks.isCurrent(egraph.Class(n))
	})
	s.below, s.visited, s.pass = s.below[:0], flat.Extend(s.visited, g.Len()), s.pass+1
	level := s.roots
	for range o.reach {
		start := len(s.below)
		for _, n := range level {
			for _, c := range g.Children(n) {
				if s.visited[c] != s.pass {
					s.visited[c], s.below = s.pass, o.ranks.appendTopIfOld(s.below, c)
				}
			}
		}
		level = s.below[start:]
	}
	o.runner.Matcher().Restrict(s.roots, s.below)
}
