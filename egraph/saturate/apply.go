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
	e.makeRoom(maxNodes)
	for e.feed.start(e.held[i].Blocks); applied < e.held[i].Kept; {
		if err = ctx.Err(); err != nil || g.NumNodes() > maxNodes {
			return applied, err
		}
		count := 1
		switch {
		case rule.Apply != nil:
			if err := rule.Apply(e.matchFor(i).set(e.feed.next(width))); err != nil {
				return applied, &RuleError{rule.Name, i, err}
			}
		case rule.isPlain() && g.KeepsTerms():
			e.applyExactly(i, e.feed.next(width))
		default:
			// So few that only the last can take the graph over the limit.
			room := (maxNodes - g.NumNodes()) / (1 + len(rule.right.instructions))
			count = max(1, min(applyTogether, e.held[i].Kept-applied, room))
			e.applyTemplate(i, e.feed.next(count*width))
		}
		if applied += count; g.Err() != nil {
			return applied, e.blame(g.Err())
		}
	}
	e.cursors[i] = e.held[i].Next
	return applied, nil
}

// A forecast predicts how many nodes an iteration's matches will make, from what
// those of the last iteration made.
type forecast struct {
	matches, nodes int // the matches held by the last search, and the graph's Len then
	expected       int // nodes that no room has been made for yet
}

func (f *forecast) update(matches, nodes int) {
	perMatch := float64(nodes-f.nodes) / float64(max(f.matches, 1000))
	*f = forecast{matches, nodes, int(min(perMatch, 2) * float64(matches))}
}

// makeRoom grows the graph once, where doubling would copy it several times.
func (e *graphEngine) makeRoom(maxNodes int) {
	if nodes := min(e.forecast.expected, maxNodes-e.graph.NumNodes()); nodes > e.graph.Len() {
		e.graph.Grow(nodes)
	}
	e.forecast.expected = 0
}

// A feed hands out matches in pieces of any size. Where the blocks end depends on
// the threads, and must not show in how the new nodes are numbered.
type feed struct {
	block  []egraph.Class
	blocks [][]egraph.Class
	joined []egraph.Class
}

func (f *feed) start(blocks [][]egraph.Class) { f.block, f.blocks = nil, blocks }

func (f *feed) next(classes int) []egraph.Class {
	f.joined = f.joined[:0]
	for len(f.joined)+len(f.block) < classes {
		f.joined, f.block, f.blocks = append(f.joined, f.block...), f.blocks[0], f.blocks[1:]
	}
	piece := f.block[:classes-len(f.joined)]
	if f.block = f.block[len(piece):]; len(f.joined) == 0 {
		return piece
	}
	f.joined = append(f.joined, piece...)
	return f.joined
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

// linkPremises adds the instances of what a rule matched. The graph is still
// closed, so this makes no node: it finds their classes and logs the congruences
// that lead there.
func (e *graphEngine) linkPremises(ctx context.Context, i int) error {
	rule, values := e.rules[i], map[term.Pattern]term.Term{}
	premises := append([]term.Pattern{rule.Left}, rule.With...)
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
