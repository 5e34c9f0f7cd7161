package extract_test

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/extract"
	"github.com/groundwork-eq/groundwork/term"
)

func Example() {
	ctx, bank := context.Background(), term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	double := g.AddTerm(bank.MustParse("a * 2"))
	g.Union(double, g.AddTerm(bank.MustParse("a << 1")))
	g.Union(double, g.AddTerm(bank.MustParse("a + a")))
	if err := g.Rebuild(ctx); err != nil {
		log.Fatal(err)
	}

	prices := map[string]float64{"*": 4, "+": 2}
	extractor, err := extract.New(ctx, g, extract.Options{Cost: extract.ByName(bank, prices)})
	if err != nil {
		log.Fatal(err)
	}
	top, err := extractor.Top(ctx, double, 2)
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range top {
		fmt.Println(bank.Format(result.Term), "costs", result.Cost)
	}
	// Output:
	// a << 1 costs 3
	// a + a costs 4
}

// A term that is larger as a tree can be cheaper when its parts are shared.
func ExampleExtractor_Shared() {
	ctx, bank := context.Background(), term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	root := g.AddTerm(bank.MustParse("p(a, b, c)"))
	g.Union(root, g.AddTerm(bank.MustParse("q(f(a), f(a))")))
	if err := g.Rebuild(ctx); err != nil {
		log.Fatal(err)
	}
	extractor, err := extract.New(ctx, g, extract.Options{})
	if err != nil {
		log.Fatal(err)
	}
	dag, err := extractor.Shared(ctx, root)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(bank.Format(dag.Terms[0]), "costs", dag.Cost, "instead of", dag.TreeCost)
	// Output: q(f(a), f(a)) costs 3 instead of 4
}
