package solve

import (
	"context"
	"slices"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

// A conjunction is a prefix of a solver's equations, held by an engine.
type conjunction struct {
	theory *equiv.Theory
	added  int
}

// checkConjunction decides assertions that are all equations, or say that plain
// terms differ. They have a model unless the equations join two such terms.
func (s *Solver) checkConjunction(ctx context.Context) (*Model, error) {
	theory, err := s.theory(ctx)
	if err != nil {
		return nil, err
	}
	var apart []term.Term
	for _, f := range s.formulas {
		apart = append(apart, s.shapes.bank.Args(f.term)...)
	}
	classes, err := theory.Partition(ctx, apart...)
	if err != nil {
		return nil, err
	}
	for _, f := range s.formulas {
		n := len(s.shapes.bank.Args(f.term))
		if hasDuplicate(classes[:n]) {
			return nil, nil
		}
		classes = classes[n:]
	}
	return s.newModel(ctx, nil, func(terms []term.Term) ([]uint32, error) { return theory.Partition(ctx, terms...) })
}

// theory brings the engine up to date with the equations.
func (s *Solver) theory(ctx context.Context) (*equiv.Theory, error) {
	if s.order == nil {
		s.order = order.Default(s.shapes.bank)
	}
	if s.conjunction == nil {
		s.conjunction = &conjunction{theory: equiv.NewTheory(s.order, s.options.Engine)}
	}
	c := s.conjunction
	if err := c.theory.Add(ctx, s.equations[c.added:]...); err != nil {
		s.conjunction = nil
		return nil, err
	}
	c.added = len(s.equations)
	return c.theory, nil
}

// hasDuplicate reorders the values.
func hasDuplicate[T ~uint32](values []T) bool {
	slices.Sort(values)
	return len(slices.Compact(values)) < len(values)
}
