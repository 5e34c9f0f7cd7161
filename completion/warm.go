package completion

import "github.com/groundwork-eq/groundwork/term"

// On a large problem nearly all the time goes to waiting for memory, one cache miss
// after another. These functions change nothing. They read what the next equations
// will need in loops whose loads are independent, so that the misses overlap.

// fitsCache is a number of terms below which there is nothing to gain.
const fitsCache = 1 << 15

func (s *System) warmSides(equations []term.Equation) {
	for _, e := range equations {
		s.warmed += s.bank.Size(e.Left) + s.bank.Size(e.Right)
	}
}

// warm reads the top levels of the equations' sides, one level at a time.
func (s *System) warm(equations []pending) {
	if len(equations) < 4 || len(s.entries) < fitsCache {
		return
	}
	const depth, most = 4, 16 * lookahead
	terms, sum := s.scratch[:0], s.warmed
	for _, e := range equations {
		terms = append(terms, e.Left, e.Right)
	}
	for level, start := 0, 0; level < depth && start < len(terms); level++ {
		these := terms[start:]
		start = len(terms)
		for _, t := range these {
			sum += uint32(s.entries[t].status) + s.bank.Size(t)
		}
		for _, t := range these {
			switch e := &s.entries[t]; {
			case e.status >= ruleLeft:
				terms = append(terms, e.next)
			case s.bank.Size(t) == 1:
				sum += uint32(s.bank.Arity(s.bank.Head(t))) // constants are compared by name
			case e.status == unexamined && len(terms)+len(s.bank.Args(t)) < most:
				terms = append(terms, s.bank.Args(t)...)
			}
		}
	}
	s.scratch, s.warmed = terms, sum
}

// warmUsers reads the first user of the terms that collapse will take next, and
// returns how many terms it has covered.
func (s *System) warmUsers() int {
	terms := s.reducible[max(0, len(s.reducible)-lookahead):]
	if len(terms) < 4 || len(s.entries) < fitsCache {
		return len(terms)
	}
	users, sum := s.scratch[:0], s.warmed
	for _, t := range terms {
		users = append(users, s.entries[t].uses.first)
	}
	for _, user := range users {
		sum += uint32(s.entries[user].status) + s.bank.Size(user)
	}
	s.scratch, s.warmed = users, sum
	return len(terms)
}
