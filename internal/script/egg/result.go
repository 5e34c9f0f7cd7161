package egg

import (
	"context"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/extract"
	"github.com/groundwork-eq/groundwork/internal/script/serialized"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A Result is the e-graph that a program leaves. Literals and the rows of
// relations are nodes of it too.
type Result struct {
	Graph *egraph.Graph // rebuilt
	// Labels holds each :cost and each sort, for [serialized.FromEGraph]. The roots
	// are the globals and the terms of extract commands.
	Labels serialized.Labels

	roots []term.Term
}

func (m *machine) result() *Result {
	r := &Result{Graph: m.graph(), Labels: serialized.Labels{Costs: map[string]float64{}}}
	tables, literals := m.tablesBySymbol(), m.literals
	r.Labels.Sort = func(f term.Symbol) string {
		if tables[f] != nil {
			return tables[f].Result.Name
		}
		return literals.sortOf(f).Name
	}
	for _, table := range m.tables {
		if table.Cost != 1 {
			r.Labels.Costs[table.Name] = float64(table.Cost)
		}
	}
	seen := map[egraph.Class]bool{}
	for _, root := range m.roots {
		if c := r.Graph.AddTerm(root); !seen[c] {
			seen[c], r.roots, r.Labels.Roots = true, append(r.roots, root), append(r.Labels.Roots, c)
		}
	}
	return r
}

// Problem returns ground equations whose known terms have the same e-graph. Its
// Terms are the roots.
func (r *Result) Problem(ctx context.Context) (*problem.Problem, error) {
	g, p := r.Graph, problem.New(r.Graph.Bank())
	p.Terms, p.Costs = r.roots, r.Labels.Costs
	extractor, err := extract.New(ctx, g, extract.Options{})
	if err != nil {
		return nil, err
	}
	nameOf := func(c egraph.Class) term.Term {
		best, _ := extractor.Best(c) // every class of an e-graph has a term
		return best.Term
	}
	mentioned := make([]bool, g.Len())
	for _, c := range r.Labels.Roots {
		mentioned[c] = true
	}
	var args []term.Term
	for n := range g.Nodes() {
		args = args[:0]
		for _, child := range g.Children(n) {
			args, mentioned[child] = append(args, nameOf(child)), true
		}
		if e := (term.Equation{Left: p.Bank.Apply(g.Symbol(n), args...), Right: nameOf(g.ClassOf(n))}); e.Left != e.Right {
			p.AddEquation(e, problem.Origin{})
			mentioned[g.ClassOf(n)] = true
		}
	}
	for c := range g.Classes() {
		if !mentioned[c] { // t = t keeps it among the known terms
			p.AddEquation(term.Equation{Left: nameOf(c), Right: nameOf(c)}, problem.Origin{})
		}
	}
	return p, ctx.Err()
}
