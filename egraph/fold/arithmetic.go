package fold

import (
	"math/big"

	"github.com/groundwork-eq/groundwork/term"
)

// MaxBits is the most bits in the numerator or the denominator of a result,
// about 1,200 digits. Without it a few rounds of squaring would fill the memory.
const MaxBits = 4096

// Evaluate returns the number that f applied to args folds to, if it does.
func Evaluate(bank *term.Bank, f term.Symbol, args ...*big.Rat) (*big.Rat, bool) {
	value := operate(bank, f, args)
	return value, value != nil
}

func operate(bank *term.Bank, f term.Symbol, args []*big.Rat) *big.Rat {
	var value *big.Rat
	switch name := bank.Name(f); {
	case bank.Kind(f) != term.Function:
	case len(args) == 1 && name == "-":
		value = new(big.Rat).Neg(args[0])
	case len(args) == 2:
		value = binary(name, args[0], args[1])
	}
	if value == nil || bitLen(value) > MaxBits {
		return nil
	}
	return value
}

func bitLen(r *big.Rat) int {
	if r.IsInt() {
		return r.Num().BitLen()
	}
	return max(r.Num().BitLen(), r.Denom().BitLen())
}

func binary(operator string, a, b *big.Rat) *big.Rat {
	switch {
	case operator == "+":
		return new(big.Rat).Add(a, b)
	case operator == "-":
		return new(big.Rat).Sub(a, b)
	case operator == "*":
		return new(big.Rat).Mul(a, b)
	case operator == "/" && b.Sign() != 0:
		return new(big.Rat).Quo(a, b)
	case operator == "^" && b.IsInt() && (a.Sign() != 0 || b.Sign() > 0):
		return power(a, b.Num())
	}
	return nil
}

// power returns nil for a result that is sure to be too large, before working it out.
func power(base *big.Rat, exponent *big.Int) *big.Rat {
	times := new(big.Int).Abs(exponent)
	if growth := int64(bitLen(base) - 1); growth > 0 && (!times.IsInt64() || times.Int64() > MaxBits/growth) {
		return nil
	}
	above, below := new(big.Int).Exp(base.Num(), times, nil), new(big.Int).Exp(base.Denom(), times, nil)
	if exponent.Sign() < 0 {
		above, below = below, above
	}
	return new(big.Rat).SetFrac(above, below)
}
