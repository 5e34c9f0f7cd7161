package order_test

import (
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

func Example() {
	bank := term.NewBank()
	small, large := bank.MustParse("f(a)"), bank.MustParse("g(a, g(a, a))")

	kbo := order.Default(bank)
	lpo, err := order.New(bank, order.Config{Kind: order.LPO, Precedence: []string{"f", "g"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("f(a) is greater under KBO:", kbo.Compare(small, large) > 0)
	fmt.Println("f(a) is greater under LPO:", lpo.Compare(small, large) > 0)
	// Output:
	// f(a) is greater under KBO: false
	// f(a) is greater under LPO: true
}
