package workload

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A Saturation is a problem with rules, and the settings to run it under.
type Saturation struct {
	Text       string // an .eq file
	Scheduler  string // "simple" or "backoff"
	Iterations int
	Nodes      int
}

// noNodeLimit is more nodes than any workload here reaches.
const noNodeLimit = 100_000_000

// AC is associativity and commutativity on a sum of n distinct leaves. It
// saturates with 2^n - 1 classes and 3^n - 2^(n+1) + 1 + n nodes.
func AC(n int) Saturation {
	sum := "x0"
	for i := 1; i < n; i++ {
		sum = fmt.Sprintf("x%d + (%s)", i, sum)
	}
	return Saturation{acRules + "term " + sum + "\n", "simple", 100, noNodeLimit}
}

// Math is the workload of egglog's math microbenchmark, which has 1,047,896
// nodes after 11 iterations.
func Math(iterations int) Saturation {
	return Saturation{mathRules + mathTerms, "simple", iterations, noNodeLimit}
}

// Algebra is ring laws and calculus with constant folding, on a dozen exercises
// at once, under the backoff scheduler.
func Algebra(iterations int) Saturation {
	return Saturation{algebraRules + algebraTerms, "backoff", iterations, noNodeLimit}
}

// Stream is count random functions of x, each of size symbols and without
// numbers, for comparing the fresh, incremental and batch modes. The budget is
// the nodes for one term.
func Stream(count, size, budget int) Saturation {
	var text strings.Builder
	text.WriteString(algebraRules + "cost d 100\ncost integral 100\n")
	random := rand.New(rand.NewPCG(uint64(size), 0))
	for range count {
		text.WriteString("term " + randomFunction(random, size) + "\n")
	}
	return Saturation{text.String(), "backoff", 30, budget}
}

func randomFunction(random *rand.Rand, size int) string {
	choice := random.IntN(10)
	switch {
	case size == 1:
		return "x"
	case size == 2 || choice < 2:
		return []string{"sin", "cos", "exp"}[random.IntN(3)] + "(" + randomFunction(random, size-1) + ")"
	case choice == 2:
		return "d(x, " + randomFunction(random, size-2) + ")"
	case choice == 3:
		return "integral(" + randomFunction(random, size-2) + ", x)"
	}
	left := 1 + random.IntN(size-2)
	return "(" + randomFunction(random, left) + " " + string("+-*"[choice%3]) + " " + randomFunction(random, size-1-left) + ")"
}

// Flags returns the settings as flags of the saturate command.
func (s Saturation) Flags() []string {
	return []string{"--scheduler", s.Scheduler, "--iterations", strconv.Itoa(s.Iterations), "--nodes", strconv.Itoa(s.Nodes), "--timeout", "1h"}
}

// Problem reads the text.
func (s Saturation) Problem() *problem.Problem {
	document, err := eq.Read(context.Background(), &source.File{Name: "workload", Text: s.Text}, term.NewBank())
	if err != nil {
		panic(err)
	}
	return document.Problem
}

// Egg returns the same rules, terms and settings as input for the driver in bench/egg.
func (s Saturation) Egg() string {
	p := s.Problem()
	var text strings.Builder
	fmt.Fprintf(&text, "scheduler\t%s\niterations\t%d\nnodes\t%d\n", s.Scheduler, s.Iterations, s.Nodes)
	if p.Fold {
		text.WriteString("fold\n")
	}
	for i, r := range p.Rules {
		fmt.Fprintf(&text, "rule\t%d\t%s\t%s", i, prefixForm(p.Bank, r.Left), prefixForm(p.Bank, r.Right))
		for _, c := range r.Conditions {
			test := map[problem.Test]string{problem.IsNumber: "number", problem.IsNonZero: "nonzero"}[c.Test]
			fmt.Fprintf(&text, "\t%s\t%s", test, prefixForm(p.Bank, c.Left))
		}
		text.WriteString("\n")
	}
	for _, t := range p.Terms {
		fmt.Fprintf(&text, "term\t%s\n", prefixForm(p.Bank, t))
	}
	return text.String()
}

func prefixForm(bank *term.Bank, t term.Term) string {
	text := bank.Name(bank.Head(t))
	if bank.IsVar(t) {
		return "?" + text
	}
	if len(bank.Args(t)) == 0 {
		return text
	}
	for _, arg := range bank.Args(t) {
		text += " " + prefixForm(bank, arg)
	}
	return "(" + text + ")"
}
