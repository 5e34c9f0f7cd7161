package examples_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/extract"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/term"
)

func TestWorkedExamples(t *testing.T) {
	for name, want := range map[string][]string{
		"double-halve.eq": {"a"},
		"stream.eq":       {"5 * x", "sin(5 * x)", "0"},
		"sum.eq":          {"a + b + c + d + e + f + g"},
		"algebra.eq": {
			"4 * x", "1", "2 ^ (x + y)", "y", "1 / x", "-14 * x + 3 * x * x", "cos(x) + x * sin(x)", "x * (-1 + ln(x))",
		},
	} {
		t.Run(name, func(t *testing.T) {
			text, err := os.ReadFile("../testdata/saturation/" + name)
			require.NoError(t, err)
			document, err := eq.Read(t.Context(), &source.File{Name: name, Text: string(text)}, term.NewBank())
			require.NoError(t, err)
			p := document.Problem
			g := egraph.New(p.Bank, egraph.Options{})
			require.NoError(t, saturate.Seed(t.Context(), g, p))
			_, err = saturate.Run(t.Context(), g, saturate.FromProblem(p.Rules), saturate.Options{Timeout: saturate.NoLimit})
			require.NoError(t, err)

			extractor, err := extract.New(t.Context(), g, extract.Options{Cost: extract.ByName(p.Bank, p.Costs)})
			require.NoError(t, err)
			var got []string
			for _, input := range p.Terms {
				best, err := extractor.Best(g.AddTerm(input))
				require.NoError(t, err)
				got = append(got, p.Bank.Format(best.Term))
			}
			require.Equal(t, want, got)
			for _, goal := range p.Goals {
				require.Equal(t, g.AddTerm(goal.Left), g.AddTerm(goal.Right), p.Bank.Format(goal.Left))
			}
		})
	}
}
