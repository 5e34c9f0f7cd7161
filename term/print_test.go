package term_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/groundwork-eq/groundwork/internal/naive"
	"github.com/groundwork-eq/groundwork/term"
)

func TestOperatorsGroupAsDocumented(t *testing.T) {
	for text, want := range map[string]string{
		"a - b - c":       `"-"("-"(a, b), c)`,
		"a ^ b ^ c":       `"^"(a, "^"(b, c))`,
		"-a ^ 2":          `"-"("^"(a, 2))`,
		"-a * b":          `"*"("-"(a), b)`,
		"a << b + c * d":  `"<<"(a, "+"(b, "*"(c, d)))`,
		"a ^ -b * c":      `"*"("^"(a, "-"(b)), c)`,
		"a · b × c − d":   "a * b * c - d",
		"f ( a() ,\n b )": "f(a, b)",
		"e\u0301′":        "\u00e9'",
	} {
		bank := term.NewBank()
		require.Equal(t, bank.MustParse(want), bank.MustParse(text), text)
	}
}

func TestPrintedForms(t *testing.T) {
	for _, text := range []string{
		"g(f(a), b)", "a - (b - c)", "(a ^ b) ^ c", "(-a) ^ 2", "-(a * b)", "--a", "a * -b", "(a + b) * 1.5",
		`"goal"(a)`, `"Term"`, `"a b"("")`, `"+"(a)`, `"1"(a)`, `"-1"`, "λ(x', 名前)", `"f"("f")`, `?"a b" + ?x`,
	} {
		bank := term.NewBank()
		require.Equal(t, text, bank.Format(bank.MustParse(text)))
	}
}

var awkwardNames = []string{
	"+", "-", "*", "/", "^", "<<", "a", "let", "1", "01", "1.0", "0", "-1", "1/3", "-1/3", "2/4", "1/0", "t1",
	"a'", "'a", "e\u0301", "\u0301", "\n\u0301", "\x1b[2J", "\xff", `a"b\`, "</script>", "\u202e", "“", "1.5'", "x.5",
}

func drawAwkward(t *rapid.T, bank *term.Bank, depth int) term.Term {
	name := rapid.OneOf(rapid.SampledFrom(awkwardNames[:6]), rapid.SampledFrom(awkwardNames), rapid.String()).Draw(t, "name")
	args := make([]term.Term, rapid.IntRange(0, min(depth, 3)).Draw(t, "arity"))
	for i := range args {
		args[i] = drawAwkward(t, bank, depth-1)
	}
	return bank.Make(name, args...)
}

func TestEveryTermReadsBackAndIsSafeToShow(t *testing.T) {
	naive.Check(t, 5000, func(t *rapid.T) {
		bank := term.NewBank()
		if rapid.Bool().Draw(t, "fold") {
			bank.FoldNumerals()
		}
		u := drawAwkward(t, bank, 4)
		text := bank.Format(u)
		require.False(t, strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }), text)
		back, err := bank.Parse(text)
		require.NoError(t, err, text)
		require.Equal(t, u, back, text)
	})
}

func TestFoldedNumerals(t *testing.T) {
	bank := term.NewBank()
	half := bank.Number(big.NewRat(1, 2))
	for _, text := range []string{"0.5", "0.50", "1/2", "010/20"} {
		require.Equal(t, half, bank.MustParse(text), text)
	}
	for _, text := range []string{"-1", "-1/3", "1 / 3", "-(1)", "-2 ^ x", "(-2) ^ x", "x * (1/3)", "1/3 * x", "1 / 0"} {
		require.Equal(t, text, bank.Format(bank.MustParse(text)))
	}
}

func TestHugeTermsPrintWithLets(t *testing.T) {
	bank := term.NewBank()
	towers := []term.Term{bank.Make("t2")}
	for i := range 200 {
		towers = append(towers, bank.Make("g", towers[i], towers[i]))
	}
	require.NotContains(t, bank.Format(towers[12]), "let", "8,191 symbols still print as a tree")

	text := bank.Format(towers[200])
	require.True(t, strings.HasPrefix(text, "let t1 = g(t2, t2)\nlet t3 = g(t1, t1)\n"), "t2 is a symbol")
	require.Equal(t, 199, strings.Count(text, "\n"))
	require.Equal(t, towers[200], bank.MustParse(text))

	printer := term.NewPrinter(bank)
	printer.Line(printer.Format(towers[200]))
	require.Equal(t, "f(t100)\n", printer.Line(printer.Format(bank.Make("f", towers[99]))), "a let is written once")
}

func TestMark(t *testing.T) {
	bank := term.NewBank()
	u := bank.MustParse("f((a + b) * c, a + b)")
	text, spans := term.NewPrinter(bank).Mark(u, func(_ term.Term, path []int) bool { return slices.Equal(path, []int{0, 0}) })
	require.Equal(t, "f((a + b) * c, a + b)", text)
	require.Equal(t, []term.Span{{Start: 3, End: 8}}, spans)
}

func TestTrailingInputIsAnError(t *testing.T) {
	_, err := term.NewBank().Parse("f(a) b")
	require.ErrorAs(t, err, new(*term.SyntaxError))
	require.EqualError(t, err, `<term>:1:6: expected the end of the term, found "b"`)
}
