package equiv

import (
	"github.com/groundwork-eq/groundwork/completion"
	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A recorder is an engine with recording on.
type recorder interface {
	decider
	// log returns the links so far, in the form that all engines share.
	log() []proof.Link
	// known returns terms whose subterms are the known terms.
	known() []term.Term
}

type completionRecorder struct {
	byCompletion
	problem *problem.Problem
}

func newCompletionRecorder(p *problem.Problem, ord order.Order) completionRecorder {
	return completionRecorder{byCompletion{completion.New(ord, completion.Options{Record: true})}, p}
}

func (r completionRecorder) known() []term.Term { return r.problem.Roots() }

func (r completionRecorder) log() []proof.Link {
	log := make([]proof.Link, len(r.system.Links()))
	for i, link := range r.system.Links() {
		log[i] = proof.Link{Equation: link.Equation, Kind: proof.Congruence}
		if link.Given != completion.ByCongruence {
			log[i].Kind, log[i].Index = proof.Given, int(link.Given)
		}
	}
	return log
}

type egraphRecorder struct {
	*byEGraph
	problem *problem.Problem
	runner  *saturate.Runner // nil if there was no saturation
}

func newEGraphRecorder(p *problem.Problem, ord order.Order) egraphRecorder {
	return egraphRecorder{byEGraph: &byEGraph{ord: ord, graph: egraph.New(p.Bank, egraph.Options{Record: true})}, problem: p}
}

func (r egraphRecorder) known() []term.Term {
	known := r.problem.Roots()
	if r.runner != nil {
		for n := range r.graph.Nodes() {
			known = append(known, r.graph.Term(egraph.Class(n)))
		}
	}
	return known
}

func (r egraphRecorder) log() []proof.Link {
	var names []string
	if r.runner != nil {
		names = r.runner.Backend().Rules()
	}
	log := make([]proof.Link, len(r.graph.Links()))
	for i, link := range r.graph.Links() {
		log[i] = r.translate(link, names)
	}
	return log
}

// translate makes a trusted link of whatever the problem does not account for.
func (r egraphRecorder) translate(link egraph.Link, ruleNames []string) proof.Link {
	p, e, id := r.problem, term.Equation{Left: link.Left, Right: link.Right}, int(link.Reason.ID)
	switch kind := link.Reason.Kind; {
	case kind == egraph.Congruence:
		return proof.Link{Equation: e, Kind: proof.Congruence}
	case kind == egraph.Given && id < len(p.Equations) && p.Equations[id] == e:
		return proof.Link{Equation: e, Kind: proof.Given, Index: id}
	case kind == egraph.Folded:
		return proof.Link{Equation: e, Kind: proof.Fold}
	}
	rule, ok := r.runner.RuleOf(link.Reason)
	switch {
	case !ok:
		return proof.Link{Equation: e, Kind: proof.Trusted, Rule: &proof.Application{Name: "egraph.Union"}}
	case link.Reason.Kind != egraph.Rewrite || rule >= len(p.Rules):
		return proof.Link{Equation: e, Kind: proof.Trusted, Rule: &proof.Application{Name: ruleNames[rule]}}
	}
	instance, values := r.runner.Instance(link.Reason.ID), map[term.Pattern]term.Term{}
	for i, v := range instance.Vars {
		values[v] = instance.Values[i]
	}
	return proof.Link{Equation: e, Kind: proof.Instance, Index: rule, Rule: &proof.Application{Values: values}}
}
