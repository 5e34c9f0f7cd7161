package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

func Example() {
	ctx, bank := context.Background(), term.NewBank()
	equal := func(s, t string) term.Term {
		return problem.Equal.Apply(bank, bank.MustParse(s), bank.MustParse(t))
	}
	solver := solve.New(bank, nil, solve.Options{})
	solver.Assert(problem.Or.Apply(bank, equal("x", "a"), equal("x", "b")))
	solver.Assert(problem.Not.Apply(bank, equal("f(x)", "f(a)")))

	result, err := solver.Check(ctx)
	fmt.Println(result, err, solver.Model().Holds(equal("g(x)", "g(b)")))

	result, err = solver.Check(ctx, equal("c", "d"), equal("a", "b"))
	core, _ := solver.Core(ctx)
	fmt.Println(result, err, core[0] == equal("a", "b"))
	// Output:
	// sat <nil> true
	// unsat <nil> true
}

func ExampleModel_Table() {
	bank, signature := term.NewBank(), &problem.Signature{}
	even := bank.Intern("even", 1)
	signature.Declare(even, nil, problem.Bool)

	solver := solve.New(bank, signature, solve.Options{})
	solver.Assert(bank.MustParse("even(zero)"))
	solver.Assert(problem.Xor.Apply(bank, bank.MustParse("even(zero)"), bank.MustParse("even(next(zero))")))
	if _, err := solver.Check(context.Background()); err != nil {
		log.Fatal(err)
	}
	for _, entry := range solver.Model().Table(even).Entries {
		fmt.Println(entry.Args, entry.Result == solve.True)
	}
	// Output:
	// [0] true
	// [1] false
}

func ExampleDecide() {
	ctx, bank := context.Background(), term.NewBank()
	x, a, b := bank.Make("x"), bank.Make("a"), bank.Make("b")
	p := problem.New(bank)
	p.Equations = []term.Equation{{Left: bank.Make("f", a), Right: bank.Make("f", b)}}
	p.Formulas = []problem.Formula{{Term: problem.Or.Apply(bank, problem.Equal.Apply(bank, x, a), problem.Equal.Apply(bank, x, b))}}
	p.Goals = []problem.Goal{
		{Equation: term.Equation{Left: bank.Make("f", x), Right: bank.Make("f", a)}},
		{Equation: term.Equation{Left: x, Right: a}},
	}

	decision, err := solve.Decide(ctx, p, solve.Options{Certify: true})
	if err != nil {
		log.Fatal(err)
	}
	report, err := proof.Verify(ctx, p, decision.Certificate, proof.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %v\n", decision.Result, report.Verdicts)
	// Output: sat [equal not equal]
}
