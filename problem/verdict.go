package problem

import "fmt"

// A Verdict is the answer to a goal.
type Verdict uint8

// The verdicts. They carry a prefix because [Equal] is the connective.
const (
	VerdictUnknown  Verdict = iota // neither proved nor refuted
	VerdictEqual                   // the goal follows
	VerdictNotEqual                // some model satisfies the problem and not the goal
)

// String returns "unknown", "equal" or "not equal".
func (v Verdict) String() string {
	if v > VerdictNotEqual {
		return fmt.Sprintf("Verdict(%d)", uint8(v))
	}
	return [...]string{"unknown", "equal", "not equal"}[v]
}
