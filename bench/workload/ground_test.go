package workload_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/bench/workload"
	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/format"
)

// The size is past the one from which the engines read ahead.
func TestEnginesAgreeOnTheFamilies(t *testing.T) {
	for family, want := range map[string]equiv.Verdict{
		"cycle": equiv.Equal, "ladder": equiv.Equal, "fan": equiv.Equal, "table": equiv.NotEqual, "sparse": equiv.NotEqual,
	} {
		for _, arrangement := range workload.Arrangements {
			result, err := equiv.Check(t.Context(), workload.Ground(family, arrangement, 35_000), equiv.Options{Engine: equiv.Both})
			require.NoError(t, err)
			require.Equal(t, []equiv.Verdict{want}, result.Verdicts, "%s, %s", family, arrangement)
		}
	}
}

func TestEnginesAgreeOnTheHardShapes(t *testing.T) {
	for _, shape := range workload.HardShapes {
		p, err := format.Read(t.Context(), shape+".eq", strings.NewReader(workload.Hard(shape, 300)), format.Options{})
		require.NoError(t, err)
		result, err := equiv.Check(t.Context(), p, equiv.Options{Engine: equiv.Both})
		require.NoError(t, err)
		for i, goal := range p.Goals {
			require.Equal(t, goal.Negated, result.Verdicts[i] == equiv.NotEqual, shape)
		}
	}
}
