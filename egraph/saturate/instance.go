package saturate

import (
	"context"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

// An Instance is a rule with a term for each of its variables.
type Instance struct {
	Rule   int            // its index
	Vars   []term.Pattern // in order of first occurrence in Left, then With
	Values []term.Term
}

// Instance returns the instance behind an [egraph.Rewrite] reason of a graph
// that records or is observed. The link's sides are exactly the instances of the
// rule's sides. Earlier links connect the instances of With to the graph. The
// instances of a condition's sides are not added: that it holds follows from the
// earlier links by congruence.
func (r *Runner) Instance(id uint32) Instance {
	recorded := r.backend.instances[id]
	vars := r.backend.rules[recorded.rule].query.Vars()
	return Instance{recorded.rule, vars, r.backend.values[recorded.start:][:len(vars):len(vars)]}
}

// RuleOf returns the index of the rule behind a reason that r gave the graph,
// also a [egraph.Trusted] one.
func (r *Runner) RuleOf(why egraph.Reason) (int, bool) { return r.backend.ruleOf(why) }

// trusted is the reason for a step of a rule that is not recorded as an instance.
// ID 0 is left to [egraph.Graph.Union].
func trusted(rule int) egraph.Reason {
	return egraph.Reason{Kind: egraph.Trusted, ID: uint32(rule + 1)}
}

func (b *graphBackend) ruleOf(why egraph.Reason) (int, bool) {
	switch id := int(why.ID); {
	case why.Kind == egraph.Rewrite && id < len(b.instances):
		return b.instances[id].rule, true
	case why.Kind == egraph.Trusted && id > 0 && id <= len(b.rules):
		return id - 1, true
	}
	return 0, false
}

// An instance is a rule, and where the values of its variables start in
// graphBackend.values.
type instance struct{ rule, start int }

// substitution takes one term from the class of each variable.
func (b *graphBackend) substitution(rule *compiledRule, match []egraph.Class, values map[term.Pattern]term.Term) {
	for _, v := range rule.query.Vars() {
		values[v] = b.graph.Term(match[rule.query.Place(v)])
	}
}

// linkPremises adds the instances of what a rule matched. The graph is still
// closed, so this makes no node: it finds their classes and logs the congruences
// that lead there.
func (b *graphBackend) linkPremises(ctx context.Context, i int) error {
	rule, values := b.rules[i], map[term.Pattern]term.Term{}
	premises := append([]term.Pattern{rule.Left}, rule.With...)
	for match := range b.held[i].Matches() {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.substitution(rule, match, values)
		for _, p := range premises {
			b.graph.AddTerm(b.graph.Bank().Substitute(p, values))
		}
	}
	return nil
}

// applyExactly links the very instances of the rule's two sides.
func (b *graphBackend) applyExactly(i int, match []egraph.Class) {
	rule, bank, values := b.rules[i], b.graph.Bank(), map[term.Pattern]term.Term{}
	b.substitution(rule, match, values)
	why := egraph.Reason{Kind: egraph.Rewrite, ID: uint32(len(b.instances))}
	b.instances = append(b.instances, instance{i, len(b.values)})
	for _, v := range rule.query.Vars() {
		b.values = append(b.values, values[v])
	}
	b.graph.Equate(bank.Substitute(rule.Left, values), bank.Substitute(rule.Right, values), why)
}
