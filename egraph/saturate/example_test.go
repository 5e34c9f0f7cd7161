package saturate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/extract"
	"github.com/groundwork-eq/groundwork/egraph/fold"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/term"
)

// Rewriting a * 2 to a shift would hide the cancellation. An e-graph keeps both.
func Example() {
	ctx, bank := context.Background(), term.NewBank()
	rules := []saturate.Rule{
		saturate.Rewrite(bank, "shift", "?x * 2", "?x << 1"),
		saturate.Rewrite(bank, "regroup", "(?x * ?y) / ?z", "?x * (?y / ?z)"),
		saturate.Rewrite(bank, "unit", "?x * 1", "?x"),
	}
	g := egraph.New(bank, egraph.Options{})
	fold.Attach(g)
	root := g.AddTerm(bank.MustParse("(a * 2) / 2"))
	report, err := saturate.Run(ctx, g, rules, saturate.Options{})
	if err != nil {
		log.Fatal(err)
	}

	extractor, err := extract.New(ctx, g, extract.Options{})
	if err != nil {
		log.Fatal(err)
	}
	best, err := extractor.Best(root)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Stop, bank.Format(best.Term))
	// Output: saturated a
}

func ExampleOptimizer() {
	bank := term.NewBank()
	rules := []saturate.Rule{
		saturate.Rewrite(bank, "commute", "?a * ?b", "?b * ?a"),
		saturate.Rewrite(bank, "factor", "?a * ?b + ?a * ?c", "?a * (?b + ?c)"),
	}
	optimizer, err := saturate.NewOptimizer(bank, rules, saturate.OptimizerOptions{
		Setup: func(g *egraph.Graph) { fold.Attach(g) },
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, text := range []string{"2 * x + x * 3", "sin(x * 2 + 3 * x)"} {
		result, err := optimizer.Optimize(context.Background(), bank.MustParse(text))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(bank.Format(result.Term), "- iterations:", len(result.Report.Iterations))
	}
	// Output:
	// x * 5 - iterations: 4
	// sin(x * 5) - iterations: 1
}
