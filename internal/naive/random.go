package naive

import (
	"flag"
	"math/big"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// Check tests a property on that many cases from a fixed seed. The flags
// -rapid.seed and -rapid.checks override both.
func Check(t *testing.T, cases int, property func(*rapid.T)) {
	t.Helper()
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(cases), "rapid.nofailfile": "true"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			_ = f.Value.Set(value)
			defer func() { _ = f.Value.Set(f.DefValue) }()
		}
	}
	rapid.Check(t, property)
}

// The signature is small, so that random equations meet.
var signature = []struct {
	name  string
	arity int
}{{"a", 0}, {"b", 0}, {"c", 0}, {"d", 0}, {"f", 1}, {"g", 1}, {"f", 1}, {"h", 2}, {"+", 2}, {"k", 3}}

const numConstants = 4

// Term draws a ground term of at most that depth.
func Term(t *rapid.T, bank *term.Bank, depth int) term.Term { return Pattern(t, bank, depth) }

// Pattern draws a term of at most that depth whose leaves may be the named variables.
func Pattern(t *rapid.T, bank *term.Bank, depth int, variables ...string) term.Pattern {
	choices := len(signature)
	if depth == 0 {
		choices = numConstants
	}
	// Taken modulo, because rapid favours small numbers.
	f := signature[rapid.Uint32().Draw(t, "symbol")%uint32(choices)]
	if f.arity == 0 && len(variables) > 0 && rapid.IntRange(0, 3).Draw(t, "variable") < 3 {
		return bank.Var(rapid.SampledFrom(variables).Draw(t, "name"))
	}
	args := make([]term.Term, f.arity)
	for i := range args {
		args[i] = Pattern(t, bank, depth-1, variables...)
	}
	return bank.Make(f.name, args...)
}

// Equation draws an equation between small terms.
func Equation(t *rapid.T, bank *term.Bank) term.Equation {
	return term.Equation{
		Left:  Term(t, bank, rapid.IntRange(1, 3).Draw(t, "left depth")),
		Right: Term(t, bank, rapid.IntRange(0, 2).Draw(t, "right depth")),
	}
}

// Config draws an admissible order: either kind, any precedence, and weights that
// include 0 and numbers beyond 64 bits.
func Config(t *rapid.T) order.Config {
	names := rapid.Permutation([]string{"a", "b", "c", "d", "f", "g", "h", "+", "k"}).Draw(t, "precedence")
	config := order.Config{
		Kind:       rapid.SampledFrom([]order.Kind{order.KBO, order.KBO, order.LPO}).Draw(t, "kind"),
		Precedence: names[:rapid.IntRange(0, len(names)).Draw(t, "listed")],
		Weights:    map[string]*big.Int{},
	}
	for _, f := range signature {
		switch weight := rapid.IntRange(-4, 5).Draw(t, "weight"); {
		case weight == 5:
			config.Weights[f.name] = new(big.Int).Lsh(big.NewInt(1), rapid.SampledFrom([]uint{31, 32, 70}).Draw(t, "bits"))
		case weight > 0, weight == 0 && f.arity > 1,
			weight == 0 && f.arity == 1 && len(config.Precedence) > 0 && names[0] == f.name:
			config.Weights[f.name] = big.NewInt(int64(weight))
		}
	}
	return config
}

// Problem draws equations, goals and an order, over a bank of its own.
func Problem(t *rapid.T) (*problem.Problem, order.Order) {
	p := problem.New(term.NewBank())
	for _, f := range signature {
		p.Bank.Intern(f.name, f.arity)
	}
	p.Order = Config(t)
	for i := range rapid.IntRange(0, 12).Draw(t, "equations") {
		p.AddEquation(Equation(t, p.Bank), problem.Origin{Line: i + 1})
	}
	for range 3 {
		p.Goals = append(p.Goals, problem.Goal{Equation: Equation(t, p.Bank)})
	}
	ord, err := order.New(p.Bank, p.Order)
	if err != nil {
		t.Fatalf("drew an order that is not admissible: %v", err)
	}
	return p, ord
}
