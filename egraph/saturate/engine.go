package saturate

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/ematch"
	"github.com/groundwork-eq/groundwork/term"
)

// maxHeld bounds the memory for one iteration's matches to 1 GB, counted in
// classes. Past it each rule gets an equal share, as if it had a quota.
const maxHeld = 1 << 28

// A graphEngine is the [Engine] of an e-graph.
type graphEngine struct {
	graph   *egraph.Graph
	matcher *ematch.Matcher
	naive   bool
	maxHeld int
	// beforeSearch, if not nil, may restrict the matcher.
	beforeSearch func()

	rules   []*compiledRule
	names   []string
	cursors []ematch.Cursor // by rule: all matches up to here have been applied
	held    []ematch.Result // by rule

	sheets []paddedSheet // by thread
	match  Match
	feed   feed

	forecast forecast

	instances []instance
	values    []term.Term
}

// A paddedSheet shares no cache line with another thread's.
type paddedSheet struct {
	sheet
	_ [64]byte
}

func newGraphEngine(g *egraph.Graph, matcher *ematch.Matcher, naive bool) *graphEngine {
	return &graphEngine{
		graph: g, matcher: matcher, naive: naive, maxHeld: maxHeld, sheets: make([]paddedSheet, matcher.Threads()),
		match: Match{graph: g, templates: map[term.Pattern]*openTemplate{}},
	}
}

func (e *graphEngine) addRule(rule *compiledRule) {
	e.rules, e.names, e.cursors = append(e.rules, rule), append(e.names, rule.Name), append(e.cursors, ematch.Cursor{})
	if rule.testsNumbers() {
		watchNumerals(e.graph)
	}
}

func (e *graphEngine) Rules() []string { return e.names }
func (e *graphEngine) Size() Size      { return Size{e.graph.NumNodes(), e.graph.NumClasses()} }
func (e *graphEngine) Version() uint64 { return e.graph.Version() }

func (e *graphEngine) Equal(s, t term.Term) bool {
	a, ok := e.graph.LookupTerm(s)
	b, _ := e.graph.LookupTerm(t)
	return ok && a == b
}

func (e *graphEngine) Rebuild(ctx context.Context) error { return e.blame(e.graph.Rebuild(ctx)) }

// blame names the rule, if any, that led an analysis into a conflict.
func (e *graphEngine) blame(err error) error {
	if conflict, ok := errors.AsType[*egraph.ConflictError](err); ok {
		if rule, ok := e.ruleOf(conflict.Cause); ok {
			return &RuleError{e.names[rule], rule, err}
		}
	}
	return err
}

func (e *graphEngine) Search(ctx context.Context, quotas []Quota) ([]Found, error) {
	if e.beforeSearch != nil {
		e.beforeSearch()
	}
	var searched []int
	requests := make([]ematch.Request, 0, len(quotas))
	for i, quota := range quotas {
		if !quota.Skip {
			searched, requests = append(searched, i), append(requests, e.request(i, quota))
		}
	}
	results, err := e.searchWithinMemory(ctx, searched, requests)
	if err != nil {
		return nil, err
	}
	e.held = append(e.held[:0], make([]ematch.Result, len(quotas))...)
	found, total := make([]Found, len(quotas)), 0
	for k, i := range searched {
		e.held[i] = results[k]
		if err := e.screen(ctx, i); err != nil {
			return nil, err
		}
		held := &e.held[i]
		if found[i] = (Found{held.Found, held.Kept, held.Overflow}); held.Kept == 0 {
			e.cursors[i] = held.Next
		}
		total += held.Kept
	}
	e.forecast.update(total, e.graph.Len())
	return found, nil
}

// request searches naively for a rule that may be banned: its count must not
// depend on what it has seen before, and its quota bounds the work anyway.
func (e *graphEngine) request(rule int, quota Quota) ematch.Request {
	request := ematch.Request{Query: e.rules[rule].query}
	if quota.Ban > 0 {
		request.MaxFound = quota.Matches
	} else {
		request.MaxKept = quota.Matches
	}
	if e.rules[rule].isStable() && !e.naive && request.MaxFound == 0 {
		request.Since = e.cursors[rule]
	}
	return request
}

func (e *graphEngine) searchWithinMemory(ctx context.Context, rules []int, requests []ematch.Request) ([]ematch.Result, error) {
	bounded, giveUp := context.WithCancel(ctx)
	defer giveUp()
	var held atomic.Int64
	for k, i := range rules {
		requests[k].Sift = func(thread int, matches []egraph.Class) []egraph.Class {
			matches = e.rules[i].sift(e.graph, &e.sheets[thread].sheet, matches)
			if len(matches) > 0 && held.Add(int64(len(matches))) > int64(e.maxHeld) {
				giveUp()
			}
			return matches
		}
	}
	results, err := e.matcher.Search(bounded, requests...)
	if err == nil || ctx.Err() != nil {
		return results, err
	}
	for k := range requests {
		request := &requests[k]
		if share := max(1, e.maxHeld/len(requests)/request.Query.Width()); request.MaxKept == 0 || share < request.MaxKept {
			request.MaxKept = share
		}
	}
	return e.matcher.Search(ctx, requests...)
}

// sift drops the matches that fail a condition, and those whose right side is
// in the root's class already. Late in a run that is nearly all of them, and
// here they are dropped in parallel and never stored.
func (r *compiledRule) sift(g *egraph.Graph, s *sheet, matches []egraph.Class) []egraph.Class {
	for i := range r.conditions {
		matches = r.conditions[i].sift(g, s, matches)
	}
	if r.right == nil || r.When != nil || len(matches) == 0 {
		return matches
	}
	right, width := s.lookup(g, r.right, matches), r.query.Width()
	return keep(matches, width, func(row int) bool { return right[row] != matches[row*width+r.root] })
}

// screen does what must happen to a rule's matches before any match is applied.
func (e *graphEngine) screen(ctx context.Context, i int) error {
	rule, held, width := e.rules[i], &e.held[i], e.rules[i].query.Width()
	if rule.isPlain() && e.graph.KeepsTerms() {
		return e.linkPremises(ctx, i)
	}
	if rule.When == nil {
		return nil
	}
	m := e.matchFor(i)
	held.Kept = 0
	for b, block := range held.Blocks {
		held.Blocks[b] = keep(block, width, func(row int) bool {
			return ctx.Err() == nil && rule.When(m.set(block[row*width:][:width]))
		})
		held.Kept += len(held.Blocks[b]) / width
	}
	return ctx.Err()
}
