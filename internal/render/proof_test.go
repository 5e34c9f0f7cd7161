package render_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/internal/render"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/term"
)

func evidenceFor(t *testing.T, text string) (*term.Bank, *equiv.Evidence) {
	bank := term.NewBank()
	doc, err := eq.Read(t.Context(), &source.File{Name: "test.eq", Text: text}, bank)
	require.NoError(t, err)
	evidence, err := equiv.NewEvidence(t.Context(), doc.Problem, equiv.Options{})
	require.NoError(t, err)
	return bank, evidence
}

// printedProof returns the proof of the first goal, with all its let lines.
func printedProof(t *testing.T, text string) string {
	bank, evidence := evidenceFor(t, text)
	p, err := evidence.Proof(t.Context(), 0)
	require.NoError(t, err)
	printer := term.NewPrinter(bank)
	return printer.Line(strings.Join(render.NewProof(printer, p).Lines(), "\n"))
}

func numbered(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func TestDoublingProofIsAFewHundredLines(t *testing.T) {
	lets := numbered(200, "let a%[2]d = g(a%[1]d, a%[1]d); let b%[2]d = g(b%[1]d, b%[1]d); let c%[2]d = g(c%[1]d, c%[1]d)\n")
	for _, equations := range []string{"a0 = c0", "a0 = b0; b0 = c0"} {
		text := printedProof(t, equations+"\n"+lets+"goal a200 = c200")
		require.Less(t, strings.Count(text, "\n"), 500)
		require.Less(t, len(text), 50_000)
		require.Contains(t, text, "at many positions, the first of them 1.1.1.1.1.1.1.1.1.1.1.1... (depth 200)")
	}
}

func TestProofOfADeepTermPrintsInLinearSpace(t *testing.T) {
	const depth = 5000
	text := printedProof(t, "f(a) = a; s2 = s2; goal "+strings.Repeat("f(", depth)+"a"+strings.Repeat(")", depth)+" = a")
	require.Less(t, len(text), 200*depth)

	defined := map[string]bool{}
	for line := range strings.Lines(text) {
		names := regexp.MustCompile(`\bs\d+`).FindAllString(line, -1)
		if strings.HasPrefix(line, "let ") {
			require.False(t, defined[names[0]] || names[0] == "s2", line)
			defined[names[0]] = true
		}
		for _, name := range names {
			require.True(t, defined[name], line)
		}
	}
	require.NotEmpty(t, defined)
}

func TestManyArgumentsChangeOnOneLine(t *testing.T) {
	text := printedProof(t, numbered(10, "a%[1]d = b%[1]d # %[2]d\n")+
		"goal f(a0, a1, a2, a3, a4, a5, a6, a7, a8, a9) = f(b0, b1, b2, b3, b4, b5, b6, b7, b8, b9)")
	require.Equal(t, 1, strings.Count(text, "\n= "))
	require.Contains(t, text, " and line 10 at position 10\n")
}

func TestLargeModelIsSummarised(t *testing.T) {
	_, evidence := evidenceFor(t, numbered(1500, "f(c%d) = c%d\n"))
	model, err := evidence.Model(t.Context())
	require.NoError(t, err)
	require.Equal(t, []string{"its 3001 entries are too many to print: --json and --certificate have them all"}, render.NewModel(model).Lines())
}
