package main

import (
	"fmt"
	"math/big"

	"github.com/groundwork-eq/groundwork/term"
)

// An Expr is an expression of a small language on integers.
type Expr interface{ fmt.Stringer }

type (
	// A Number is a constant.
	Number int64
	// A Variable holds an integer.
	Variable string
	// A Binary is one of + - * << & applied to two operands.
	Binary struct {
		Op          string
		Left, Right Expr
	}
)

func (n Number) String() string   { return fmt.Sprint(int64(n)) }
func (v Variable) String() string { return string(v) }
func (b Binary) String() string   { return fmt.Sprintf("(%v %s %v)", b.Left, b.Op, b.Right) }

func toTerm(bank *term.Bank, e Expr) term.Term {
	switch e := e.(type) {
	case Number:
		return bank.Number(big.NewRat(int64(e), 1))
	case Binary:
		return bank.Make(e.Op, toTerm(bank, e.Left), toTerm(bank, e.Right))
	default:
		return bank.Make(e.String())
	}
}

func fromTerm(bank *term.Bank, t term.Term) Expr {
	head, args := bank.Head(t), bank.Args(t)
	if value, ok := bank.Value(head); ok {
		return Number(value.Num().Int64()) // wraps round, as the language's arithmetic does
	}
	if len(args) == 2 {
		return Binary{bank.Name(head), fromTerm(bank, args[0]), fromTerm(bank, args[1])}
	}
	return Variable(bank.Name(head))
}
