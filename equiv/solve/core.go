package solve

import (
	"context"
	"slices"

	"github.com/groundwork-eq/groundwork/equiv/solve/internal/sat"
	"github.com/groundwork-eq/groundwork/term"
)

// What Core may spend on making a core smaller, beyond a first attempt.
const (
	coreConflicts = 10_000
	coreWork      = 1 << 20 // assignments, and assumptions handed to the search
)

// A core is assumptions that contradict the assertions.
type core struct {
	assumptions []term.Term
	shrunk      bool
}

func newCore(assumptions []term.Term) *core { return &core{assumptions: slices.Clone(assumptions)} }

// Core returns assumptions of the last check that contradict the assertions, in
// the order given. It is nil unless that check answered [Unsat] and the
// assertions are unchanged since.
//
// The first call tries to leave out each assumption in turn, with bounded effort.
// Unless that runs out, none of those returned can be spared.
func (s *Solver) Core() []term.Term {
	if s.core == nil {
		return nil
	}
	if !s.core.shrunk && len(s.core.assumptions) > 0 {
		s.core = &core{s.shrink(s.core.assumptions), true}
	}
	return append([]term.Term{}, s.core.assumptions...)
}

func (s *Solver) shrink(core []term.Term) []term.Term {
	x := s.lastingSearch()
	lastConflict := x.sat.Conflicts + coreConflicts
	refute := func(assumptions []term.Term) bool {
		// An error leaves the core as it is, and is met again by the next check.
		truth, _ := x.solve(context.Background(), s, assumptions, lastConflict-x.sat.Conflicts)
		if truth == sat.False {
			core = x.failed(assumptions)
		}
		return truth == sat.False
	}
	if len(core) > 1 {
		refute(core)
	}
	x.sat.Reset()
	work := -x.sat.Assignments
	for needed := 0; needed < len(core) && x.sat.Conflicts < lastConflict && work+x.sat.Assignments < coreWork; {
		work += len(core)
		if !refute(slices.Concat(core[:needed], core[needed+1:])) {
			needed++
		}
	}
	return core
}
