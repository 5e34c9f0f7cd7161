package saturate

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

func TestMatchesThatDoNotFitWaitForTheNextIteration(t *testing.T) {
	bank := term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	g.AddTerm(bank.MustParse("a + (b + (c + (d + e)))"))
	rules := []Rule{Rewrite(bank, "", "?a + ?b", "?b + ?a"), Rewrite(bank, "", "?a + (?b + ?c)", "(?a + ?b) + ?c")}
	runner, err := New(g, rules, Options{Scheduler: Simple{}, Iterations: NoLimit, Timeout: NoLimit})
	require.NoError(t, err)
	runner.backend.maxHeld = 80
	report, err := runner.Run(t.Context())
	require.NoError(t, err)
	require.Equal(t, Saturated, report.Stop)
	require.Equal(t, Size{Nodes: 185, Classes: 31}, report.Size)
	require.Positive(t, report.Rules()[1].Overflows)
	for _, iteration := range report.Iterations {
		require.LessOrEqual(t, 3*iteration.Rules[0].Applied+4*iteration.Rules[1].Applied, 80)
	}
}
