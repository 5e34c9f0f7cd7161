package egraph_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

// randomTerms fills a new bank with terms of arity 0 to 3.
func randomTerms(random *rand.Rand, count int) *term.Bank {
	bank := term.NewBank()
	for i := range 1 + count/4 {
		bank.Make(fmt.Sprint("c", i))
	}
	for range count {
		args := make([]term.Term, 1+random.IntN(3))
		for i := range args {
			args[i] = term.Term(random.IntN(1 + random.IntN(bank.Len())))
		}
		bank.Make(fmt.Sprint("f", random.IntN(2)), args...)
	}
	return bank
}

// A partition labels each term of a bank.
type partition []int

func discrete(bank *term.Bank) partition {
	p := make(partition, bank.Len())
	for i := range p {
		p[i] = i
	}
	return p
}

func (p partition) same(s, t term.Term) bool { return p[s] == p[t] }

func (p partition) merge(s, t term.Term) {
	from, to := p[s], p[t]
	for i := range p {
		if p[i] == from {
			p[i] = to
		}
	}
}

func (p partition) congruent(bank *term.Bank, s, t term.Term) bool {
	return bank.Head(s) == bank.Head(t) && slices.EqualFunc(bank.Args(s), bank.Args(t), p.same)
}

func (p partition) close(bank *term.Bank) {
	for again := true; again; {
		again = false
		for s := range term.Term(len(p)) {
			for t := range s {
				if !p.same(s, t) && p.congruent(bank, s, t) {
					p.merge(s, t)
					again = true
				}
			}
		}
	}
}

func TestClosureAndLogEqualTheDefinition(t *testing.T) {
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 0))
		bank := randomTerms(random, 5+random.IntN(80))
		g, want := egraph.New(bank, egraph.Options{Record: seed%2 == 0}), discrete(bank)
		var given []term.Equation
		for range seed % 3 * 3 {
			e := term.Equation{Left: term.Term(random.IntN(bank.Len())), Right: term.Term(random.IntN(1 + bank.Len()/4))}
			given = append(given, e)
			want.merge(e.Left, e.Right)
		}
		loaded, err := g.EquateAll(t.Context(), given)
		require.NoError(t, err)
		for i := loaded; i < int(seed%13); i++ {
			e := term.Equation{Left: term.Term(random.IntN(bank.Len())), Right: term.Term(random.IntN(1 + bank.Len()/4))}
			given = append(given, e)
			g.AddTerm(term.Term(random.IntN(bank.Len())))
			g.Equate(e.Left, e.Right, egraph.Reason{ID: uint32(i)})
			want.merge(e.Left, e.Right)
			switch random.IntN(6) {
			case 0:
				require.NoError(t, g.Rebuild(t.Context()))
			case 1:
				original := g
				g = g.Clone()
				original.Equate(0, term.Term(bank.Len()-1), egraph.Reason{})
				require.NoError(t, original.Rebuild(t.Context()))
			}
		}
		classes := make([]egraph.Class, bank.Len())
		for s := range classes {
			classes[s] = g.AddTerm(term.Term(s))
		}
		require.NoError(t, g.Rebuild(t.Context()))
		require.NoError(t, g.Check())
		want.close(bank)
		logged := replay(t, g, given)
		for s := range term.Term(bank.Len()) {
			for u := range s {
				if want.same(s, u) != (g.Find(classes[s]) == g.Find(classes[u])) || g.Records() && want.same(s, u) != logged.same(s, u) {
					t.Fatalf("seed %d: wrong about %s = %s", seed, bank.Format(s), bank.Format(u))
				}
			}
		}
	}
}

// replay checks each link against those before it.
func replay(t *testing.T, g *egraph.Graph, given []term.Equation) partition {
	p := discrete(g.Bank())
	for _, link := range g.Links() {
		if link.Reason.Kind == egraph.Congruence {
			require.True(t, p.congruent(g.Bank(), link.Left, link.Right))
		} else {
			require.Equal(t, given[link.Reason.ID], term.Equation{Left: link.Left, Right: link.Right})
		}
		require.False(t, p.same(link.Left, link.Right), "the log is a forest")
		p.merge(link.Left, link.Right)
	}
	return p
}

func tower(bank *term.Bank, base string, height int) term.Term {
	t := bank.Make(base)
	for range height {
		t = bank.Make("f", t)
	}
	return t
}

func TestAMillionDeepAndInterrupted(t *testing.T) {
	bank := term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	a, b := g.AddTerm(tower(bank, "a", 1e6)), g.AddTerm(tower(bank, "b", 1e6))
	g.Equate(bank.Make("a"), bank.Make("b"), egraph.Reason{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, g.Rebuild(ctx), context.Canceled)
	require.PanicsWithValue(t, "egraph: LookupTerm needs a Rebuild after the last union", func() { g.LookupTerm(0) })
	require.Error(t, g.Check())
	require.NoError(t, g.Rebuild(t.Context()))
	require.Equal(t, g.Find(a), g.Find(b))
	require.Equal(t, 1_000_002, g.NumNodes())
	require.NoError(t, g.Check())
}

func TestAnInterruptedLoadLeavesAnEmptyGraph(t *testing.T) {
	bank := term.NewBank()
	g, equations := egraph.New(bank, egraph.Options{}), []term.Equation{{Left: tower(bank, "a", 3), Right: tower(bank, "a", 1)}}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	loaded, err := g.EquateAll(ctx, equations)
	require.ErrorIs(t, err, context.Canceled)
	require.Zero(t, loaded+g.Len())
	_, err = g.EquateAll(t.Context(), equations)
	require.NoError(t, err)
	require.Equal(t, 3, g.NumClasses())
}

func TestWideNodeWhoseChildrenMergeOneByOne(t *testing.T) {
	bank := term.NewBank()
	left, right := []term.Term{bank.Make("a")}, []term.Term{bank.Make("b")}
	for i := range 100_000 {
		left, right = append(left, bank.Make("f", left[i])), append(right, bank.Make("f", right[i]))
	}
	g := egraph.New(bank, egraph.Options{})
	a, b := g.AddTerm(bank.Make("wide", left...)), g.AddTerm(bank.Make("wide", right...))
	g.Equate(left[0], right[0], egraph.Reason{})
	require.NoError(t, g.Rebuild(t.Context()))
	require.Equal(t, g.Find(a), g.Find(b))
	require.NoError(t, g.Check())
}

func TestLookupAddsNothing(t *testing.T) {
	bank := term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	g.Equate(bank.MustParse("f(a)"), bank.MustParse("a"), egraph.Reason{})
	require.NoError(t, g.Rebuild(t.Context()))
	version := g.Version()
	c, ok := g.LookupTerm(bank.MustParse("f(f(f(a)))"))
	require.True(t, ok)
	require.Equal(t, g.AddTerm(bank.MustParse("a")), c)
	_, ok = g.LookupTerm(bank.MustParse("f(g(a))"))
	require.False(t, ok)
	require.Equal(t, version, g.Version())
	require.Panics(t, func() { g.Add(bank.Intern("f", 1)) })
}

func TestRebuildTouchesOnlyWhatChanged(t *testing.T) {
	bank := term.NewBank()
	var kinds []egraph.EventKind
	g := egraph.New(bank, egraph.Options{Observer: func(e egraph.Event) { kinds = append(kinds, e.Kind) }})
	g.AddTerm(tower(bank, "a", 1000))
	kinds = nil
	g.AddTerm(bank.MustParse("g(f(b))"))
	g.Equate(bank.Make("a"), bank.Make("b"), egraph.Reason{})
	require.NoError(t, g.Rebuild(t.Context()))
	require.Equal(t, []egraph.EventKind{
		egraph.Added, egraph.Added, egraph.Added, egraph.Merged,
		egraph.RebuildStarted, egraph.Congruent, egraph.Merged, egraph.Repaired, egraph.RebuildFinished,
	}, kinds)
}
