package completion_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/groundwork-eq/groundwork/completion"
	"github.com/groundwork-eq/groundwork/internal/naive"
	"github.com/groundwork-eq/groundwork/term"
)

// A replay holds the equations and rules of a trace, and checks each step against
// the definition of its inference.
type replay struct {
	t       *rapid.T
	order   naive.Order
	present map[completion.ID]term.Equation
	given   map[int]term.Equation
}

func (r *replay) step(step completion.Step) {
	t, from, to := r.t, step.From, step.To
	if step.Inference != completion.Given {
		require.Contains(t, r.present, from.ID)
		require.Equal(t, r.present[from.ID], from.Equation)
		require.Equal(t, step.Inference >= completion.LSimplify, from.ID.IsRule)
		delete(r.present, from.ID)
	}
	var using []term.Equation
	for _, rule := range step.Using {
		require.True(t, rule.ID.IsRule)
		require.Equal(t, r.present[rule.ID], rule.Equation)
		using = append(using, rule.Equation)
	}
	left, right := naive.NormalForm(r.order.Bank, using, from.Left), naive.NormalForm(r.order.Bank, using, from.Right)
	want := term.Equation{Left: left, Right: right}
	switch step.Inference {
	case completion.Given:
		require.NotContains(t, r.given, step.Index)
		r.given[step.Index], want = to.Equation, to.Equation
	case completion.Delete:
		require.Equal(t, from.Left, from.Right)
		return
	case completion.Orient:
		if !r.order.Greater(left, right) {
			want = term.Equation{Left: right, Right: left}
		}
	case completion.Simplify:
		require.NotEqual(t, from.Equation, want)
	case completion.LSimplify:
		want.Right = from.Right
	case completion.RSimplify:
		want.Left = from.Left
	}
	require.Equal(t, want, to.Equation)
	require.Equal(t, step.Inference == completion.Orient || step.Inference == completion.RSimplify, to.ID.IsRule)
	require.NotContains(t, r.present, to.ID)
	r.present[to.ID] = to.Equation
}

func TestTracesReplay(t *testing.T) {
	naive.Check(t, 2000, func(t *rapid.T) {
		p, ord := naive.Problem(t)
		r := replay{t, naive.Order{Bank: p.Bank, Config: p.Order}, map[completion.ID]term.Equation{}, map[int]term.Equation{}}
		s := completion.New(ord, completion.Options{Observer: r.step, Strategy: drawStrategy(t)})
		addInBatches(t, s, p.Equations)

		for i, e := range p.Equations {
			require.Equal(t, e, r.given[i])
		}
		rules := []term.Equation{}
		for id, rule := range r.present {
			require.True(t, id.IsRule, "%v is left over", id)
			rules = append(rules, rule)
		}
		slices.SortFunc(rules, func(a, b term.Equation) int { return r.order.Compare(a.Left, b.Left) })
		require.Equal(t, naive.Rules(r.order, p.Equations), rules)
		require.Equal(t, rules, rulesOf(t, s))
	})
}
