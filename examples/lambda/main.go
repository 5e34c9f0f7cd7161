// Lambda is a partial evaluator for the lambda calculus, after the one in the
// egg paper. It shows two analyses on one graph, conditions in Go, and a right
// side that is computed. It runs a suite of programs and prints a line for each.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/egraph/ematch"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/term"
)

// An exercise asks whether a program evaluates to an instance of a pattern.
type exercise struct {
	name, program, goal string
	follows             bool
}

var suite = []exercise{
	{"under", "lam(x, 4 + app(lam(y, var(y)), 4))", "lam(x, 8)", true},
	{"if-same", "if(eq(var(a), var(b)), var(a) + var(a), var(a) + var(b))", "var(a) + var(b)", true},
	{"if-known", "if(eq(1, 1), 7, 9)", "7", true},
	{"let", "let(x, 0, let(y, 1, var(x) + var(y)))", "1", true},
	{"shadow", "let(x, 1, lam(x, var(x)))", "lam(x, 1)", false},
	{"capture", "let(y, var(x) + var(x), lam(x, var(y)))", "lam(x, var(x) + var(x))", false},
	{"closure", "let(five, 5, let(more, lam(x, var(x) + var(five)), let(five, 6, app(var(more), 1))))", "7", false},
	{"step", "let(step, lam(x, if(eq(var(x), 0), 0, 1)), app(var(step), 0) + app(var(step), 10))", "1", true},
	{"compose", composed(2), "lam(?x, var(?x) + 2)", true},
	{"compose-many", composed(7), "lam(?x, var(?x) + 7)", true},
	{"repeat", withCompose(`let(repeat, fix(repeat, lam(fun, lam(n, if(eq(var(n), 0), lam(i, var(i)),
		app(app(var(compose), var(fun)), app(app(var(repeat), var(fun)), var(n) + -1)))))), ` +
		withNext("app(app(var(repeat), var(next)), 2)") + ")"), "lam(?x, var(?x) + 2)", true},
	{"fibonacci", `let(fib, fix(fib, lam(n, if(eq(var(n), 0), 0, if(eq(var(n), 1), 1,
		app(var(fib), var(n) + -1) + app(var(fib), var(n) + -2))))), app(var(fib), 4))`, "3", true},
}

func withCompose(body string) string {
	return "let(compose, lam(f, lam(g, lam(x, app(var(f), app(var(g), var(x)))))), " + body + ")"
}

func withNext(body string) string { return "let(next, lam(y, var(y) + 1), " + body + ")" }

// composed is the successor function composed with itself, so many times in all.
func composed(times int) string {
	body := "var(next)"
	for range times - 1 {
		body = "app(app(var(compose), var(next)), " + body + ")"
	}
	return withCompose(withNext(body))
}

// run saturates until the goal matches the program's class, or nothing more is found.
func (e exercise) run(ctx context.Context) (*saturate.Report, error) {
	l := newLanguage()
	g, program := egraph.New(l.Bank, egraph.Options{}), l.MustParse(e.program)
	g.AddTerm(program)
	goal, err := ematch.CompileEqual(l.Bank, nil, []term.Equation{{Left: l.MustParse(e.goal), Right: program}})
	if err != nil {
		return nil, err
	}
	var runner *saturate.Runner
	isReached := func() bool {
		count, err := runner.Matcher().Count(ctx, goal)
		return err == nil && count > 0
	}
	runner, err = saturate.New(g, l.rules(g), saturate.Options{Iterations: 60, Nodes: 500_000, Timeout: saturate.NoLimit, Until: isReached})
	if err != nil {
		return nil, err
	}
	return runner.Run(ctx)
}

func main() {
	for _, e := range suite {
		report, err := e.run(context.Background())
		if err != nil {
			log.Fatalf("%s: %v", e.name, err)
		}
		fmt.Printf(`{"case": %q, "stop": %q, "nodes": %d, "classes": %d}`+"\n", e.name, report.Stop, report.Nodes, report.Classes)
		if (report.Stop == saturate.GoalsProved) != e.follows {
			log.Fatalf("%s: the goal is not as expected", e.name)
		}
	}
}
