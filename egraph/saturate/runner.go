// Package saturate grows an e-graph by rules until nothing changes, the goals
// are proved or a limit is reached. It reports [Saturated] only if no rule can
// add anything.
//
// Each iteration searches all rules on the same graph, applies the matches, and
// rebuilds once. So under [Simple] and [Backoff] the graph after a completed
// iteration does not depend on the order of the rules, the matcher or the number
// of threads, as long as the rules' Go functions do not.
//
// A [Runner] saturates one graph. An [Optimizer] simplifies terms one at a time
// and keeps what it learns. Neither is safe for concurrent use, and both call Go
// functions from the caller's goroutine only.
package saturate

import (
	"context"
	"slices"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/ematch"
	"github.com/groundwork-eq/groundwork/egraph/fold"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A Runner is a [Loop] over an e-graph. The graph may be changed between runs
// and steps.
type Runner struct {
	*Loop
	engine *graphEngine
}

// New returns a runner of the rules on g. Its error is a [*RuleError].
func New(g *egraph.Graph, rules []Rule, options Options) (*Runner, error) {
	r := newRunner(g, options)
	for _, rule := range rules {
		if _, err := r.AddRule(rule); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func newRunner(g *egraph.Graph, options Options) *Runner {
	for _, goal := range options.Goals {
		g.AddTerm(goal.Left)
		g.AddTerm(goal.Right)
	}
	matcher := ematch.New(g, ematch.Options{Algorithm: options.Algorithm, Threads: options.Threads})
	engine := newGraphEngine(g, matcher, options.Naive)
	return &Runner{NewLoop(engine, options), engine}
}

// Run saturates g with the rules. It is [New] followed by [Loop.Run].
func Run(ctx context.Context, g *egraph.Graph, rules []Rule, options Options) (*Report, error) {
	r, err := New(g, rules, options)
	if err != nil {
		return nil, err
	}
	return r.Run(ctx)
}

// Seed gives g what saturation starts from: folding if p asks for it, the known
// terms of p, and its equations, each [egraph.Given] with its index.
func Seed(g *egraph.Graph, p *problem.Problem) {
	if p.Fold {
		fold.Attach(g)
	}
	_, _ = g.EquateAll(context.Background(), p.Equations) // only a context makes it fail
	for _, goal := range p.Goals {
		g.AddTerm(goal.Left)
		g.AddTerm(goal.Right)
	}
	for _, t := range p.Terms {
		g.AddTerm(t)
	}
}

// AddRule adds a rule and returns its index. Its first search sees the whole
// graph. Its error is a [*RuleError].
func (r *Runner) AddRule(rule Rule) (int, error) {
	index := len(r.engine.rules)
	if rule.Name == "" {
		rule.Name = defaultName(index)
	}
	compiled, err := compile(r.engine.graph.Bank(), rule)
	if err != nil {
		return 0, &RuleError{rule.Name, index, err}
	}
	r.engine.addRule(compiled)
	return index, nil
}

// Graph returns the graph that r saturates.
func (r *Runner) Graph() *egraph.Graph { return r.engine.graph }

// Matcher returns r's matcher, for queries between steps that share its indexes.
// A rule's functions must not use it: it holds the matches that are being applied.
func (r *Runner) Matcher() *ematch.Matcher { return r.engine.matcher }

// Engine returns r's graph and rules as an engine, for another [Loop] to drive.
func (r *Runner) Engine() Engine { return r.engine }

// Clone returns a runner over a clone of the graph, which remembers what each
// rule has seen. Go functions that serve both must use [Match.Graph].
func (r *Runner) Clone() *Runner {
	g, from := r.engine.graph.Clone(), r.engine
	engine := newGraphEngine(g, from.matcher.Clone(g), from.naive)
	engine.rules, engine.names, engine.cursors = slices.Clone(from.rules), slices.Clone(from.names), slices.Clone(from.cursors)
	engine.instances, engine.values = slices.Clone(from.instances), slices.Clone(from.values)
	loop := *r.Loop
	loop.engine, loop.rules = engine, slices.Clone(loop.rules)
	return &Runner{&loop, engine}
}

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
	recorded := r.engine.instances[id]
	vars := r.engine.rules[recorded.rule].query.Vars()
	return Instance{recorded.rule, vars, r.engine.values[recorded.start:][:len(vars):len(vars)]}
}

// RuleOf returns the index of the rule behind a reason that r gave the graph,
// also a [egraph.Trusted] one.
func (r *Runner) RuleOf(why egraph.Reason) (int, bool) { return r.engine.ruleOf(why) }
