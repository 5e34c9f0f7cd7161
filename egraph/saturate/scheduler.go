package saturate

import (
	"cmp"
	"math"
)

// A Scheduler keeps rules with many matches from crowding out the others. The
// loop keeps the state, so one scheduler can serve any number of runs.
type Scheduler interface {
	// Quota returns the quota of a rule that has gone over its quota so many times.
	Quota(overflows int) Quota
}

// A Quota says how many matches one rule may have in one iteration.
type Quota struct {
	// Skip is set when the rule is not to be searched at all.
	Skip bool
	// Matches is the quota, or 0 for none.
	Matches int
	// Ban says what happens to a rule over its quota. If Ban is positive, no match
	// is applied and the rule rests for that many iterations, this one included;
	// every match of its patterns counts, old or new, whatever the conditions. If
	// Ban is 0, only matches that may change the graph count, and the first are applied.
	Ban int
}

// Simple applies every match of every rule in every iteration.
type Simple struct{}

// Quota returns no quota.
func (Simple) Quota(int) Quota { return Quota{} }

// Backoff bans a rule that has too many matches, and then doubles both its
// quota and its next ban. It is egg's scheduler, with egg's defaults.
type Backoff struct {
	Matches int // the first quota; 0 means 1,000
	Ban     int // the first ban in iterations; 0 means 5
}

// Quota returns the first quota and ban, doubled for each overflow.
func (b Backoff) Quota(overflows int) Quota {
	return Quota{Matches: grown(cmp.Or(b.Matches, 1000), 2, overflows), Ban: grown(cmp.Or(b.Ban, 5), 2, overflows)}
}

// Capped applies only so many matches of each rule in an iteration, and raises
// the cap of a rule that had more. No rule ever rests, which suits theorem
// proving. Which matches come first depends on the backend and the matcher.
type Capped struct {
	Matches int     // the first cap; 0 means 100
	Growth  float64 // the factor by which a cap grows; 0 means 1.5
}

// Quota returns the first cap, grown for each overflow.
func (c Capped) Quota(overflows int) Quota {
	return Quota{Matches: grown(cmp.Or(c.Matches, 100), cmp.Or(c.Growth, 1.5), overflows)}
}

func grown(first int, factor float64, times int) int {
	return int(min(math.Ceil(float64(first)*math.Pow(factor, float64(times))), math.MaxInt32))
}
