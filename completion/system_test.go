package completion_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/groundwork-eq/groundwork/completion"
	"github.com/groundwork-eq/groundwork/internal/naive"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

func rulesOf(t require.TestingT, s *completion.System) []term.Equation {
	rules, err := s.Rules(context.Background())
	require.NoError(t, err)
	return rules
}

func complete(t require.TestingT, ord order.Order, equations ...term.Equation) *completion.System {
	s, err := completion.Complete(context.Background(), ord, equations...)
	require.NoError(t, err)
	return s
}

// addInBatches adds the equations in random batches, with queries in between,
// since those leave remembered normal forms behind.
func addInBatches(t *rapid.T, s *completion.System, equations []term.Equation) {
	for len(equations) > 0 {
		n := len(equations) - rapid.IntRange(0, len(equations)-1).Draw(t, "left over")
		require.NoError(t, s.Add(context.Background(), equations[:n]...))
		s.NormalForm(naive.Term(t, s.Order().Bank(), 3))
		equations = equations[n:]
	}
}

func drawStrategy(t *rapid.T) completion.Strategy {
	return rapid.SampledFrom([]completion.Strategy{completion.LeastFirst, completion.AsWritten}).Draw(t, "strategy")
}

func TestRulesEqualTheReference(t *testing.T) {
	naive.Check(t, 3000, func(t *rapid.T) {
		p, ord := naive.Problem(t)
		want := naive.Rules(naive.Order{Bank: p.Bank, Config: p.Order}, p.Equations)
		s := completion.New(ord, completion.Options{Strategy: drawStrategy(t)})
		addInBatches(t, s, p.Equations)
		require.Equal(t, want, rulesOf(t, s))
		require.Len(t, want, s.NumRules())
		for _, goal := range p.Goals {
			require.Equal(t, naive.Equal(p.Bank, p.Equations, goal.Left, goal.Right), s.Equal(goal.Left, goal.Right))
			unseen := p.Bank.Make("unseen", goal.Left, goal.Right)
			require.Equal(t, naive.NormalForm(p.Bank, want, unseen), s.NormalForm(unseen))
		}
	})
}

func TestLinksConnectEachTermToItsNormalForm(t *testing.T) {
	naive.Check(t, 500, func(t *rapid.T) {
		p, ord := naive.Problem(t)
		options := completion.Options{Record: true}
		if rapid.Bool().Draw(t, "observed") {
			options.Observer = func(completion.Step) {}
		}
		s := completion.New(ord, options)
		addInBatches(t, s, p.Equations)
		goal := p.Goals[0].Left
		normal := s.NormalForm(goal)

		parent := map[term.Term]term.Term{}
		root := func(u term.Term) term.Term {
			for up, ok := parent[u]; ok; up, ok = parent[u] {
				u = up
			}
			return u
		}
		connected := func(u, v term.Term) bool { return root(u) == root(v) }
		for _, link := range s.Links() {
			if link.Given == completion.ByCongruence {
				require.Equal(t, p.Bank.Head(link.Left), p.Bank.Head(link.Right))
				require.True(t, slices.EqualFunc(p.Bank.Args(link.Left), p.Bank.Args(link.Right), connected))
			} else {
				require.Equal(t, p.Equations[link.Given], link.Equation)
			}
			if !connected(link.Left, link.Right) {
				parent[root(link.Left)] = root(link.Right)
			}
		}
		require.True(t, connected(goal, normal))
	})
}

func TestInterruptedAddRefusesQueriesAndResumes(t *testing.T) {
	bank := term.NewBank()
	x := func(i int) term.Term { return bank.Make(fmt.Sprint("x", i)) }
	var chain []term.Equation
	for i := range 1000 {
		chain = append(chain, term.Equation{Left: x(i), Right: x(i + 1)})
	}
	ctx, cancel := context.WithCancel(t.Context())
	s := completion.New(order.Default(bank), completion.Options{Observer: func(completion.Step) { cancel() }})
	require.ErrorIs(t, s.Add(ctx, chain...), context.Canceled)
	require.Panics(t, func() { s.Equal(x(0), x(1000)) })
	require.NoError(t, s.Add(t.Context()))
	require.True(t, s.Equal(x(0), x(1000)))
}

func TestMembersAreTheLeastEqualTerms(t *testing.T) {
	naive.Check(t, 500, func(t *rapid.T) {
		p, ord := naive.Problem(t)
		s, start := complete(t, ord, p.Equations...), p.Goals[0].Right
		const n = 12
		members, err := s.Members(context.Background(), start, n)
		require.NoError(t, err)
		require.Equal(t, s.NormalForm(start), members[0])
		for i, member := range members {
			require.True(t, s.Equal(member, start))
			require.True(t, i == 0 || ord.Compare(members[i-1], member) < 0)
			// Each member is one rule, run backwards, away from a lesser one.
			for _, rule := range rulesOf(t, s) {
				for _, next := range replaceOnce(p.Bank, member, rule.Right, rule.Left) {
					if len(members) < n || ord.Compare(next, members[n-1]) < 0 {
						require.Contains(t, members, next)
					}
				}
			}
		}
	})
}

// replaceOnce returns t with one occurrence of from replaced, in every way.
func replaceOnce(bank *term.Bank, t, from, to term.Term) []term.Term {
	if t == from {
		return []term.Term{to}
	}
	var results []term.Term
	for i, arg := range bank.Args(t) {
		for _, replaced := range replaceOnce(bank, arg, from, to) {
			args := slices.Clone(bank.Args(t))
			args[i] = replaced
			results = append(results, bank.Apply(bank.Head(t), args...))
		}
	}
	return results
}

func TestMembersRefusesATermThatIsTooWide(t *testing.T) {
	bank := term.NewBank()
	a, b := bank.Make("a"), bank.Make("b")
	s := complete(t, order.Default(bank), term.Equation{Left: a, Right: b})
	_, err := s.Members(t.Context(), bank.Make("f", slices.Repeat([]term.Term{a}, 100_000)...), 2)
	require.ErrorIs(t, err, completion.ErrTooWide)
}

func TestATermOfAnotherBankIsRefused(t *testing.T) {
	s, foreign := complete(t, order.Default(term.NewBank())), term.NewBank().MustParse("f(a)")
	const want = "completion: the term belongs to another bank than the order"
	require.PanicsWithValue(t, want, func() { s.NormalForm(foreign) })
	require.PanicsWithValue(t, want, func() { _ = s.Add(t.Context(), term.Equation{Right: foreign}) })
}
