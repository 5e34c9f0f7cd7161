package format_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/groundwork-eq/groundwork/format"
)

func Example() {
	text := strings.NewReader("twice: f(f(a)) = a\ngoal f(a) = a")
	p, err := format.Read(context.Background(), "loop.eq", text, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, target := range []format.Format{format.SMTLIB, format.TPTP, format.ARI} {
		if err := format.Write(os.Stdout, p, target); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// (set-logic QF_UF)
	// (declare-sort U 0)
	// (declare-fun a () U)
	// (declare-fun f (U) U)
	// (assert (! (= (f (f a)) a) :named twice))
	// (assert (not (= (f a) a)))
	// (check-sat)
	// cnf(twice, axiom, f(f(a)) = a).
	// fof(goal, conjecture, (f(a) = a)).
	// (format TRS)
	// (fun a 0)
	// (fun f 1)
	// (rule (f (f a)) a)
	// ; goal: (f a) = a
}

func ExampleReadFile() {
	p, err := format.ReadFile(context.Background(), "../testdata/formats/cycle.smt2", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, e := range p.Equations {
		fmt.Printf("%s: %s = %s\n", p.Origin(i), p.Bank.Format(e.Left), p.Bank.Format(e.Right))
	}
	// Output:
	// three: f(f(f(a))) = a
	// five: f(f(f(f(f(a))))) = a
}
