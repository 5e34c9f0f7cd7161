package prover_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/groundwork-eq/groundwork/equiv/internal/prover"
	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/internal/naive"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// withTrueGoals draws a problem whose goals are pairs of its subterms that are equal.
func withTrueGoals(t *rapid.T) *problem.Problem {
	p, _ := naive.Problem(t)
	terms := slices.Collect(p.Bank.Subterms(p.Roots()...))
	classes := naive.Partition(p.Bank, p.Equations, terms...)
	p.Goals = nil
	for _, s := range terms {
		equals := slices.DeleteFunc(slices.Clone(terms), func(u term.Term) bool { return classes[u] != classes[s] })
		if len(equals) > 1 && rapid.IntRange(0, 3).Draw(t, "skip") == 0 {
			p.Goals = append(p.Goals, problem.Goal{Equation: term.Equation{Left: s, Right: rapid.SampledFrom(equals).Draw(t, "right")}})
		}
	}
	return p
}

func TestProofsFromBothEnginesAreValidAndMinimal(t *testing.T) {
	naive.Check(t, 300, func(t *rapid.T) {
		p := withTrueGoals(t)
		for _, log := range [][]proof.Link{completionLog(t, p), egraphLog(t, p)} {
			r := newProver(t, p, log)
			for _, goal := range p.Goals {
				found, err := r.Prove(ctx, goal.Equation)
				require.NoError(t, err)
				requireValid(t, found)
				short, err := r.Explain(ctx, goal.Equation)
				require.NoError(t, err)
				requireValid(t, short)
				var used []term.Equation
				for _, i := range short.Equations() {
					used = append(used, p.Equations[i])
				}
				for i := range used {
					require.False(t, naive.Equal(p.Bank, slices.Concat(used[:i], used[i+1:]), goal.Left, goal.Right))
				}
			}
		}
	})
}

func explain(t *testing.T, text string) *proof.Proof {
	p := read(t, text)
	short, err := newProver(t, p, completionLog(t, p)).Explain(ctx, p.Goals[0].Equation)
	require.NoError(t, err)
	requireValid(t, short)
	return short
}

func TestExplainTakesTheShortestWay(t *testing.T) {
	for text, want := range map[string]string{
		"a = b; b = c; c = d; d = a; goal a = d":                   "a, d",
		"a = b; b = c; f(a) = f(c); goal g(f(a)) = g(f(c))":        "g(f(a)), g(f(c))",
		"a = z; b = z; c = z; b = c; goal f(b) = f(c)":             "f(b), f(c)",
		"a = b; goal g(a, f(a)) = g(a, f(a))":                      "g(a, f(a))",
		"a = b; goal g(a, a) = g(b, b)":                            "g(a, a), g(b, b)",
		"f(f(a)) = a; f(f(f(a))) = a; goal f(a) = a":               "f(a), f(f(f(a))), a",
		"f(b) = c; a = b; g(c) = d; a = aa; goal g(f(a)) = d":      "g(f(a)), g(f(b)), g(c), d",
		"a = b; c = d; e = a; goal g(a, c) = g(b, d); goal e = b ": "g(a, c), g(b, c), g(b, d)",
	} {
		short := explain(t, text)
		lemmas := short.Lemmas(0)
		require.Len(t, lemmas, 1, text)
		terms := []string{short.Problem.Bank.Format(lemmas[0].Left)}
		for _, rewrite := range lemmas[0].Rewrites {
			terms = append(terms, short.Problem.Bank.Format(rewrite.To))
		}
		require.Equal(t, want, strings.Join(terms, ", "), text)
	}
}

func lines(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

func chain(n int) string {
	return lines(n, func(i int) string { return fmt.Sprintf("c%d = c%d", i, i+1) })
}

func rewrites(lemmas []proof.Lemma) (n int) {
	for _, lemma := range lemmas {
		for _, rewrite := range lemma.Rewrites {
			n += len(rewrite.Reasons)
		}
	}
	return n
}

func TestLongChain(t *testing.T) {
	short := explain(t, chain(100_000)+"goal c0 = c100000")
	require.Len(t, short.Equations(), 100_000)
	require.Len(t, short.Lemmas(0), 1)
}

func TestShortcutInALargeProblem(t *testing.T) {
	require.Equal(t, []int{6000}, explain(t, chain(6000)+"c0 = c6000; goal c6000 = c0").Equations())
}

func TestSharedProofsStayLinear(t *testing.T) {
	const n = 200
	doubling := "a0 = b0\n" + lines(n, func(i int) string {
		return fmt.Sprintf("let a%d = g(a%d, a%[2]d); let b%[1]d = g(b%[2]d, b%[2]d)", i+1, i)
	}) + "goal a200 = b200"
	require.Equal(t, 1, rewrites(explain(t, doubling).Lemmas(0)))

	// Each level needs the two below it, so as a tree this is exponential.
	fibonacci := "a0 = b0; a1 = b1\n" + lines(n, func(i int) string {
		return fmt.Sprintf("g(a%d, a%d) = a%d; g(b%[1]d, b%[2]d) = b%[3]d", i, i+1, i+2)
	}) + "goal a201 = b201"
	require.LessOrEqual(t, rewrites(explain(t, fibonacci).Lemmas(0)), 5*n)
}

func TestWideAndDeepTerms(t *testing.T) {
	const n = 20_000
	list := func(prefix string) string {
		return strings.TrimSuffix(lines(n, func(i int) string { return fmt.Sprintf("%s%d,", prefix, i) }), ",\n")
	}
	wide := lines(n, func(i int) string { return fmt.Sprintf("a%d = b%[1]d", i) }) + "goal f(" + list("a") + ") = f(" + list("b") + ")"
	require.Equal(t, n, rewrites(explain(t, wide).Lemmas(0)))

	deep := "f(a) = a; goal " + strings.Repeat("f(", n) + "a" + strings.Repeat(")", n) + " = a"
	require.LessOrEqual(t, rewrites(explain(t, deep).Lemmas(0)), 2*n)
}

func TestOverlappingPathsShareSteps(t *testing.T) {
	const n = 5000
	p := read(t, chain(n))
	var goals []term.Equation
	for i := range n / 2 {
		goals = append(goals, term.Equation{Left: p.Equations[i].Left, Right: p.Equations[n-1-i].Right})
	}
	all, err := newProver(t, p, egraphLog(t, p)).Prove(ctx, goals...)
	require.NoError(t, err)
	premises := 0
	for _, step := range all.Steps {
		premises += len(step.Premises)
	}
	require.Less(t, premises, 40*n, "spelled out, the paths have n²/4 parts")
	b := prover.NewBuilder(p.Bank)
	b.AddEqual(all)
	p.Goals = []problem.Goal{{Equation: goals[0]}}
	_, err = proof.Verify(ctx, p, b.Certificate(), proof.Options{})
	require.NoError(t, err)
}

func TestFaultyLogsAreErrors(t *testing.T) {
	p := read(t, "f(a) = a; f(b) = b; goal a = b")
	_, err := newProver(t, p, egraphLog(t, p)).Prove(ctx, p.Goals[0].Equation)
	require.ErrorIs(t, err, prover.ErrNotProved)

	circle := proof.Link{Equation: term.Equation{Left: p.Equations[0].Left, Right: p.Equations[1].Left}, Kind: proof.Congruence}
	_, err = newProver(t, p, append(egraphLog(t, p), circle)).Prove(ctx, p.Goals[0].Equation)
	require.ErrorIs(t, err, prover.ErrCircular)
}

func TestCancellation(t *testing.T) {
	p := read(t, "a = b; goal a = b")
	r := newProver(t, p, egraphLog(t, p))
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	_, err := r.Explain(cancelled, p.Goals[0].Equation)
	require.ErrorIs(t, err, context.Canceled)
}
