package extract

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

// closed returns the e-graph of chains of equations such as "a = b = c".
func closed(t testing.TB, chains ...string) *egraph.Graph {
	g := egraph.New(term.NewBank(), egraph.Options{})
	for _, chain := range chains {
		sides := strings.Split(chain, "=")
		for _, side := range sides {
			g.Union(classOf(g, sides[0]), classOf(g, side))
		}
	}
	require.NoError(t, g.Rebuild(t.Context()))
	return g
}

func classOf(g *egraph.Graph, text string) egraph.Class { return g.AddTerm(g.Bank().MustParse(text)) }

func top(t *testing.T, g *egraph.Graph, cost CostFunc, root string, k int) (texts []string) {
	e, err := New(t.Context(), g, Options{Cost: cost})
	require.NoError(t, err)
	results, err := e.Top(t.Context(), classOf(g, root), k)
	require.NoError(t, err)
	best, err := e.Best(classOf(g, root))
	require.NoError(t, err)
	require.Equal(t, results[0], best)
	for _, result := range results {
		texts = append(texts, g.Bank().Format(result.Term))
	}
	return texts
}

func free(Node, []float64) float64 { return 0 }

func TestCyclesAtZeroCost(t *testing.T) {
	g := closed(t, "f(z) = z", "g(z, y) = y")
	require.Equal(t, []string{"z", "f(z)", "f(f(z))"}, top(t, g, free, "z", 3))
	e, err := New(t.Context(), g, Options{Cost: free})
	require.NoError(t, err)
	dag, err := e.Shared(t.Context(), classOf(g, "g(f(z), y)"))
	require.NoError(t, err)
	require.Equal(t, "y", g.Bank().Format(dag.Terms[0]))
}

func TestTiesPreferTheReadableTerm(t *testing.T) {
	g := closed(t, "b + a = a + b", "c + b = b + c", "c + (a + b) = a + (b + c) = (b + c) + a = (a + b) + c")
	require.Equal(t, []string{"a + b + c"}, top(t, g, nil, "c + (a + b)", 1))
}

func TestTiesIgnoreTheOrderOfBuilding(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	var random func(depth int) string
	random = func(depth int) string {
		if depth == 0 || r.IntN(5) == 0 {
			return string(rune('a' + r.IntN(4)))
		}
		return fmt.Sprintf("%c(%s, %s)", 'f'+r.IntN(2), random(depth-1), random(depth-1))
	}
	for range 200 {
		root := random(3)
		chains := []string{root}
		for range 8 {
			chains = append(chains, random(1+r.IntN(2))+"="+random(1))
		}
		for _, cost := range []CostFunc{Size, free} {
			want := top(t, closed(t, chains...), cost, root, 6)
			r.Shuffle(len(chains), func(i, j int) { chains[i], chains[j] = chains[j], chains[i] })
			require.Equal(t, want, top(t, closed(t, chains...), cost, root, 6))
		}
	}
}

func TestCostsMayReadAnalyses(t *testing.T) {
	g := closed(t, "div(x, two) = slow(x, x, x)", "div(x, y) = slow(y, y, y)")
	isTwo := (&egraph.Analysis[bool]{
		Make: func(f *egraph.Facts[bool], n egraph.Node) bool {
			return g.Bank().Name(f.Graph().Symbol(n)) == "two"
		},
		Join:  func(a, b bool) (bool, error) { return a || b, nil },
		Equal: func(a, b bool) bool { return a == b },
	}).Attach(g)
	require.NoError(t, g.Rebuild(t.Context()))
	cost := Sum(func(n Node) float64 {
		if g.Bank().Name(n.Symbol) == "div" && !isTwo.Of(n.Children[1]) {
			return 20
		}
		return 1
	})
	require.Equal(t, []string{"div(x, two)"}, top(t, g, cost, "div(x, two)", 1))
	require.Equal(t, []string{"slow(y, y, y)"}, top(t, g, cost, "div(x, y)", 1))
}

func TestBadCostsAreRefused(t *testing.T) {
	g := closed(t, "f(a) = b")
	for message, cost := range map[string]CostFunc{
		"the cost of f is not a number": ByName(g.Bank(), map[string]float64{"f": math.NaN()}),
		"the cost of f is negative: -1": ByName(g.Bank(), map[string]float64{"f": -1, "a": 1e30}),
		"f costs 1, which is less than its argument's 2": func(n Node, _ []float64) float64 {
			return float64(2 - len(n.Children))
		},
	} {
		_, err := New(t.Context(), g, Options{Cost: cost})
		require.ErrorAs(t, err, new(*CostError))
		require.EqualError(t, err, message)
	}
}

// tower is g(t, t) or f(t) stacked on a, with nothing equal to any of it.
func tower(arity, height int) (*egraph.Graph, term.Term) {
	bank := term.NewBank()
	t := bank.Make("a")
	for range height {
		t = bank.Make("f", []term.Term{t, t}[:arity]...)
	}
	g := egraph.New(bank, egraph.Options{})
	g.AddTerm(t)
	return g, t
}

func TestHugeAndDeepTerms(t *testing.T) {
	for _, c := range []struct {
		arity, height int
		cost          float64
	}{{2, 200, 0x1p201}, {2, 20_000, math.Inf(1)}, {1, 300_000, 300_001}} {
		g, want := tower(c.arity, c.height)
		e, err := New(t.Context(), g, Options{})
		require.NoError(t, err)
		best, err := e.Best(g.AddTerm(want))
		require.NoError(t, err)
		require.Equal(t, Result{want, c.cost}, best)
		all, err := e.Top(t.Context(), g.AddTerm(want), 2)
		require.NoError(t, err)
		require.Equal(t, []Result{best}, all)
		dag, err := e.Shared(t.Context(), g.AddTerm(want))
		require.NoError(t, err)
		require.Equal(t, DAG{[]term.Term{want}, float64(c.height + 1), float64(c.height + 1)}, dag)
	}
}

func TestAnOverflowLosesToAFiniteCost(t *testing.T) {
	g, huge := tower(2, 2000)
	g.Union(g.AddTerm(huge), classOf(g, "dear"))
	require.NoError(t, g.Rebuild(t.Context()))
	require.Equal(t, []string{"dear"}, top(t, g, ByName(g.Bank(), map[string]float64{"dear": 1e300}), "dear", 1))
}

func TestVariantsDifferAtTheRoot(t *testing.T) {
	g := closed(t, "a = b", "f(a) = g(a, a) = c")
	e, err := New(t.Context(), g, Options{})
	require.NoError(t, err)
	variants, err := e.Variants(classOf(g, "c"), 9)
	require.NoError(t, err)
	parse := g.Bank().MustParse
	require.Equal(t, []Result{{parse("c"), 1}, {parse("f(a)"), 2}, {parse("g(a, a)"), 3}}, variants)
}

func TestCancellationAndLimits(t *testing.T) {
	g := closed(t, "f(a) = a")
	e, err := New(t.Context(), g, Options{})
	require.NoError(t, err)
	_, err = e.Top(t.Context(), 0, MaxTop+1)
	require.ErrorContains(t, err, "from 0 to 1000000")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = New(ctx, g, Options{})
	require.ErrorIs(t, err, context.Canceled)
	_, err = e.Top(ctx, 0, 5)
	require.ErrorIs(t, err, context.Canceled)
	_, err = e.Shared(ctx, 0)
	require.ErrorIs(t, err, context.Canceled)
}

func TestMisusePanics(t *testing.T) {
	g := closed(t, "a = b", "f(f(a)) = g(a, a, a)")
	a, dear := classOf(g, "a"), classOf(g, "f(f(a))")
	e, err := New(t.Context(), g, Options{Only: []egraph.Class{a}})
	require.NoError(t, err)
	require.PanicsWithValue(t, "extract: the class is not among Options.Only", func() { _, _ = e.Best(dear) })
	require.PanicsWithValue(t, "extract: Top needs an extractor without Options.Only", func() { _, _ = e.Top(t.Context(), a, 2) })
	g.Union(a, dear)
	require.PanicsWithValue(t, "extract: the e-graph has changed since New", func() { _, _ = e.Best(dear) })
}

func BenchmarkMillionNodes(b *testing.B) {
	const classes = 300_000
	r, g := rand.New(rand.NewPCG(4, 4)), NewGraph(term.NewBank())
	for c := range egraph.Class(100) {
		g.Add(c, g.bank.Intern(fmt.Sprint("x", c), 0))
	}
	for n := range 1_000_000 {
		c := 100 + n%(classes-100)
		g.Add(egraph.Class(c), g.bank.Intern("+*"[n%2:][:1], 2), egraph.Class(r.IntN(c)), egraph.Class(r.IntN(c)))
	}
	e, err := FromGraph(b.Context(), g, Options{})
	require.NoError(b, err)
	for _, phase := range []struct {
		name string
		run  func() error
	}{
		{"best", func() error { _, err := FromGraph(b.Context(), g, Options{}); return err }},
		{"top", func() error { _, err := e.Top(b.Context(), classes-1, 10); return err }},
		{"shared", func() error { _, err := e.Shared(b.Context(), classes-1); return err }},
	} {
		b.Run(phase.name, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, phase.run())
			}
		})
	}
}
