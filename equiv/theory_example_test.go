package equiv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

func ExampleTheory() {
	ctx, bank := context.Background(), term.NewBank()
	theory := equiv.NewTheory(order.Default(bank), equiv.Both)
	err := theory.Add(ctx,
		term.Equation{Left: bank.MustParse("f(a)"), Right: bank.MustParse("b")},
		term.Equation{Left: bank.MustParse("f(b)"), Right: bank.MustParse("a")})
	if err != nil {
		log.Fatal(err)
	}
	equal, err := theory.Equal(ctx, bank.MustParse("f(f(a))"), bank.MustParse("a"))
	if err != nil {
		log.Fatal(err) // a timeout, or an *equiv.Disagreement
	}
	fmt.Println(equal)
	// Output: true
}
