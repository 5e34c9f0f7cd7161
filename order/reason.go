package order

import (
	"math/big"

	"github.com/groundwork-eq/groundwork/term"
)

// A Reason is one step in the argument that Greater > Lesser.
type Reason struct {
	Cause           Cause
	Greater, Lesser term.Term
	// Argument is the index, from 0, of the argument that decides by
	// ByArgument or BySubterm.
	Argument int
	// The weights of the two terms under KBO; nil under LPO.
	GreaterWeight, LesserWeight *big.Int
}

// A Cause is a case in the definition of an order. Under KBO, ByPrecedence and
// ByArgument come with equal weights; under LPO, with Greater exceeding every
// argument of Lesser.
type Cause uint8

// The causes.
const (
	ByWeight     Cause = iota // KBO: Greater is heavier
	ByPrecedence              // Greater has the greater head symbol
	ByArgument                // one head, and the first differing argument is greater
	BySubterm                 // LPO: an argument of Greater is at least Lesser
)
