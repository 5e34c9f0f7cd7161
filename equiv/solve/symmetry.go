package solve

import (
	"context"
	"slices"

	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A finite domain is usually written as constants c1 ... cn and, for many terms t,
// the clause "t = c1 or ... or t = cn". If permuting the constants leaves the
// assertions as they are, the search would refute each case n! times. So a term may
// be given the first constant that nothing has singled out yet, in place of any of
// those: a model that chose another becomes one that chose this, by a swap. The
// method is that of Déharbe, Fontaine, Merz and Woltzenlogel Paleo.

// maxDomains bounds how many sets of constants are tested for symmetry.
const maxDomains = 16

// A finiteDomain is terms that are each asserted to equal one of some constants.
type finiteDomain struct {
	constants []term.Term // ascending
	terms     []term.Term
}

// symmetryBreakers returns clauses that keep the assertions satisfiable if they
// are. They need not follow from the assertions.
func (s *Solver) symmetryBreakers(ctx context.Context) []term.Term {
	domains := s.finiteDomains(ctx)
	if len(domains) == 0 {
		return nil
	}
	form := s.newCanonicalForm(ctx)
	if form == nil {
		return nil
	}
	var clauses []term.Term
	singledOut := map[term.Term]bool{}
	for _, d := range domains {
		free := form.interchangeable(slices.DeleteFunc(slices.Clone(d.constants), func(c term.Term) bool { return singledOut[c] }))
		for len(free) > 1 && len(d.terms) > 0 && ctx.Err() == nil {
			t := form.takeBest(&d, free)
			for u := range s.shapes.bank.Subterms(t) {
				singledOut[u] = true
			}
			if free = slices.DeleteFunc(free, func(c term.Term) bool { return singledOut[c] }); len(free) < 2 {
				break
			}
			free = free[1:]
			var cases []term.Term
			for _, c := range d.constants {
				if !slices.Contains(free, c) {
					cases, singledOut[c] = append(cases, problem.Equal.Apply(s.shapes.bank, t, c)), true
				}
			}
			clauses = append(clauses, problem.Or.Apply(s.shapes.bank, cases...))
		}
	}
	return clauses
}

// finiteDomains returns the largest first.
func (s *Solver) finiteDomains(ctx context.Context) []finiteDomain {
	var domains []finiteDomain
	for step, f := range s.formulas {
		if poll(ctx, step) != nil {
			return nil
		}
		t, constants := s.shapes.asRange(f)
		if len(constants) < 2 {
			continue
		}
		i := slices.IndexFunc(domains, func(d finiteDomain) bool { return slices.Equal(d.constants, constants) })
		if i >= 0 {
			domains[i].terms = append(domains[i].terms, t)
		} else if len(domains) < maxDomains {
			domains = append(domains, finiteDomain{constants, []term.Term{t}})
		}
	}
	slices.SortStableFunc(domains, func(a, b finiteDomain) int { return len(b.constants) - len(a.constants) })
	return domains
}

// asRange returns t and the constants if f is "t = c1 or ... or t = cn".
func (s *shapes) asRange(f signed) (term.Term, []term.Term) {
	cases := s.splitSigned(f.not())
	if len(cases) < 2 || slices.ContainsFunc(cases, func(g signed) bool { return !g.negated || s.op(g.term) != problem.Equal }) {
		return term.None, nil
	}
	for _, t := range s.bank.Args(cases[0].term) {
		var constants []term.Term
		for _, g := range cases {
			sides := s.bank.Args(g.term)
			if c := sides[0] ^ sides[1] ^ t; slices.Contains(sides, t) && c != t && len(s.bank.Args(c)) == 0 && s.arePlain(c) {
				constants = append(constants, c)
			}
		}
		if len(constants) == len(cases) {
			slices.Sort(constants)
			return t, slices.Compact(constants)
		}
	}
	return term.None, nil
}

// takeBest removes from d the term that singles out the fewest free constants, and
// among those the one that the assertions use most.
func (f *canonicalForm) takeBest(d *finiteDomain, free []term.Term) term.Term {
	best, bestCost := 0, len(free)+1
	for i, t := range d.terms {
		cost := 0
		for u := range f.bank.Subterms(t) {
			if f.work--; slices.Contains(free, u) {
				cost++
			}
		}
		if cost < bestCost || cost == bestCost && f.uses[t] > f.uses[d.terms[best]] {
			best, bestCost = i, cost
		}
		if f.exhausted() {
			break
		}
	}
	t := d.terms[best]
	d.terms = slices.Delete(d.terms, best, best+1)
	return t
}
