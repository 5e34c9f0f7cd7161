package egg

import (
	"errors"
	"slices"

	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/internal/syntax/egglog"
	"github.com/groundwork-eq/groundwork/term"
)

func (m *machine) addRules(do *egglog.AddRules) error {
	for _, rule := range do.Rules {
		index, err := m.runner.AddRule(m.compileRule(rule))
		if err != nil {
			return m.file.Errorf(m.position, "%v", errors.Unwrap(err))
		}
		m.rules, m.rulesets[do.Ruleset] = append(m.rules, rule), append(m.rulesets[do.Ruleset], index)
	}
	return nil
}

func (m *machine) compileRule(from *egglog.Rule) saturate.Rule {
	q, actions := m.compileQuery(from.Query), m.compileActions(from.Actions)
	// Filters see only values and whether classes differ, so a match that has
	// failed them never passes later.
	rule := saturate.Rule{Name: from.Name, Equal: q.equal, Stable: true}
	if rule.Left, rule.Right = q.asRewrite(actions); rule.Left != term.None {
		rule.With = slices.DeleteFunc(q.patterns, func(p term.Pattern) bool { return p == rule.Left })
		return rule
	}
	if len(q.filters.steps) > 0 {
		inputs := q.inputsOf(q.filters)
		rule.When = func(match *saturate.Match) bool { return q.filters.given(match, inputs).holds() }
	}
	actions.steps = append(q.bindings(), actions.steps...)
	inputs := q.inputsOf(actions)
	rule.Apply = func(match *saturate.Match) error { return actions.given(match, inputs).run(match.Graph()) }
	rule.With = q.patterns
	return rule
}

func (r *routine) given(match *saturate.Match, inputs []input) *routine {
	for _, in := range inputs {
		r.load(match.Graph(), in.slot, match.Class(in.pattern))
	}
	return r
}

// bindings returns the filters that give a slot its value, which the actions
// must compute again. The tests are not repeated: an earlier action may have
// merged two classes that were apart when the query matched.
func (q *query) bindings() (steps []step) {
	for _, s := range q.filters.steps {
		if q.filters.sorts[s.Result] == egglog.Unit {
			s = q.filters.resolve(egglog.Step{Op: egglog.Literal, Result: s.Result, Compares: s.Compares}, q.filters.sorts)
		}
		if !s.Compares {
			steps = append(steps, s)
		}
	}
	return steps
}

// asRewrite returns the two sides of a rule that computes nothing, and only
// merges a node that it matched with one term. Otherwise it returns term.None.
func (q *query) asRewrite(actions *routine) (left, right term.Pattern) {
	last := len(actions.steps) - 1
	if len(q.filters.steps) > 0 || last < 0 || actions.steps[last].Op != egglog.Union {
		return term.None, term.None
	}
	sides := actions.steps[last].Args
	root, other := min(sides[0], sides[1]), max(sides[0], sides[1])
	if int(root) >= len(q.bySlot) || actions.bank.IsVar(q.bySlot[root]) {
		return term.None, term.None
	}
	isPart := map[egglog.Slot]bool{other: true}
	for _, s := range slices.Backward(actions.steps[:last]) {
		if s.Op == egglog.Call || s.Op == egglog.Union || s.Op == egglog.Panic || !isPart[s.Result] {
			return term.None, term.None
		}
		for _, arg := range s.Args {
			isPart[arg] = true
		}
	}
	return q.bySlot[root], actions.patterns(q.bySlot)[other]
}
