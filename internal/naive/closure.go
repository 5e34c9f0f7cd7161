// Package naive is the reference that tests hold the engines to. Everything in
// it follows the textbook definition, however slow that is.
package naive

import (
	"slices"

	"github.com/groundwork-eq/groundwork/term"
)

// Partition returns a label for each subterm of the equations and of terms. Two
// have the same label exactly when the equations make them equal.
func Partition(bank *term.Bank, equations []term.Equation, terms ...term.Term) map[term.Term]int {
	roots := slices.Clone(terms)
	for _, e := range equations {
		roots = append(roots, e.Left, e.Right)
	}
	all, label := slices.Collect(bank.Subterms(roots...)), map[term.Term]int{}
	for i, t := range all {
		label[t] = i
	}
	merge := func(s, t term.Term) {
		from, to := label[s], label[t]
		for _, u := range all {
			if label[u] == from {
				label[u] = to
			}
		}
	}
	same := func(s, t term.Term) bool { return label[s] == label[t] }
	for _, e := range equations {
		merge(e.Left, e.Right)
	}
	for changed := true; changed; {
		changed = false
		for _, s := range all {
			for _, t := range all {
				if bank.Head(s) == bank.Head(t) && !same(s, t) && slices.EqualFunc(bank.Args(s), bank.Args(t), same) {
					merge(s, t)
					changed = true
				}
			}
		}
	}
	return label
}

// Equal reports whether the equations imply s = t.
func Equal(bank *term.Bank, equations []term.Equation, s, t term.Term) bool {
	label := Partition(bank, equations, s, t)
	return label[s] == label[t]
}
