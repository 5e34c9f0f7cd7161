package term

import (
	"math/big"
	"strings"

	"github.com/groundwork-eq/groundwork/internal/infix"
	"github.com/groundwork-eq/groundwork/internal/source"
)

// FoldNumerals makes the bank read numerals of equal value as one constant
// from now on, and read and print -1 and 1/3 as constants.
func (b *Bank) FoldNumerals() { b.foldsNumerals = true }

// FoldsNumerals reports whether [Bank.FoldNumerals] has been called.
func (b *Bank) FoldsNumerals() bool { return b.foldsNumerals }

// Number returns the constant that stands for value, such as 2, -1 or 1/3. It
// implies [Bank.FoldNumerals].
func (b *Bank) Number(value *big.Rat) Term {
	b.foldsNumerals = true
	return b.Make(value.RatString())
}

// Value returns the number that f stands for, if it is a constant with a name
// such as 2, 1.5, -1 or 1/3.
func (b *Bank) Value(f Symbol) (*big.Rat, bool) {
	if b.Arity(f) != 0 || b.Kind(f) != Function {
		return nil, false
	}
	return valueOf(b.Name(f))
}

func valueOf(name string) (*big.Rat, bool) {
	above, below, isFraction := strings.Cut(name, "/")
	if len(name) > source.MaxDigits || !infix.IsNumeral(strings.TrimPrefix(above, "-")) ||
		isFraction && (!infix.IsNumeral(below) || below[0] == '0') {
		return nil, false
	}
	// Parsed apart, because big.Rat reads the 010 of 010/3 as octal.
	value, ok := new(big.Rat).SetString(above)
	if ok && isFraction {
		divisor, _ := new(big.Rat).SetString(below)
		value.Quo(value, divisor)
	}
	return value, ok
}
