package equiv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

func ExampleNewEvidence() {
	ctx, bank := context.Background(), term.NewBank()
	equation := func(left, right string) term.Equation {
		return term.Equation{Left: bank.MustParse(left), Right: bank.MustParse(right)}
	}
	p := problem.New(bank)
	p.Equations = []term.Equation{equation("f(a)", "b"), equation("f(b)", "a")}
	p.Goals = []problem.Goal{{Equation: equation("f(f(a))", "a")}, {Equation: equation("a", "b")}}

	evidence, err := equiv.NewEvidence(ctx, p, equiv.Options{})
	if err != nil {
		log.Fatal(err)
	}
	short, err := evidence.Proof(ctx, 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, lemma := range short.Lemmas(0) {
		fmt.Println(bank.Format(lemma.Left))
		for _, rewrite := range lemma.Rewrites {
			fmt.Println("=", bank.Format(rewrite.To))
		}
	}
	certificate, err := evidence.Certificate(ctx)
	if err != nil {
		log.Fatal(err)
	}
	report, err := proof.Verify(ctx, p, certificate, proof.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v\n", report.Verdicts)
	// Output:
	// f(f(a))
	// = f(b)
	// = a
	// [equal not equal]
}
