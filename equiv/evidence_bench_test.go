package equiv

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

var evidenceFamilies = []string{"cycle", "ladder", "fan", "table", "sparse"}

// evidenceFamily returns about n equations of a ground family, and its goal.
func evidenceFamily(name string, n int) *problem.Problem {
	bank := term.NewBank()
	p := problem.New(bank)
	c := func(prefix string, i int) term.Term { return bank.Make(fmt.Sprint(prefix, i)) }
	given := func(s, t term.Term) { p.Equations = append(p.Equations, term.Equation{Left: s, Right: t}) }
	switch name {
	case "cycle":
		for i := range n {
			given(bank.Make("f", c("x", i)), c("x", i+1))
		}
		given(c("x", n), c("x", 0))
		given(c("x", n-1), c("x", 0))
		given(c("x", 1), c("x", 0))
	case "ladder":
		for i := range n / 2 {
			given(bank.Make("g", c("a", i), c("a", i)), c("a", i+1))
			given(bank.Make("g", c("b", i), c("b", i)), c("b", i+1))
		}
		given(c("a", 0), c("b", 0))
		given(c("a", n/2), c("b", n/2))
	case "fan":
		k := n / 3
		for i := range k {
			given(bank.Make("g", c("p", i), c("y", k)), c("q", i))
			given(bank.Make("f", c("y", i+1)), c("y", i))
			given(bank.Make("h", c("y", i)), c("p", i))
		}
		given(c("y", k), c("y", k-1))
		given(c("q", 0), c("q", k-1))
	case "table":
		k := int(math.Sqrt(float64(n))) &^ 1
		for i := range k * k {
			given(bank.Make("+", c("z", i/k), c("z", i%k)), c("z", (i/k+i%k)%k))
		}
		given(c("z", 2), c("z", 0))
		given(c("z", 1), c("z", 0))
	case "sparse":
		random := rand.New(rand.NewPCG(1, 2))
		var draw func(depth int) term.Term
		draw = func(depth int) term.Term {
			switch choice := random.IntN(4); {
			case depth == 0 || choice == 0:
				return c("c", random.IntN(n))
			case choice == 1:
				return bank.Make("f", draw(depth-1))
			default:
				return bank.Make([]string{"g", "h"}[choice-2], draw(depth-1), draw(depth-1))
			}
		}
		for range n + 1 {
			given(draw(3), draw(3))
		}
	}
	last := len(p.Equations) - 1 // it is the goal
	p.Goals, p.Equations = []problem.Goal{{Equation: p.Equations[last]}}, p.Equations[:last]
	return p
}

// BenchmarkRecording compares deciding with recording off and on. It leaves out
// reading, which costs both the same.
func BenchmarkRecording(b *testing.B) {
	for _, family := range evidenceFamilies {
		for _, engine := range []Engine{Completion, EGraph} {
			for _, mode := range []string{"off", "on"} {
				b.Run(fmt.Sprintf("%s/%v/%s", family, engine, mode), func(b *testing.B) {
					for b.Loop() {
						b.StopTimer()
						p := evidenceFamily(family, 100_000)
						b.StartTimer()
						if mode == "on" {
							gatherEvidence(b, p, engine)
							continue
						}
						theory := NewTheory(order.Default(p.Bank), engine)
						require.NoError(b, theory.Add(b.Context(), p.Equations...))
						_, err := theory.Equal(b.Context(), p.Goals[0].Left, p.Goals[0].Right)
						require.NoError(b, err)
					}
				})
			}
		}
	}
}

// BenchmarkVerify parses and checks certificates of two sizes, ten times apart.
func BenchmarkVerify(b *testing.B) {
	for _, family := range evidenceFamilies {
		for kind, name := range []string{"goals", "system"} {
			for _, n := range []int{10_000, 100_000} {
				b.Run(fmt.Sprintf("%s/%s/%d", family, name, n), func(b *testing.B) {
					goals, system := certificates(b, gatherEvidence(b, evidenceFamily(family, n), Completion))
					text := [][]byte{goals, system}[kind]
					b.SetBytes(int64(len(text)))
					for b.Loop() {
						b.StopTimer()
						p := evidenceFamily(family, n)
						b.StartTimer()
						_, err := verifyStored(p, text)
						require.NoError(b, err)
					}
				})
			}
		}
	}
}
