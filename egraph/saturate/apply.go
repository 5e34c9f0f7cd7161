package saturate

import (
	"context"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

// applyTogether is how many matches go through a template at once.
const applyTogether = 128

func (e *graphEngine) Apply(ctx context.Context, i, maxNodes int) (applied int, err error) {
	g, rule, width := e.graph, e.rules[i], e.rules[i].query.Width()
	for _, block := range e.held[i].Blocks {
		for len(block) > 0 {
			if err = ctx.Err(); err != nil || g.NumNodes() > maxNodes {
				return applied, err
			}
			count := 1
			switch {
			case rule.Apply != nil:
				if err := rule.Apply(e.matchFor(i).set(block[:width])); err != nil {
					return applied, &RuleError{rule.Name, i, err}
				}
			case rule.isPlain() && g.KeepsTerms():
				e.applyExactly(i, block[:width])
			default:
				// So few that only the last can take the graph over the limit.
				room := (maxNodes - g.NumNodes()) / (1 + len(rule.right.instructions))
				count = max(1, min(applyTogether, len(block)/width, room))
				e.applyTemplate(i, block[:count*width])
			}
			if applied, block = applied+count, block[count*width:]; g.Err() != nil {
				return applied, e.blame(g.Err())
			}
		}
	}
	e.cursors[i] = e.held[i].Next
	return applied, nil
}

func (e *graphEngine) applyTemplate(i int, matches []egraph.Class) {
	g, rule, why := e.graph, e.rules[i], trusted(i)
	g.Attribute(why)
	width := rule.query.Width()
	for row, right := range e.sheets[0].add(g, rule.right, matches) {
		g.UnionFor(matches[row*width+rule.root], right, why)
	}
}

// trusted is the reason for a step of a rule that is not recorded as an instance.
// ID 0 is left to [egraph.Graph.Union].
func trusted(rule int) egraph.Reason {
	return egraph.Reason{Kind: egraph.Trusted, ID: uint32(rule + 1)}
}

func (e *graphEngine) matchFor(i int) *Match {
	e.match.rule, e.match.why = e.rules[i], trusted(i)
	e.graph.Attribute(e.match.why)
	return &e.match
}

func (e *graphEngine) ruleOf(why egraph.Reason) (int, bool) {
	switch id := int(why.ID); {
	case why.Kind == egraph.Rewrite && id < len(e.instances):
		return e.instances[id].rule, true
	case why.Kind == egraph.Trusted && id > 0 && id <= len(e.rules):
		return id - 1, true
	}
	return 0, false
}

// An instance is a rule, and where the values of its variables start in
// graphEngine.values.
type instance struct{ rule, start int }

// substitution takes one term from the class of each variable.
func (e *graphEngine) substitution(rule *compiledRule, match []egraph.Class, values map[term.Pattern]term.Term) {
	for _, v := range rule.query.Vars() {
		values[v] = e.graph.Term(match[rule.query.Place(v)])
	}
}

// linkPremises adds the instances of what a rule matched and tested. The graph
// is still closed, so this finds their classes and logs the congruences that
// lead there.
func (e *graphEngine) linkPremises(ctx context.Context, i int) error {
	rule, values := e.rules[i], map[term.Pattern]term.Term{}
	premises := append([]term.Pattern{rule.Left}, rule.With...)
	for _, c := range rule.conditions {
		premises = append(premises, c.sides...)
	}
	for match := range e.held[i].Matches() {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.substitution(rule, match, values)
		for _, p := range premises {
			e.graph.AddTerm(e.graph.Bank().Substitute(p, values))
		}
	}
	return nil
}

// applyExactly links the very instances of the rule's two sides.
func (e *graphEngine) applyExactly(i int, match []egraph.Class) {
	rule, bank, values := e.rules[i], e.graph.Bank(), map[term.Pattern]term.Term{}
	e.substitution(rule, match, values)
	why := egraph.Reason{Kind: egraph.Rewrite, ID: uint32(len(e.instances))}
	e.instances = append(e.instances, instance{i, len(e.values)})
	for _, v := range rule.query.Vars() {
		e.values = append(e.values, values[v])
	}
	e.graph.Equate(bank.Substitute(rule.Left, values), bank.Substitute(rule.Right, values), why)
}
