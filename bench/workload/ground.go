// Package workload generates the problems that the benchmarks run.
package workload

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// Families names the ground families.
var Families = []string{"cycle", "ladder", "fan", "table", "sparse"}

// Arrangements names the orders in which a family's equations can be given.
var Arrangements = []string{"given", "shuffled", "reversed"}

// Ground returns about n equations of a family, and its goal as an asserted
// disequation. The same arguments give the same problem.
func Ground(family, arrangement string, n int) *problem.Problem {
	b := builder{problem.New(term.NewBank()), rand.New(rand.NewPCG(1, 2))}
	goal := map[string]func(int) term.Equation{
		"cycle": b.cycle, "ladder": b.ladder, "fan": b.fan, "table": b.table, "sparse": b.sparse,
	}[family](n)
	b.Goals = []problem.Goal{{Equation: goal, Negated: true, Asserted: true}}
	switch e := b.Equations; arrangement {
	case "shuffled":
		b.random.Shuffle(len(e), func(i, j int) { e[i], e[j] = e[j], e[i] })
	case "reversed":
		slices.Reverse(e)
	}
	return b.Problem
}

type builder struct {
	*problem.Problem
	random *rand.Rand
}

// constants returns the function from i to the constant named prefix and i.
func (b builder) constants(prefix string) func(int) term.Term {
	return func(i int) term.Term { return b.Bank.Make(prefix + strconv.Itoa(i)) }
}

func (b builder) equate(left, right term.Term) {
	b.Equations = append(b.Equations, term.Equation{Left: left, Right: right})
}

// cycle closes a chain with two loops of coprime length, which collapse it.
func (b builder) cycle(n int) term.Equation {
	x := b.constants("x")
	for i := range n {
		b.equate(b.Bank.Make("f", x(i)), x(i+1))
	}
	b.equate(x(n), x(0))
	b.equate(x(n-1), x(0))
	return term.Equation{Left: x(1), Right: x(0)}
}

// ladder is two towers that merge one rung at a time.
func (b builder) ladder(n int) term.Equation {
	left, right := b.constants("a"), b.constants("b")
	for _, x := range []func(int) term.Term{left, right} {
		for i := range n / 2 {
			b.equate(b.Bank.Make("g", x(i), x(i)), x(i+1))
		}
	}
	b.equate(left(0), right(0))
	return term.Equation{Left: left(n / 2), Right: right(n / 2)}
}

// fan has one class with many parents, whose least member keeps changing.
func (b builder) fan(n int) term.Equation {
	k, p, q, y := n/3, b.constants("p"), b.constants("q"), b.constants("y")
	for i := range k {
		b.equate(b.Bank.Make("g", p(i), y(k)), q(i))
		b.equate(b.Bank.Make("f", y(i+1)), y(i))
		b.equate(b.Bank.Make("h", y(i)), p(i))
	}
	b.equate(y(k), y(k-1))
	return term.Equation{Left: q(0), Right: q(k - 1)}
}

// table is addition modulo an even number, which collapses to modulo 2.
func (b builder) table(n int) term.Equation {
	k, z := max(4, int(math.Round(math.Sqrt(float64(n))/2))*2), b.constants("z")
	for i := range k {
		for j := range k {
			b.equate(b.Bank.Make("add", z(i), z(j)), z((i+j)%k))
		}
	}
	b.equate(z(2), z(0))
	return term.Equation{Left: z(1), Right: z(0)}
}

// sparse equates random terms of depth up to 3 over n constants.
func (b builder) sparse(n int) term.Equation {
	c := b.constants("c")
	var draw func(depth int) term.Term
	draw = func(depth int) term.Term {
		switch choice := b.random.IntN(4); {
		case depth == 0 || choice == 0:
			return c(b.random.IntN(n))
		case choice == 1:
			return b.Bank.Make("f", draw(depth-1))
		default:
			return b.Bank.Make([]string{"g", "h"}[choice-2], draw(depth-1), draw(depth-1))
		}
	}
	for range n {
		b.equate(draw(3), draw(3))
	}
	return term.Equation{Left: draw(3), Right: draw(3)}
}
