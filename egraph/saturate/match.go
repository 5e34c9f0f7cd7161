package saturate

import (
	"fmt"
	"slices"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

// A Match is one match of a rule, as its Go functions see it. It is valid during
// the call only.
type Match struct {
	graph   *egraph.Graph
	rule    *compiledRule
	classes []egraph.Class

	extraVars    []term.Pattern // from Bind
	extraClasses []egraph.Class

	templates map[term.Pattern]*openTemplate
	row       []egraph.Class
	sheet     sheet
}

// An openTemplate takes the classes of its own variables as its match.
type openTemplate struct {
	*template
	vars []term.Pattern
}

func (m *Match) set(rule *compiledRule, classes []egraph.Class) *Match {
	m.rule, m.classes, m.extraVars, m.extraClasses = rule, classes, m.extraVars[:0], m.extraClasses[:0]
	return m
}

// Graph returns the graph that is being saturated. What the call does to it is
// done in the rule's name. It need not be rebuilt.
func (m *Match) Graph() *egraph.Graph { return m.graph }

// Root returns the class that the rule's left side matched.
func (m *Match) Root() egraph.Class { return m.Class(m.rule.Left) }

// Class returns the canonical class of one of the rule's variables, or of one of
// its whole patterns. It panics on anything else.
func (m *Match) Class(p term.Pattern) egraph.Class {
	if i := slices.Index(m.extraVars, p); i >= 0 {
		return m.graph.Find(m.extraClasses[i])
	}
	place := m.rule.query.Place(p)
	if place < 0 {
		panic(fmt.Sprintf("saturate: rule %q has no such variable or pattern", m.rule.Name))
	}
	return m.graph.Find(m.classes[place])
}

// Bind makes the variable v stand for c during the rest of this call.
func (m *Match) Bind(v term.Pattern, c egraph.Class) {
	if i := slices.Index(m.extraVars, v); i >= 0 {
		m.extraClasses[i] = c
		return
	}
	m.extraVars, m.extraClasses = append(m.extraVars, v), append(m.extraClasses, c)
}

// Add adds the instance of p under the match, and returns its class. It panics
// if a variable of p is not bound.
func (m *Match) Add(p term.Pattern) egraph.Class {
	t := m.templates[p]
	if t == nil {
		bank := m.graph.Bank()
		t = &openTemplate{vars: bank.Vars(p)}
		place := func(v term.Pattern) int { return slices.Index(t.vars, v) }
		t.template, _ = newTemplate(bank, len(t.vars)+1, place, false, p) // every variable has a place
		m.templates[p] = t
	}
	m.row = m.row[:0]
	for _, v := range t.vars {
		m.row = append(m.row, m.Class(v))
	}
	m.row = append(m.row, egraph.NoClass) // so that a ground pattern has a row too
	return m.sheet.add(m.graph, t.template, m.row)[0]
}

// Rewrite merges the root with the instance of p.
func (m *Match) Rewrite(p term.Pattern) { m.graph.Union(m.Root(), m.Add(p)) }
