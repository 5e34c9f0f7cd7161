package workload_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/bench/workload"
	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/extract"
	"github.com/groundwork-eq/groundwork/egraph/fold"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
)

func saturationOptions(s workload.Saturation) saturate.Options {
	options := saturate.Options{Iterations: s.Iterations, Nodes: s.Nodes, Timeout: saturate.NoLimit}
	if s.Scheduler == "simple" {
		options.Scheduler = saturate.Simple{}
	}
	return options
}

func saturateBatch(t testing.TB, s workload.Saturation, threads int) *saturate.Report {
	p, options := s.Problem(), saturationOptions(s)
	g := egraph.New(p.Bank, egraph.Options{})
	require.NoError(t, saturate.Seed(t.Context(), g, p))
	options.Threads = threads
	report, err := saturate.Run(t.Context(), g, saturate.FromProblem(p.Rules), options)
	require.NoError(t, err)
	return report
}

func TestMathHasThePublishedNodeCounts(t *testing.T) {
	var counts []int
	for _, iteration := range saturateBatch(t, workload.Math(11), 0).Iterations {
		counts = append(counts, iteration.Nodes)
	}
	require.Equal(t, []int{69, 118, 208, 389, 784, 1576, 3160, 8113, 28303, 136446, 1047896}, counts)
}

// The size is what the driver in bench/egg prints, so this holds the backoff
// scheduler and folding to egg's.
func TestAlgebraEndsAsInEgg(t *testing.T) {
	require.Equal(t, saturate.Size{Nodes: 32534, Classes: 10435}, saturateBatch(t, workload.Algebra(30), 0).Size)
	require.Contains(t, workload.Algebra(30).Egg(), "\t(/ ?a ?c)\t(* ?a (/ 1 ?c))\tnonzero\t?c\n")
}

func BenchmarkMath(b *testing.B) {
	for b.Loop() {
		saturateBatch(b, workload.Math(11), 0)
	}
}

func BenchmarkStream(b *testing.B) {
	s := workload.Stream(1000, 11, saturate.DefaultBudget)
	for _, mode := range []string{"fresh", "incremental"} {
		b.Run(mode, func(b *testing.B) {
			for b.Loop() {
				p, total := s.Problem(), 0.0
				optimizer, err := saturate.NewOptimizer(p.Bank, saturate.FromProblem(p.Rules), saturate.OptimizerOptions{
					Options: saturationOptions(s), Fresh: mode == "fresh",
					Cost: extract.ByName(p.Bank, p.Costs), Setup: func(g *egraph.Graph) { fold.Attach(g) },
				})
				require.NoError(b, err)
				for _, t := range p.Terms {
					result, err := optimizer.Optimize(b.Context(), t)
					require.NoError(b, err)
					total += result.Cost
				}
				b.ReportMetric(total, "cost")
			}
		})
	}
}
