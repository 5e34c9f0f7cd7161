package saturate

import "time"

// A Stop is the reason why a run ended.
type Stop string

// The reasons. Only Saturated says that no rule can add anything.
const (
	Saturated      Stop = "saturated"
	GoalsProved    Stop = "goals-proved"
	IterationLimit Stop = "iteration-limit"
	NodeLimit      Stop = "node-limit"
	TimeLimit      Stop = "time-limit"
	Interrupted    Stop = "interrupted" // by the context, a hook or an error
)

// A Size counts the nodes and classes of an e-graph.
type Size struct{ Nodes, Classes int }

// A Report tells how a run went.
type Report struct {
	Stop Stop
	Size
	Iterations []Iteration
	Time       time.Duration
}

// An Iteration tells how one round of searching, applying and rebuilding went.
type Iteration struct {
	Number int // from 1
	Size       // after it
	// Complete is false if a limit or an error cut the iteration short.
	Complete bool
	// Changed is set if a node was added, classes were merged or a fact changed.
	Changed bool
	Rules   []RuleReport // in the order of the rules

	SearchTime, ApplyTime, RebuildTime time.Duration
}

// A RuleReport tells what one rule did.
type RuleReport struct {
	Name string
	// Matches counts the matches found. A semi-naive search finds only new ones.
	Matches int
	// Applied counts those that were applied. A match is dropped if it fails a
	// condition, or if its two sides are equal already.
	Applied int
	// Nodes counts the nodes they added, before the rebuild removed duplicates.
	Nodes int
	// Overflows counts the iterations in which the rule went over its quota.
	Overflows int
	// Banned counts the iterations for which it rested, those included.
	Banned int
}

// Rules returns what each rule did over the whole run.
func (r *Report) Rules() []RuleReport {
	var totals []RuleReport
	for _, iteration := range r.Iterations {
		for i, rule := range iteration.Rules {
			if i == len(totals) {
				totals = append(totals, RuleReport{Name: rule.Name})
			}
			t := &totals[i]
			t.Matches, t.Applied, t.Nodes = t.Matches+rule.Matches, t.Applied+rule.Applied, t.Nodes+rule.Nodes
			t.Overflows, t.Banned = t.Overflows+rule.Overflows, t.Banned+rule.Banned
		}
	}
	return totals
}
