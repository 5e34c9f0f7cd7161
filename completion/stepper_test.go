package completion_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/groundwork-eq/groundwork/completion"
	"github.com/groundwork-eq/groundwork/internal/naive"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

func ExampleStepper() {
	bank := term.NewBank()
	s := completion.NewStepper(order.Default(bank),
		term.Equation{Left: bank.MustParse("a"), Right: bank.MustParse("f(a)")},
		term.Equation{Left: bank.MustParse("f(f(a))"), Right: bank.MustParse("b")})

	_, err := s.Apply(completion.Move{Inference: completion.Orient, On: completion.ID{Number: 1}, Direction: completion.LeftToRight})
	fmt.Println(err)

	for move, ok := s.Hint(); ok; move, ok = s.Hint() {
		step, _ := s.Apply(move)
		fmt.Println(step.Inference, step.From.ID, "gives", step.To.ID, bank.Format(step.To.Left), bank.Format(step.To.Right))
	}
	// Output:
	// cannot orient E1: its right side is the greater
	// orient E1 gives R1 f(a) a
	// simplify E2 gives E3 a b
	// orient E3 gives R2 b a
}

// Whatever a student tries, what is allowed is a sound inference, what is refused
// changes nothing, and the hints then lead to the one reduced system.
func TestAnyMovesEndInTheReducedSystem(t *testing.T) {
	naive.Check(t, 500, func(t *rapid.T) {
		p, ord := naive.Problem(t)
		r := replay{t, naive.Order{Bank: p.Bank, Config: p.Order}, map[completion.ID]term.Equation{}, map[int]term.Equation{}}
		s := completion.NewStepper(ord)
		for _, e := range p.Equations {
			r.step(s.Add(e))
		}
		board := func() []completion.Item { return append(s.Equations(), s.Rules()...) }
		for i := 0; i < 60 && len(board()) > 0; i++ {
			before := board()
			move := completion.Move{
				Inference: completion.Inference(rapid.Uint32().Draw(t, "inference") % 6),
				On:        rapid.SampledFrom(before).Draw(t, "on").ID,
				Direction: completion.Direction(rapid.IntRange(0, 2).Draw(t, "direction")),
			}
			if rapid.Bool().Draw(t, "names a rule") {
				move.Using = []completion.ID{rapid.SampledFrom(before).Draw(t, "using").ID}
			}
			step, err := s.Apply(move)
			if err != nil {
				require.IsType(t, &completion.MoveError{}, err)
				require.Equal(t, before, board())
				continue
			}
			r.step(step)
			if move.Inference == completion.Orient && move.Direction != completion.ByOrder {
				require.Equal(t, move.Direction == completion.LeftToRight, step.To.Left == step.From.Left)
			}
		}
		for move, ok := s.Hint(); ok; move, ok = s.Hint() {
			step, err := s.Apply(move)
			require.NoError(t, err)
			r.step(step)
		}
		rules := []term.Equation{}
		for _, item := range board() {
			require.True(t, item.ID.IsRule)
			rules = append(rules, item.Equation)
		}
		slices.SortFunc(rules, func(a, b term.Equation) int { return r.order.Compare(a.Left, b.Left) })
		require.Equal(t, naive.Rules(r.order, p.Equations), rules)
	})
}
