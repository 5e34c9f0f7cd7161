package prover

import (
	"context"
	"slices"

	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// The search for nearby instances rewrites nearbyRounds times, and ends at
// maxNearby instances or after maxNearbyTries pairs of a term and a rule.
const (
	nearbyRounds   = 2
	maxNearby      = 1500
	maxNearbyTries = 200_000
)

// withNearby adds the instances of plain rules that rewrite the terms of the axioms
// and the goal. Saturation applies a rule to one term of each class, and a proof
// from its instances alone must go out of its way to visit that term.
func withNearby(ctx context.Context, p *problem.Problem, axioms []proof.Link, goal term.Equation) ([]proof.Link, error) {
	isUsed, isTried := map[term.Equation]bool{}, map[term.Term]bool{}
	for _, axiom := range axioms {
		isUsed[unordered(axiom.Equation)] = true
	}
	limit := len(axioms) + maxNearby
	for range nearbyRounds {
		u, err := newUniverse(ctx, p.Bank, axioms, goal.Left, goal.Right)
		if err != nil {
			return nil, err
		}
		for _, t := range u.terms {
			if len(axioms) > limit || len(isTried)*len(p.Rules) > maxNearbyTries {
				return axioms, nil
			}
			if isTried[t] {
				continue
			}
			isTried[t] = true
			for _, link := range instancesAt(p, t) {
				if !isUsed[unordered(link.Equation)] {
					axioms, isUsed[unordered(link.Equation)] = append(axioms, link), true
				}
			}
		}
	}
	return axioms, nil
}

// instancesAt returns the instances that have t as a side. A side that is a bare
// variable would match everything, and is left out.
func instancesAt(p *problem.Problem, t term.Term) []proof.Link {
	var links []proof.Link
	for i, rule := range p.Rules {
		if len(rule.Conditions)+len(rule.With) > 0 {
			continue
		}
		for _, side := range []term.Pattern{rule.Left, rule.Right} {
			if values := match(p.Bank, side, t); values != nil && len(values) == len(p.Bank.Vars(rule.Left)) {
				links = append(links, instantiate(p, proof.Link{Kind: proof.Instance, Index: i, Rule: &proof.Application{Values: values}}))
			}
		}
	}
	return links
}

// match returns the substitution that makes the pattern t, or nil.
func match(bank *term.Bank, pattern term.Pattern, t term.Term) map[term.Pattern]term.Term {
	if bank.Head(pattern) != bank.Head(t) {
		return nil
	}
	images, values := map[term.Pattern]term.Term{pattern: t}, map[term.Pattern]term.Term{}
	for _, q := range slices.Backward(slices.Collect(bank.Subterms(pattern))) {
		if bank.IsVar(q) {
			values[q] = images[q]
			continue
		}
		if bank.Head(q) != bank.Head(images[q]) {
			return nil
		}
		for i, arg := range bank.Args(q) {
			image := bank.Args(images[q])[i]
			if old, ok := images[arg]; ok && old != image {
				return nil
			}
			images[arg] = image
		}
	}
	return values
}
