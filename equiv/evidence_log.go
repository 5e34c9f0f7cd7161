package equiv

import (
	"github.com/groundwork-eq/groundwork/completion"
	"github.com/groundwork-eq/groundwork/egraph"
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
}

func newEGraphRecorder(p *problem.Problem, ord order.Order) egraphRecorder {
	return egraphRecorder{&byEGraph{ord: ord, graph: egraph.New(p.Bank, egraph.Options{Record: true})}, p}
}

func (r egraphRecorder) known() []term.Term { return r.problem.Roots() }

func (r egraphRecorder) log() []proof.Link {
	log := make([]proof.Link, len(r.graph.Links()))
	for i, link := range r.graph.Links() {
		log[i].Equation = term.Equation{Left: link.Left, Right: link.Right}
		switch link.Reason.Kind {
		case egraph.Given:
			log[i].Kind, log[i].Index = proof.Given, int(link.Reason.ID)
		case egraph.Congruence:
			log[i].Kind = proof.Congruence
		}
	}
	return log
}
