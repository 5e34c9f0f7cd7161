package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/term"
)

// BenchmarkRead reads one ladder of a million equations in each format.
func BenchmarkRead(b *testing.B) {
	ladder, err := read(Eq, doubling("g(a_%[2]d, a_%[2]d) = a_%[1]d", 1_000_000))
	require.NoError(b, err)
	for _, format := range []Format{Eq, SMT, TPTP, ARI} {
		var text strings.Builder
		require.NoError(b, Write(&text, ladder, format))
		b.Run(fmt.Sprint(format), func(b *testing.B) {
			b.SetBytes(int64(text.Len()))
			for b.Loop() {
				_, err := Read(b.Context(), &source.File{Text: text.String()}, format, term.NewBank())
				require.NoError(b, err)
			}
		})
	}
}
