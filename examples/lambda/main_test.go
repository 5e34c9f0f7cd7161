package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph/saturate"
)

func TestSuite(t *testing.T) {
	for _, e := range append(suite,
		exercise{"renamed", "let(y, var(x) + var(x), lam(x, var(y)))", "lam(?z, var(x) + var(x))", true},
		exercise{"lexical", "let(five, 5, let(more, lam(x, var(x) + var(five)), let(five, 6, app(var(more), 1))))", "6", true},
	) {
		t.Run(e.name, func(t *testing.T) {
			report, err := e.run(t.Context())
			require.NoError(t, err)
			require.Equal(t, e.follows, report.Stop == saturate.GoalsProved, report.Stop)
		})
	}
}

func BenchmarkSuite(b *testing.B) {
	for b.Loop() {
		for _, e := range suite {
			_, err := e.run(b.Context())
			require.NoError(b, err)
		}
	}
}
