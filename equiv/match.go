package equiv

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/groundwork-eq/groundwork/completion"
	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/ematch"
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

// A Query asks for the ways in which patterns, sharing their variables, match the
// known terms modulo some ground equations. The sides of the equations are known too.
type Query struct {
	Equations []term.Equation
	Known     []term.Term
	Patterns  []term.Pattern

	// Engine is [EGraph] by default. [Completion] runs the rules backwards.
	Engine   Engine
	Matching ematch.Options // for the e-graph
}

// ErrMatchersDisagree reports, with [Both], that the engines found different
// matches. It means a bug in one of them.
var ErrMatchersDisagree = errors.New("the engines disagree on the matches")

// Matches returns the matches in order. Each holds the normal forms of the patterns'
// instances, and then of the variables' values in the order of [term.Bank.Vars].
func (q Query) Matches(ctx context.Context, ord order.Order) ([][]term.Term, error) {
	var results [][][]term.Term
	for _, search := range q.searches() {
		var matches [][]term.Term
		if err := search(ctx, ord, func(m []term.Term) { matches = append(matches, slices.Clone(m)) }); err != nil {
			return nil, err
		}
		if err := flat.Sort(ctx, matches, func(a, b []term.Term) int { return slices.CompareFunc(a, b, ord.Compare) }); err != nil {
			return nil, err
		}
		results = append(results, matches)
	}
	if len(results) == 2 {
		if err := demandSameMatches(ord.Bank(), results[0], results[1]); err != nil {
			return nil, err
		}
	}
	return results[0], nil
}

func demandSameMatches(bank *term.Bank, a, b [][]term.Term) error {
	if len(a) < len(b) {
		a, b = b, a
	}
	for i, match := range a {
		if i == len(b) || !slices.Equal(match, b[i]) {
			return fmt.Errorf("%w, first at %s", ErrMatchersDisagree, bank.Format(match[0]))
		}
	}
	return nil
}

// Count returns the number of matches. With one engine it does not store them.
func (q Query) Count(ctx context.Context, ord order.Order) (count int, err error) {
	switch q.Engine {
	case Both:
		matches, err := q.Matches(ctx, ord)
		return len(matches), err
	case Completion:
		err = q.searchSystem(ctx, ord, func([]term.Term) { count++ })
		return count, err
	default:
		g, query, err := q.compile(ctx, ord.Bank())
		if err != nil {
			return 0, err
		}
		return ematch.New(g, q.Matching).Count(ctx, query)
	}
}

type matchSearch func(ctx context.Context, ord order.Order, yield func([]term.Term)) error

func (q Query) searches() []matchSearch {
	switch q.Engine {
	case Completion:
		return []matchSearch{q.searchSystem}
	case Both:
		return []matchSearch{q.searchSystem, q.searchGraph}
	default:
		return []matchSearch{q.searchGraph}
	}
}

func (q Query) searchSystem(ctx context.Context, ord order.Order, yield func([]term.Term)) error {
	system, err := completion.Complete(ctx, ord, q.Equations...)
	if err != nil {
		return err
	}
	classes, err := system.Classes(ctx, append(sidesOf(q.Equations), q.Known...)...)
	if err != nil {
		return err
	}
	var row []term.Term
	return classes.Match(ctx, q.Patterns, func(m completion.Match) bool {
		row = append(append(row[:0], m.Roots...), m.Values...)
		yield(row)
		return true
	})
}

func (q Query) compile(ctx context.Context, bank *term.Bank) (*egraph.Graph, *ematch.Query, error) {
	query, err := ematch.Compile(bank, q.Patterns...)
	if err != nil {
		return nil, nil, err
	}
	g, err := ToEGraph(ctx, bank, q.Equations, q.Known...)
	return g, query, err
}

func (q Query) searchGraph(ctx context.Context, ord order.Order, yield func([]term.Term)) error {
	g, query, err := q.compile(ctx, ord.Bank())
	if err != nil {
		return err
	}
	r, err := read(ctx, g, ord)
	if err != nil {
		return err
	}
	results, err := ematch.New(g, q.Matching).Search(ctx, ematch.Request{Query: query})
	if err != nil {
		return err
	}
	columns := slices.Concat(q.Patterns, query.Vars())
	row := make([]term.Term, len(columns))
	for match := range results[0].Matches() {
		for i, p := range columns {
			row[i] = r.least[match[query.Place(p)]]
		}
		yield(row)
	}
	return nil
}
