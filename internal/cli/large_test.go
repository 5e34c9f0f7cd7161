package cli_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph/saturate"
)

func TestNodeLimitLeavesNoGroundGoalOpen(t *testing.T) {
	depth := saturate.DefaultNodes + 1
	text := "goal a != b; term " + strings.Repeat("f(", depth) + "a" + strings.Repeat(")", depth)
	for _, args := range [][]string{{"-"}, {"saturate", "-"}} {
		code, stdout, stderr := feed(t.Context(), text, args...)
		assert.Zero(t, code, stderr)
		assert.True(t, strings.Contains(stdout, "not equal: a = b\n"))
	}
}

func TestCompareIsLinearInADeepTerm(t *testing.T) {
	const depth = 20_000
	code, stdout, _ := feed(t.Context(), strings.Repeat("f(", depth)+"a"+strings.Repeat(")", depth)+" = b", "compare", "-")
	require.Zero(t, code)
	assert.Less(t, len(stdout), 200*depth)
	assert.True(t, strings.Contains(stdout, "  f(#20001) -> b\n"))
}
