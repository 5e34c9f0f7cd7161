package saturate

import (
	"context"

	"github.com/groundwork-eq/groundwork/term"
)

// A Backend holds rules and a congruence that they grow. It lets saturation run
// on something other than an e-graph, as package equiv runs it on a rewrite
// system. An iteration calls Search, then Apply for each rule, then Rebuild.
type Backend interface {
	// Rules returns the names of the rules.
	Rules() []string
	// Search finds each rule's matches within its quota and holds on to them.
	Search(ctx context.Context, quotas []Quota) ([]Found, error)
	// Apply applies the matches held for one rule. It stops after a match that
	// leaves more than maxNodes nodes, and reports how many it applied.
	Apply(ctx context.Context, rule, maxNodes int) (int, error)
	// Rebuild draws the consequences of what was applied. It is called even if
	// ctx has ended.
	Rebuild(ctx context.Context) error
	// Size counts the known terms modulo the congruence. Before a rebuild, or
	// after an interrupted one, it may count too many.
	Size() Size
	// Version, asked after a rebuild, differs from an earlier answer exactly when
	// a term has become known or something has been learned since.
	Version() uint64
	// Equal reports, after a rebuild, whether two known terms are equal.
	Equal(s, t term.Term) bool
}

// Found is the outcome of the search for one rule.
type Found struct {
	Matches  int  // how many were found
	Held     int  // how many Apply will apply
	Overflow bool // the rule went over its quota
}

// RunBackend is [Runner.Run] on any backend, which must know the sides of the
// goals already. The options for the matcher are the backend's concern.
func RunBackend(ctx context.Context, backend Backend, options Options) (*Report, error) {
	return newLoop(backend, options).run(ctx)
}
