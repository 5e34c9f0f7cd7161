package term_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/groundwork-eq/groundwork/internal/naive"
	"github.com/groundwork-eq/groundwork/term"
)

func TestHandlesAreEqualExactlyWhenTermsAre(t *testing.T) {
	naive.Check(t, 200, func(t *rapid.T) {
		bank, byText := term.NewBank(), map[string]term.Term{}
		for range 100 {
			naive.Term(t, bank, 3)
		}
		for u := range term.Term(bank.Len()) {
			require.NotContains(t, byText, bank.Format(u))
			byText[bank.Format(u)] = u
			found, ok := bank.Lookup(bank.Head(u), bank.Args(u)...)
			require.True(t, ok)
			require.Equal(t, u, found)
			require.Equal(t, u, bank.Apply(bank.Head(u), bank.Args(u)...))
		}
	})
}

func TestSymbolsAreNamesWithArities(t *testing.T) {
	bank := term.NewBank()
	names := []string{"", "\x00", "a", "a\x00", "a0", "a00", "a1", "abcdefgh", "abcdefgh\x00", "abcdefghi", "abcdefghj", "k10", "k9"}
	for i := range 5000 {
		names = append(names, fmt.Sprint("x_", i), fmt.Sprint("a_long_name_", i))
	}
	for range 2 {
		for i, name := range names {
			require.Equal(t, term.Symbol(2*i), bank.Intern(name, 0))
			require.Equal(t, term.Symbol(2*i+1), bank.Intern(name, 3))
			require.Equal(t, name, bank.Name(term.Symbol(2*i)))
		}
	}
	require.Len(t, slices.Collect(bank.Named("k9")), 2)
	require.NotEqual(t, bank.Make("a"), bank.Var("a"))
	require.Equal(t, slices.Sorted(slices.Values(names)), slices.SortedFunc(slices.Values(names), func(a, b string) int {
		return bank.CompareSymbols(bank.Intern(a, 0), bank.Intern(b, 0))
	}))
}

func TestMisuseIsRefused(t *testing.T) {
	bank, other := term.NewBank(), term.NewBank()
	foreign := other.MustParse("f(g(a), b)")
	require.PanicsWithValue(t, "term: an argument belongs to another bank", func() { bank.Make("f", foreign) })
	require.PanicsWithValue(t, `term: "g" takes 2 arguments, not 0`, func() { bank.Apply(bank.Intern("g", 2)) })
}

func TestPatterns(t *testing.T) {
	bank := term.NewBank()
	p := bank.MustParse("f(?y, g(a), ?x + ?y)")
	require.False(t, bank.IsGround(p))
	require.Equal(t, []term.Pattern{bank.Var("y"), bank.Var("x")}, bank.Vars(p))
	instance := bank.Substitute(p, map[term.Pattern]term.Term{bank.Var("y"): bank.MustParse("g(?x)"), bank.Var("x"): bank.Make("b")})
	require.Equal(t, "f(g(?x), g(a), b + g(?x))", bank.Format(instance))
}
