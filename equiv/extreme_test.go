package equiv

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

func nest(f string, depth int, inner string) string {
	return strings.Repeat(f+"(", depth) + inner + strings.Repeat(")", depth)
}

// Each of these would overflow a recursive engine, or never end in one that
// treats terms as trees.
func TestExtremeShapes(t *testing.T) {
	var doubling, sharing strings.Builder
	doubling.WriteString("a = b; let s0 = a; let t0 = b\n")
	for i := range 200 {
		fmt.Fprintf(&doubling, "let s%[2]d = g(s%[1]d, s%[1]d); let t%[2]d = g(t%[1]d, t%[1]d)\n", i, i+1)
	}
	for i := range 64 {
		fmt.Fprintf(&sharing, "f(%s) = g(%s)\n", nest("g", i, "c"), nest("f", i, "c"))
	}
	wide := func(arg string) string { return "w(" + strings.Repeat(arg+", ", 99_999) + arg + ")" }

	for name, c := range map[string]struct {
		text     string
		numRules int
	}{
		"deep":     {"a = b; " + nest("f", 1_000_000, "b") + " = c; goal " + nest("f", 1_000_000, "a") + " = c; goal f(a) != c", 2},
		"doubling": {doubling.String() + "t200 = f(t199); goal s200 = t200; goal s200 != t199", 2},
		"sharing":  {sharing.String() + "precedence f > g > c; goal " + nest("f", 64, "c") + " = " + nest("g", 64, "c"), 64},
		"wide":     {"a = b; " + wide("b") + " = c; goal " + wide("a") + " = c; goal " + wide("c") + " != c", 2},
	} {
		t.Run(name, func(t *testing.T) {
			p := readProblem(t, term.NewBank(), c.text)
			for _, p.Order.Kind = range []order.Kind{order.KBO, order.LPO} {
				ord, err := order.New(p.Bank, p.Order)
				require.NoError(t, err)
				theory := NewTheory(ord, Both)
				require.NoError(t, theory.Add(t.Context(), p.Equations...))
				rules, err := theory.Rules(t.Context())
				require.NoError(t, err)
				require.Len(t, rules, c.numRules)
				for _, goal := range p.Goals {
					equal, err := theory.Equal(t.Context(), goal.Left, goal.Right)
					require.NoError(t, err)
					require.Equal(t, !goal.Negated, equal)
				}
				last := rules[len(rules)-1].Left
				require.Equal(t, last, p.Bank.MustParse(p.Bank.Format(last)))
			}
		})
	}
}
