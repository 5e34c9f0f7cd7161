package solve

import (
	"github.com/groundwork-eq/groundwork/equiv/solve/internal/closure"
	"github.com/groundwork-eq/groundwork/equiv/solve/internal/sat"
	"github.com/groundwork-eq/groundwork/term"
)

const (
	minChain      = 4       // equations in a chain that is worth shortening
	shortcutAfter = 8       // uses of one link
	maxCounted    = 1 << 20 // links counted at a time
)

// shortcuts gives the search atoms that the problem does not have.
//
// With the problem's atoms alone, a chain of n diamonds, each a choice of two ways
// from x[i] to x[i+1], has 2^n chains of equations to refute one by one. So when
// explanations keep going from x by way of u to v, the lemma
//
//	x = u and u = v imply x = v
//
// is added. Clauses are then learned about x = v, however it came to hold.
type shortcuts struct {
	*encoder
	uses  map[link]uint8
	ready []link
}

// A link is the step from one node to the next in a chain that starts at origin.
type link struct{ origin, from, to closure.Node }

func (s *shortcuts) init(e *encoder) {
	s.encoder, s.uses = e, map[link]uint8{}
	e.closure.OnPath = s.count
}

func (s *shortcuts) count(path []closure.Node) {
	if len(path) <= minChain || s.term(path[0]) == term.None {
		return
	}
	if len(s.uses) > maxCounted {
		clear(s.uses)
	}
	for i := 2; i < len(path); i++ {
		l := link{path[0], path[i-1], path[i]}
		if n := s.uses[l]; n < shortcutAfter {
			if s.uses[l] = n + 1; n+1 == shortcutAfter {
				s.ready = append(s.ready, l)
			}
		}
	}
}

// flush adds the lemmas that have been earned. The search must be at level 0.
func (s *shortcuts) flush() {
	for _, l := range s.ready {
		x, u, v := s.term(l.origin), s.term(l.from), s.term(l.to)
		if !s.has(x, boolean) {
			s.lemma([]sat.Lit{s.equal(x, u).Not(), s.equal(u, v).Not(), s.equal(x, v)})
		}
	}
	s.ready = s.ready[:0]
}
