package equiv

import (
	"context"

	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
)

// EvidenceOf returns the evidence in a saturation that the caller has run. The
// runner's graph must record and have been given p by [saturate.Seed], and its
// rules must start with [saturate.FromProblem] of those of p.
//
// Further rules, and whatever else merged two classes, become trusted steps. A goal
// that is not proved is [Unknown].
func EvidenceOf(ctx context.Context, p *problem.Problem, runner *saturate.Runner) (*Evidence, error) {
	ord, err := order.New(p.Bank, p.Order)
	if err != nil {
		return nil, err
	}
	return newSaturationEvidence(ctx, p, ord, runner, false)
}

func newSaturationEvidence(ctx context.Context, p *problem.Problem, ord order.Order, runner *saturate.Runner, isModel bool) (*Evidence, error) {
	g := runner.Graph()
	if !g.Records() {
		panic("equiv: evidence needs a graph made with egraph.Options{Record: true}")
	}
	if err := g.Rebuild(ctx); err != nil {
		return nil, err
	}
	r := egraphRecorder{&byEGraph{ord: ord, graph: g}, p, runner}
	e := &Evidence{problem: p, decider: r, recorder: r, hasModel: isModel}
	return e, e.decide(ctx)
}
