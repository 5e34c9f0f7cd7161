package term_test

import (
	"fmt"

	"github.com/groundwork-eq/groundwork/term"
)

func Example() {
	bank := term.NewBank()
	a := bank.Make("a")
	built := bank.Make("+", bank.Make("f", a), a)
	parsed := bank.MustParse("f(a) + a")

	fmt.Println(built == parsed)
	fmt.Println(bank.Format(built), "has", bank.Len(), "distinct subterms")
	// Output:
	// true
	// f(a) + a has 3 distinct subterms
}
