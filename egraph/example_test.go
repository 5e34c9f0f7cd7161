package egraph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

func Example() {
	bank := term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	fa, fb := g.AddTerm(bank.MustParse("f(a)")), g.AddTerm(bank.MustParse("f(b)"))

	g.Union(g.AddTerm(bank.Make("a")), g.AddTerm(bank.Make("b")))
	if err := g.Rebuild(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println("f(a) = f(b):", g.Equal(fa, fb))
	fmt.Println(g.NumNodes(), "nodes in", g.NumClasses(), "classes")
	// Output:
	// f(a) = f(b): true
	// 3 nodes in 2 classes
}

func ExampleAnalysis() {
	bank := term.NewBank()
	two, times := bank.Intern("2", 0), bank.Intern("*", 2)
	isEven := &egraph.Analysis[bool]{
		Make: func(even *egraph.Facts[bool], n egraph.Node) bool {
			f, children := even.Graph().Symbol(n), even.Graph().Children(n)
			return f == two || f == times && (even.Of(children[0]) || even.Of(children[1]))
		},
		Join:  func(a, b bool) (bool, error) { return a || b, nil },
		Equal: func(a, b bool) bool { return a == b },
	}

	g := egraph.New(bank, egraph.Options{})
	even := isEven.Attach(g)
	product := g.AddTerm(bank.MustParse("m * n"))
	fmt.Println(even.Of(product))
	g.Equate(bank.MustParse("n"), bank.MustParse("2 * k"), egraph.Reason{})
	if err := g.Rebuild(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(even.Of(product))
	// Output:
	// false
	// true
}
