package completion

import (
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// A Link is one reason why two terms are equal. Every term is connected by links
// to its normal form, once that has been asked for.
type Link struct {
	term.Equation
	// Given is the index of the equation among all that were added, or ByCongruence.
	Given int32
}

// ByCongruence marks a link between two terms with one head, whose arguments are
// connected by earlier links.
const ByCongruence = -1

// Links returns the links so far, oldest first. There are none unless
// [Options.Record] is set. The slice must not be changed.
func (s *System) Links() []Link { return s.links }

func (s *System) record(e term.Equation, given int) {
	if s.options.Record {
		s.links = flat.Append(s.links, Link{e, int32(given)})
	}
}
