package szs

import (
	"cmp"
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
	doc     *tptp.Document
	bank    *term.Bank
	solver  *solve.Solver
	seeds   []term.Term // the plain ground terms of the problem
	watched []term.Term // those that the solver is not yet told equal an earlier one
	done    bool
}

func refute(ctx context.Context, doc *tptp.Document, options Options) (Result, error) {
	r := newRefuter(doc, options)
	if err := r.check(ctx); err != nil || r.done {
		return refuted(doc), err
	}
	g := r.newGraph()
	report, err := saturate.Run(ctx, g, r.rules(), saturate.Options{
		Iterations: saturate.NoLimit, Timeout: saturate.NoLimit, Nodes: cmp.Or(options.Nodes, DefaultNodes),
		Scheduler: saturate.Capped{}, Threads: options.Threads,
		Hook:  func(*saturate.Iteration) error { return r.learn(ctx, g) },
		Until: func() bool { return r.done },
	})
	switch {
	case r.done:
		return refuted(doc), nil
	case err != nil:
		return Result{}, err
	case doc.Beyond != nil:
		return Result{Status: GaveUp, Reason: doc.Beyond.Error() + ", so it was left out"}, nil
	case report.Stop == saturate.Saturated:
		return Result{Status: GaveUp, Reason: "saturation ended without a proof, which does not show that there is none"}, nil
	}
	return Result{Status: GaveUp, Reason: "saturation reached the limit on nodes"}, nil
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
	splitter := split.New(bank, &p.Signature)
	for t := range bank.Subterms(roots...) {
		if bank.IsGround(t) && splitter.IsPlain(t) {
			r.seeds = append(r.seeds, t)
		}
	}
	if len(r.seeds) == 0 {
		r.seeds = append(r.seeds, bank.Make("some\nelement")) // no domain is empty, and no file has this name
	}
	r.watched = append(r.watched, r.seeds...)
	return r
}

func (r *refuter) newGraph() *egraph.Graph {
	g := egraph.New(r.bank, egraph.Options{})
	saturate.Seed(g, r.doc.Problem)
	for _, t := range r.seeds {
		g.AddTerm(t)
	}
	return g
}

// rules adds two for each disequation with variables: one makes its instances
// known, and one ends the run at an instance whose sides are equal.
func (r *refuter) rules() []saturate.Rule {
	rules := saturate.FromProblem(r.doc.Problem.Rules)
	for _, d := range r.doc.Denials {
		rules = append(rules, saturate.Rule{
			Left: term.None, With: r.bank.Vars(d.Left, d.Right), Stable: true,
			Apply: func(m *saturate.Match) error {
				m.Add(d.Left)
				m.Add(d.Right)
				return nil
			},
		}, saturate.Rule{
			Left: term.None, Equal: []term.Equation{d.Equation}, Stable: true,
			Apply: func(*saturate.Match) error {
				r.done = true
				return nil
			},
		})
	}
	return rules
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
