package completion_test

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/completion"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

func Example() {
	ctx, bank := context.Background(), term.NewBank()
	a := bank.MustParse("a")
	system, err := completion.Complete(ctx, order.Default(bank),
		term.Equation{Left: bank.MustParse("f(f(f(a)))"), Right: a},
		term.Equation{Left: bank.MustParse("f(f(f(f(f(a)))))"), Right: a})
	if err != nil {
		log.Fatal(err)
	}
	rules, err := system.Rules(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, rule := range rules {
		fmt.Println(bank.Format(rule.Left), "->", bank.Format(rule.Right))
	}
	fmt.Println(bank.Format(system.NormalForm(bank.MustParse("g(f(f(a)), b)"))))
	// Output:
	// f(a) -> a
	// g(a, b)
}

func ExampleOptions_observer() {
	bank := term.NewBank()
	system := completion.New(order.Default(bank), completion.Options{
		Strategy: completion.AsWritten,
		Observer: func(step completion.Step) {
			fmt.Println(step.Inference, step.To.ID, bank.Format(step.To.Left), bank.Format(step.To.Right))
		},
	})
	err := system.Add(context.Background(),
		term.Equation{Left: bank.MustParse("c"), Right: bank.MustParse("f(b)")},
		term.Equation{Left: bank.MustParse("a"), Right: bank.MustParse("b")})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// given E1 c f(b)
	// orient R1 f(b) c
	// given E2 a b
	// orient R2 b a
	// l-simplify E3 f(a) c
	// orient R3 f(a) c
}
