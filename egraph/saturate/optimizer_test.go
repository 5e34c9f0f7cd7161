package saturate_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/extract"
	"github.com/groundwork-eq/groundwork/egraph/fold"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/term"
)

type optimizer struct {
	*saturate.Optimizer
	t    *testing.T
	bank *term.Bank
}

func newOptimizer(t *testing.T, rules string, options saturate.OptimizerOptions) optimizer {
	p := read(t, rules)
	options.Setup = func(g *egraph.Graph) { require.NoError(t, saturate.Seed(t.Context(), g, p)) }
	o, err := saturate.NewOptimizer(p.Bank, saturate.FromProblem(p.Rules), options)
	require.NoError(t, err)
	return optimizer{o, t, p.Bank}
}

func (o optimizer) simplify(text string) (string, *saturate.Report) {
	result, err := o.Optimize(o.t.Context(), o.bank.MustParse(text))
	require.NoError(o.t, err)
	return o.bank.Format(result.Term), result.Report
}

func (o optimizer) versionOf(text string) int {
	c, ok := o.Graph().LookupTerm(o.bank.MustParse(text))
	require.True(o.t, ok, text)
	return o.Version(c)
}

func TestThePapersRunningExample(t *testing.T) {
	var o optimizer
	var beforeEachIteration func()
	options := saturate.OptimizerOptions{}
	options.Until = func() bool { beforeEachIteration(); return false }
	o = newOptimizer(t, "rule ?x => ?x + 0; rule ?x => ?x * 1; rule pow(?x, 0) => 1; rule d(?x, ?x) => 1", options)

	beforeEachIteration = func() {}
	best, _ := o.simplify("pow(x, 0)")
	require.Equal(t, "1", best)
	for c := range o.Graph().Classes() {
		require.Zero(t, o.Version(c))
	}

	// Before any rule runs, d(x, x * 1) is d(x, x), and its class alone is new.
	var versions [][3]int
	beforeEachIteration = func() {
		versions = append(versions, [3]int{o.versionOf("d(x, x)"), o.versionOf("x * 1"), o.versionOf("1")})
	}
	best, report := o.simplify("d(x, x * 1)")
	require.Equal(t, "1", best)
	require.Equal(t, [][3]int{{1, 0, 0}, {0, 0, 0}}, versions, "the merge with 1 lowers the version")
	require.Equal(t, saturate.Saturated, report.Stop)
	for i, matches := range []int{1, 1, 0, 1} {
		require.Equal(t, matches, report.Iterations[0].Rules[i].Matches, "only the new class is a root")
		require.Zero(t, report.Iterations[1].Rules[i].Matches, "no new class is left")
	}
}

func TestAHardlyExploredClassIsExploredAgain(t *testing.T) {
	for explored, want := range map[int]string{1: "g(h(a))", 2: "a"} {
		options := saturate.OptimizerOptions{Explored: explored}
		options.Iterations = 1
		o := newOptimizer(t, "rule f(?x) => k(g(h(?x))); rule g(h(?x)) => ?x", options)
		o.simplify("f(a)")
		best, _ := o.simplify("g(h(a))")
		require.Equal(t, want, best)
	}
}

func TestOnlyTheCheapestOldNodesMatch(t *testing.T) {
	for top, want := range map[int]string{2: "f(a)", 3: "done"} {
		o := newOptimizer(t, "rule a => g(b); rule a => h(b, b); rule f(h(?x, ?y)) => done", saturate.OptimizerOptions{Top: top})
		o.simplify("a")
		best, _ := o.simplify("f(a)")
		require.Equal(t, want, best)
	}
}

func TestADearNodeSeesEveryCheapestFormOfItsArgument(t *testing.T) {
	const rules = "rule p(?x) => q(?x); rule q(?x) => r(?x); rule r(?x) => s(?x); rule f(s(?x)) => ?x"
	for price, want := range map[float64]string{1: "f(p(a))", 100: "a"} {
		var o optimizer
		cost := extract.Sum(func(n extract.Node) float64 {
			if o.bank.Name(n.Symbol) == "f" {
				return price
			}
			return 1
		})
		o = newOptimizer(t, rules, saturate.OptimizerOptions{Cost: cost})
		o.simplify("p(a)")
		best, _ := o.simplify("f(p(a))")
		require.Equal(t, want, best)
	}
}

const ring = `fold numbers
rule ?a + ?b => ?b + ?a; rule ?a + (?b + ?c) <=> (?a + ?b) + ?c
rule ?a * ?b => ?b * ?a; rule ?a * (?b * ?c) => (?a * ?b) * ?c
rule ?a * (?b + ?c) <=> ?a * ?b + ?a * ?c; rule ?a - ?b => ?a + -1 * ?b
rule ?a - ?a => 0; rule ?a + 0 => ?a; rule ?a * 1 => ?a; rule ?a * 0 => 0; rule ?a + ?a => 2 * ?a
`

func polynomial(random *rand.Rand, size int) string {
	if size <= 1 {
		return []string{"x", "x", "y", "1", "2"}[random.IntN(5)]
	}
	left := 1 + random.IntN(size-1)
	return fmt.Sprintf("(%s %c %s)", polynomial(random, left), "+-*"[random.IntN(3)], polynomial(random, size-left))
}

func evaluate(bank *term.Bank, t term.Term, at map[string]*big.Rat) (value *big.Rat, size float64) {
	if value, ok := bank.Value(bank.Head(t)); ok {
		return value, 1
	}
	name := bank.Name(bank.Head(t))
	if len(bank.Args(t)) == 0 {
		return at[name], 1
	}
	a, left := evaluate(bank, bank.Args(t)[0], at)
	b, right := evaluate(bank, bank.Args(t)[1], at)
	value = new(big.Rat)
	return map[string]func(a, b *big.Rat) *big.Rat{"+": value.Add, "-": value.Sub, "*": value.Mul}[name](a, b), 1 + left + right
}

func TestResultsHaveTheValueOfTheirInputs(t *testing.T) {
	for seed, options := range []saturate.OptimizerOptions{{}, {Top: 1, Explored: 4}, {Capacity: 2000}, {Fresh: true}} {
		options.Nodes, options.Iterations = 300, 8
		o, random, shrunk := newOptimizer(t, ring, options), rand.New(rand.NewPCG(uint64(seed), 0)), 0
		for range 200 {
			input := o.bank.MustParse(polynomial(random, 2+random.IntN(6)))
			result, err := o.Optimize(t.Context(), input)
			require.NoError(t, err)
			at := map[string]*big.Rat{"x": big.NewRat(random.Int64N(999), 7), "y": big.NewRat(-random.Int64N(999), 11)}
			want, before := evaluate(o.bank, input, at)
			got, after := evaluate(o.bank, result.Term, at)
			require.Zero(t, want.Cmp(got), "%s became %s", o.bank.Format(input), o.bank.Format(result.Term))
			require.Equal(t, after, result.Cost)
			require.LessOrEqual(t, after, before)
			if after < before {
				shrunk++
			}
			if options.Capacity > 0 {
				require.Less(t, o.Graph().Len(), 2*options.Capacity)
			}
		}
		require.NoError(t, o.Graph().Check())
		require.Greater(t, shrunk, 100)
	}
}

func TestWorkDoesNotDependOnTheRestOfTheGraph(t *testing.T) {
	work := func(earlierTerms int) [2]int {
		costs := 0
		count := func(n extract.Node, children []float64) float64 { costs++; return extract.Size(n, children) }
		o := newOptimizer(t, ring, saturate.OptimizerOptions{Cost: count})
		for i := range earlierTerms {
			o.simplify(fmt.Sprintf("x * (p%d + q) + r", i))
		}
		costs = 0
		_, report := o.simplify("x * (u + v) + x * w")
		matches := 0
		for _, rule := range report.Rules() {
			matches += rule.Matches
		}
		return [2]int{costs, matches}
	}
	require.Equal(t, work(1), work(500))
}

func TestOptimizerSurvivesFaults(t *testing.T) {
	o := newOptimizer(t, ring+"rule bad: f(?x) => ?x; rule f(?x) => 0", saturate.OptimizerOptions{})
	_, err := o.Optimize(t.Context(), o.bank.MustParse("f(1)"))
	require.ErrorAs(t, err, new(*fold.ConflictError))
	best, _ := o.simplify("1 + 1")
	require.Equal(t, "2", best)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := o.Optimize(ctx, o.bank.MustParse("y * (1 + 1)"))
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, "y * 2", o.bank.Format(result.Term))

	o = newOptimizer(t, "", saturate.OptimizerOptions{Cost: func(extract.Node, []float64) float64 { return math.NaN() }})
	_, err = o.Optimize(t.Context(), o.bank.MustParse("a"))
	require.ErrorAs(t, err, new(*extract.CostError))
}

func TestFreeNodesInACycleGiveAFiniteTerm(t *testing.T) {
	o := newOptimizer(t, "rule ?x => f(?x)", saturate.OptimizerOptions{Cost: func(extract.Node, []float64) float64 { return 0 }})
	best, _ := o.simplify("f(f(a))")
	require.Equal(t, "a", best)
}
