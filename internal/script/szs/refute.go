package szs

import (
	"context"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/internal/syntax/split"
	"github.com/groundwork-eq/groundwork/internal/syntax/tptp"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A refuter saturates the equations with variables. What that shows about the terms
// of the ground statements goes to a solver that holds those statements.
type refuter struct {
	doc       *tptp.Document
	bank      *term.Bank
	solver    *solve.Solver
	seeds     []term.Term   // the plain ground terms of the problem
	watched   []term.Term   // those that the solver is not yet told equal an earlier one
	functions []term.Symbol // those with arguments that give individuals
	done      bool
}

func refute(ctx context.Context, doc *tptp.Document, options Options) (Result, error) {
	r := newRefuter(doc, options)
	if err := r.check(ctx); err != nil || r.done {
		return refuted(doc), err
	}
	stop, err := r.search(ctx, options)
	switch {
	case r.done:
		return refuted(doc), nil
	case err != nil:
		return Result{}, err
	case doc.Beyond != nil:
		return Result{Status: GaveUp, Reason: doc.Beyond.Error() + ", so it was left out"}, nil
	case stop == saturate.Saturated:
		return Result{Status: GaveUp, Reason: "saturation ended without a proof, which does not show that there is none"}, nil
	}
	return Result{Status: GaveUp, Reason: "saturation reached its limit on size"}, nil
}

func newRefuter(doc *tptp.Document, options Options) *refuter {
	p, bank := doc.Problem, doc.Problem.Bank
	r := &refuter{doc: doc, bank: bank, solver: solve.New(bank, &p.Signature, solve.Options{Engine: options.Engine})}
	r.solver.AssertEqual(p.Equations...)
	roots := p.Roots()
	var counterexamples []term.Term
	for _, goal := range p.Goals {
		if differ := problem.Distinct.Apply(bank, goal.Left, goal.Right); goal.Asserted {
			r.solver.Assert(differ)
		} else {
			counterexamples = append(counterexamples, differ)
		}
	}
	if len(counterexamples) > 0 {
		r.solver.Assert(problem.Or.Apply(bank, counterexamples...))
	}
	for _, f := range p.Formulas {
		r.solver.Assert(f.Term)
		roots = append(roots, f.Term)
	}
	for _, rule := range p.Rules {
		roots = append(roots, rule.Left)
	}
	for _, denial := range doc.Denials {
		roots = append(roots, denial.Left, denial.Right)
	}
	r.collect(roots)
	return r
}

// collect finds the seeds and the functions in the roots.
func (r *refuter) collect(roots []term.Pattern) {
	bank := r.bank
	splitter, seen := split.New(bank, &r.doc.Problem.Signature), make([]bool, bank.NumSymbols())
	for t := range bank.Subterms(roots...) {
		if !splitter.IsPlain(t) {
			continue
		}
		if bank.IsGround(t) {
			r.seeds = append(r.seeds, t)
		}
		if f := bank.Head(t); bank.Arity(f) > 0 && !seen[f] {
			seen[f], r.functions = true, append(r.functions, f)
		}
	}
	if len(r.seeds) == 0 {
		r.seeds = append(r.seeds, bank.Make("some\nelement")) // no domain is empty, and no file has this name
	}
	r.watched = append(r.watched, r.seeds...)
}

// learn tells the solver which of its terms have become equal in g.
func (r *refuter) learn(ctx context.Context, g *egraph.Graph) error {
	first, kept := map[egraph.Class]term.Term{}, r.watched[:0]
	for _, t := range r.watched {
		class := g.Find(g.AddTerm(t))
		if other, ok := first[class]; ok {
			r.solver.AssertEqual(term.Equation{Left: t, Right: other})
		} else {
			first[class], kept = t, append(kept, t)
		}
	}
	if len(kept) == len(r.watched) {
		return nil
	}
	r.watched = kept
	return r.check(ctx)
}

func (r *refuter) check(ctx context.Context) error {
	result, err := r.solver.Check(ctx)
	r.done = r.done || result == solve.Unsat
	return err
}
