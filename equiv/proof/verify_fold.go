package proof

import (
	"errors"
	"math/big"

	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/term"
)

// maxFoldBits bounds the powers that are worked out. No numeral is
// long enough to write down a larger result.
const maxFoldBits = 4 * source.MaxDigits

func (k *checker) checkFold(e term.Equation) error {
	if !k.problem.Fold {
		return errors.New("the problem does not fold numbers")
	}
	left, right := k.arithmetic(e.Left), k.arithmetic(e.Right)
	if left == nil || right == nil {
		return errors.New("each side must be a numeral, or an operation that is defined on its numerals")
	}
	if left.Cmp(right) != 0 {
		return errors.New("the two sides have different values")
	}
	return nil
}

// arithmetic returns the value of a numeral or of one operator on numerals, or nil.
func (k *checker) arithmetic(t term.Term) *big.Rat {
	f := k.bank.Head(t)
	if value, ok := k.bank.Value(f); ok {
		return value
	}
	var operands []*big.Rat
	for _, arg := range k.bank.Args(t) {
		value, ok := k.bank.Value(k.bank.Head(arg))
		if !ok {
			return nil
		}
		operands = append(operands, value)
	}
	switch name := k.bank.Name(f); {
	case k.bank.Kind(f) != term.Function:
	case len(operands) == 1 && name == "-":
		return new(big.Rat).Neg(operands[0])
	case len(operands) == 2:
		return operate(name, operands[0], operands[1])
	}
	return nil
}

func operate(operator string, x, y *big.Rat) *big.Rat {
	z := new(big.Rat)
	switch {
	case operator == "+":
		return z.Add(x, y)
	case operator == "-":
		return z.Sub(x, y)
	case operator == "*":
		return z.Mul(x, y)
	case operator == "/" && y.Sign() != 0:
		return z.Quo(x, y)
	case operator == "^" && y.IsInt():
		return power(x, y.Num())
	}
	return nil
}

func power(base *big.Rat, exponent *big.Int) *big.Rat {
	times := new(big.Int).Abs(exponent)
	bits := big.NewInt(int64(max(base.Num().BitLen(), base.Denom().BitLen()) - 1))
	if base.Sign() == 0 && exponent.Sign() <= 0 || bits.Mul(bits, times).Cmp(big.NewInt(maxFoldBits)) > 0 {
		return nil
	}
	above, below := new(big.Int).Exp(base.Num(), times, nil), new(big.Int).Exp(base.Denom(), times, nil)
	if exponent.Sign() < 0 {
		above, below = below, above
	}
	return new(big.Rat).SetFrac(above, below)
}
