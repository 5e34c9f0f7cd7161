package ematch_test

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/ematch"
	"github.com/groundwork-eq/groundwork/term"
)

// Matching is modulo the equations: f(a, g(b)) matches f(?x, g(?x)) once a = b.
func Example() {
	ctx, bank := context.Background(), term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	g.AddTerm(bank.MustParse("f(a, g(b))"))
	a := g.AddTerm(bank.Make("a"))
	g.Union(a, g.AddTerm(bank.Make("b")))
	if err := g.Rebuild(ctx); err != nil {
		log.Fatal(err)
	}

	query, err := ematch.Compile(bank, bank.MustParse("f(?x, g(?x))"))
	if err != nil {
		log.Fatal(err)
	}
	matches, err := ematch.New(g, ematch.Options{}).All(ctx, query)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(matches), matches[0][query.Place(bank.Var("x"))] == g.Find(a))
	// Output: 1 true
}
