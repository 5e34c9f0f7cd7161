package order

import (
	"cmp"
	"context"

	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// SortRules sorts rules by their left sides, least first. If ctx ends first, it
// leaves them in some order and returns the context's error.
func SortRules(ctx context.Context, o Order, rules []term.Equation) error {
	type keyed struct {
		key  uint64
		rule term.Equation
	}
	// Most comparisons are settled by the key, without a visit to the bank.
	items := make([]keyed, len(rules))
	for i, rule := range rules {
		items[i].rule = rule
		if k, ok := o.(*kbo); ok {
			items[i].key = uint64(k.weights.of(rule.Left))
		}
	}
	err := flat.Sort(ctx, items, func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return o.Compare(a.rule.Left, b.rule.Left)
	})
	for i, item := range items {
		rules[i] = item.rule
	}
	return err
}
