package fold_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/fold"
	"github.com/groundwork-eq/groundwork/term"
)

func Example() {
	bank := term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	numbers := fold.Attach(g)
	c := g.AddTerm(bank.MustParse("1 / x + 0.5"))
	g.Equate(bank.MustParse("x"), bank.MustParse("1 + 2"), egraph.Reason{})
	if err := g.Rebuild(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(numbers.Value(c))
	// Output: 5/6 true
}

func TestValues(t *testing.T) {
	for text, want := range map[string]string{
		"0.1 + 0.2": "3/10", "-(2 - 5) * 4": "12", "(2 / 3) ^ -2": "9/4", "(-2) ^ -3": "-1/8", "7 ^ 0": "1", "0 ^ 3": "0",
		"(-1) ^ 100000000000000000001": "-1", "2 ^ 4095 / 2 ^ 4094": "2",
		"1 / (1 - 1)": "", "0 ^ 0": "", "0 ^ -1": "", "4 ^ (1 / 2)": "", "2 ^ 4096": "", "9 ^ 9 ^ 9 ^ 9": "",
		"0 * x": "", "f(1, 2)": "", "f(1, 2, 3)": "",
	} {
		for _, record := range []bool{false, true} {
			bank := term.NewBank()
			g := egraph.New(bank, egraph.Options{Record: record})
			c := g.AddTerm(bank.MustParse(text)) // before folding is on, so 0.1 is no canonical numeral
			numbers := fold.Attach(g)
			require.NoError(t, g.Rebuild(t.Context()))
			value, ok := numbers.Value(c)
			require.Equal(t, want != "", ok, text)
			if ok {
				require.Equal(t, want, value.RatString(), text)
				numeral, _ := g.LookupTerm(bank.Number(value))
				require.Equal(t, g.Find(c), numeral, text)
			}
		}
	}
}

func graphOf(record bool, equations ...[2]string) *egraph.Graph {
	bank := term.NewBank()
	g := egraph.New(bank, egraph.Options{Record: record})
	fold.Attach(g)
	for i, e := range equations {
		g.Equate(bank.MustParse(e[0]), bank.MustParse(e[1]), egraph.Reason{ID: uint32(i)})
	}
	return g
}

func TestFactsFlowThroughCongruenceAndStepsAreOnNumerals(t *testing.T) {
	g := graphOf(true, [2]string{"y", "(f(a) + 1) * f(a)"}, [2]string{"f(b)", "2"}, [2]string{"a", "b"})
	require.NoError(t, g.Rebuild(t.Context()))
	var steps []string
	for _, link := range g.Links() {
		if link.Reason.Kind == egraph.Folded {
			steps = append(steps, g.Bank().Format(link.Left)+" = "+g.Bank().Format(link.Right))
		}
	}
	require.Equal(t, []string{"2 + 1 = 3", "3 * 2 = 6"}, steps)
	numbers, ok := fold.On(g.Clone())
	require.True(t, ok)
	value, _ := numbers.Value(g.AddTerm(g.Bank().Make("y")))
	require.Equal(t, "6", value.RatString())
}

func TestValueNeedsAGraphThatFolds(t *testing.T) {
	numbers, folds := fold.On(egraph.New(term.NewBank(), egraph.Options{}))
	require.False(t, folds)
	require.PanicsWithValue(t, "fold: the graph does not fold: Attach comes first", func() { numbers.Value(0) })
}

func TestTwoNumbersInOneClassIsAnError(t *testing.T) {
	g := graphOf(false, [2]string{"x", "x + 1"}, [2]string{"x", "0"})
	require.EqualError(t, g.Rebuild(t.Context()), "the different numbers 0 and 1 became equal")
}
