package egraph_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

func TestMisusePanics(t *testing.T) {
	bank := term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	fa, fb := g.AddTerm(bank.MustParse("f(a)")), g.AddTerm(bank.MustParse("f(b)"))
	require.PanicsWithValue(t, `egraph: "f" takes 1 children, not 2`, func() { g.Lookup(bank.Intern("f", 1), fa, fb) })
	require.PanicsWithValue(t, "egraph: an Analysis needs Make, Join and Equal", func() { new(egraph.Analysis[int]).Attach(g) })
	g.Equate(bank.Make("a"), bank.Make("b"), egraph.Reason{})
	require.PanicsWithValue(t, "egraph: Equal needs a Rebuild after the last change", func() { g.Equal(fa, fb) })
}
