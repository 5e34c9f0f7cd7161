package explain_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/equiv/explain"
	"github.com/groundwork-eq/groundwork/format"
)

func Example() {
	ctx := context.Background()
	p, err := format.Read(ctx, "swap.eq", strings.NewReader("there: f(a) = b; back: f(b) = a; goal f(f(a)) = a"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	text, err := explain.Goals(ctx, p, equiv.Options{Engine: equiv.Both})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(text)
	// Output:
	// equal: f(f(a)) = a
	//     f(f(a))
	//   = f(b)  by there at position 1
	//   = a     by back at the root
	//   using
	//     there: f(a) = b
	//     back: f(b) = a
}
