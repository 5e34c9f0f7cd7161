package solve_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

func TestEquationsAreSiftedInTheirScope(t *testing.T) {
	w := newWorld(0)
	s, x, p := w.solver(equiv.Completion), w.family("x", 2), w.proposition("p", 0)
	contradiction := term.Equation{Left: p, Right: w.not(p)}
	s.AssertEqual(term.Equation{Left: p, Right: w.eq(x[0], x[1])}, term.Equation{Left: x[0], Right: x[1]})
	s.Push()
	s.AssertEqual(contradiction)
	s.Pop()
	require.Equal(t, solve.Sat, check(t, s))
	require.True(t, s.Model().Holds(p))
	s.AssertEqual(contradiction)
	s.Push()
	s.Pop()
	require.Equal(t, solve.Unsat, check(t, s))
}

// BenchmarkModelCheck shows what checking the model adds to the engine's time.
func BenchmarkModelCheck(b *testing.B) {
	const n = 1_000_000
	w := newWorld(0)
	x := w.family("x", n/2)
	equations := make([]term.Equation, n)
	for i := range equations {
		equations[i] = term.Equation{Left: w.Bank.Make("f", x[w.IntN(n/2)], x[w.IntN(n/2)]), Right: x[w.IntN(n/2)]}
	}
	b.Run("engine", func(b *testing.B) {
		for b.Loop() {
			require.NoError(b, equiv.NewTheory(order.Default(w.Bank), equiv.Completion).Add(b.Context(), equations...))
		}
	})
	b.Run("solver", func(b *testing.B) {
		for b.Loop() {
			s := w.solver(equiv.Completion)
			s.AssertEqual(equations...)
			result, err := s.Check(b.Context())
			require.NoError(b, err)
			require.Equal(b, solve.Sat, result)
		}
	})
}
