package saturate_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/term"
)

func unlimited() saturate.Options {
	return saturate.Options{Scheduler: saturate.Simple{}, Iterations: saturate.NoLimit, Nodes: saturate.NoLimit, Timeout: saturate.NoLimit}
}

// sum returns a graph with a sum of n leaves, and the rules that rearrange it.
func sum(n int) (*egraph.Graph, []saturate.Rule) {
	bank := term.NewBank()
	total := bank.Make("x0")
	for i := 1; i < n; i++ {
		total = bank.Make("+", bank.Make(fmt.Sprint("x", i)), total)
	}
	g := egraph.New(bank, egraph.Options{})
	g.AddTerm(total)
	return g, []saturate.Rule{
		saturate.Rewrite(bank, "commute", "?a + ?b", "?b + ?a"),
		saturate.Rewrite(bank, "associate", "?a + (?b + ?c)", "(?a + ?b) + ?c"),
	}
}

func TestAssociativityAndCommutativityCounts(t *testing.T) {
	for n := 1; n <= 9; n++ {
		g, rules := sum(n)
		report, err := saturate.Run(t.Context(), g, rules, unlimited())
		require.NoError(t, err)
		require.Equal(t, saturate.Saturated, report.Stop)
		require.Equal(t, saturate.Size{Nodes: int(math.Pow(3, float64(n))) - 2<<n + 1 + n, Classes: 1<<n - 1}, report.Size)
		require.NoError(t, g.Check())
	}
}

func BenchmarkThreads(b *testing.B) {
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint(threads), func(b *testing.B) {
			options := unlimited()
			options.Threads = threads
			for b.Loop() {
				g, rules := sum(11)
				report, err := saturate.Run(b.Context(), g, rules, options)
				require.NoError(b, err)
				require.Equal(b, 1<<11-1, report.Classes)
			}
		})
	}
}

func TestThreadsChangeNotEvenTheHandles(t *testing.T) {
	var graphs [2]*egraph.Graph
	for i, threads := range []int{1, 4} {
		g, rules := sum(10)
		options := unlimited()
		options.Threads, options.Nodes = threads, 70_000
		report, err := saturate.Run(t.Context(), g, rules, options)
		require.NoError(t, err)
		require.Equal(t, saturate.NodeLimit, report.Stop)
		graphs[i] = g
	}
	require.Equal(t, graphs[0].Len(), graphs[1].Len())
	for n := range egraph.Node(graphs[0].Len()) {
		if graphs[0].ClassOf(n) != graphs[1].ClassOf(n) || !slices.Equal(graphs[0].Children(n), graphs[1].Children(n)) {
			t.Fatalf("node %d differs", n)
		}
	}
}
