package equiv

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/groundwork-eq/groundwork/egraph/fold"
	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/internal/naive"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

func drawAnyRule(t *rapid.T, bank *term.Bank) problem.Rule {
	rule := problem.Rule{Left: naive.Pattern(t, bank, 2, "x", "y")}
	if rapid.IntRange(0, 4).Draw(t, "multi") == 4 {
		rule.With = []term.Pattern{naive.Pattern(t, bank, 1, "x", "z")}
	}
	var names []string
	for _, v := range bank.Vars(append(rule.With, rule.Left)...) {
		names = append(names, bank.Name(bank.Head(v)))
	}
	rule.Right = naive.Pattern(t, bank, 2, names...)
	if rapid.IntRange(0, 4).Draw(t, "conditional") == 4 {
		rule.Conditions = []problem.Condition{{
			Test: problem.AreEqual, Left: naive.Pattern(t, bank, 1, names...), Right: naive.Pattern(t, bank, 1, names...),
		}}
	}
	return rule
}

func TestEnginesSaturateAlike(t *testing.T) {
	naive.Check(t, 600, func(t *rapid.T) {
		p, ord := naive.Problem(t)
		for range rapid.IntRange(1, 3).Draw(t, "rules") {
			p.Rules = append(p.Rules, drawAnyRule(t, p.Bank))
		}
		limits := saturate.Options{Iterations: 3, Nodes: 3000, Timeout: saturate.NoLimit, Scheduler: rapid.SampledFrom(
			[]saturate.Scheduler{saturate.Simple{}, saturate.Backoff{Matches: 4, Ban: 1}}).Draw(t, "scheduler")}
		both, err := Saturate(context.Background(), p, Options{Both, limits})
		require.NoError(t, err)
		alone, err := Saturate(context.Background(), p, Options{Completion, limits})
		require.NoError(t, err)
		if both.Report.Stop == saturate.NodeLimit || alone.Report.Stop == saturate.NodeLimit {
			return // only completed iterations are promised to agree
		}
		require.Equal(t, both.Report.Stop, alone.Report.Stop)
		require.Equal(t, both.Report.Size, alone.Report.Size)
		require.Len(t, alone.Report.Iterations, len(both.Report.Iterations))
		require.Equal(t, both.Verdicts, alone.Verdicts)
		want, err := ToRules(context.Background(), both.Graph, ord)
		require.NoError(t, err)
		got, err := ToRules(context.Background(), alone.Graph, ord)
		require.NoError(t, err)
		require.Equal(t, want, got)
	})
}

const associativeCommutative = "rule ?x + ?y => ?y + ?x; rule (?x + ?y) + ?z <=> ?x + (?y + ?z)\n"

func TestCheckRefutesOnlyWithAModel(t *testing.T) {
	for text, want := range map[string]Verdict{
		associativeCommutative + "goal a + b + c = c + b + a":                       Equal,
		associativeCommutative + "goal a + b = a + c":                               NotEqual,
		"f(?x) = a; f(?x) = b; goal a = b":                                          Equal,
		"rule f(?x) => a; rule f(?x) => b; goal a = b":                              Unknown,
		"rule f(?x) => g(?x); goal a = b":                                           Unknown,
		"rule f(?x) <=> g(?x) if ?x = c; goal a = b":                                Unknown,
		"rule f(?x, ?y) => g(?x, ?y); rule g(?x, ?y) => f(?y, ?x); a != b":          Unknown,
		"f(?x) = f(g(?x)); goal f(a) = b":                                           Unknown, // never saturates
		"fold numbers; goal 1/2 + 0.25 = 3 / 4":                                     Equal,
		"fold numbers; goal 1 + 1 = 3":                                              Unknown,
		"fold numbers; rule ?x / ?x => 1 if nonzero(?x); a = 1 - 1; goal a / a = 1": Unknown,
		"rule f(?x) => ?x if number(?x); a = 7; goal f(a) = a":                      Equal,
	} {
		for _, engine := range allEngines {
			result, err := Check(t.Context(), readProblem(t, term.NewBank(), text), Options{Engine: engine})
			require.NoError(t, err)
			require.Equal(t, []Verdict{want}, result.Verdicts, "%v: %s", engine, text)
		}
	}
}

func TestSumsOnTheRewriteSystem(t *testing.T) {
	leaves := strings.Split("abcdefg", "")
	p := readProblem(t, term.NewBank(), fmt.Sprint(associativeCommutative, "term ", strings.Join(leaves, " + ")))
	result, err := Saturate(t.Context(), p, Options{Completion, saturate.Options{Scheduler: saturate.Simple{}, Timeout: saturate.NoLimit}})
	require.NoError(t, err)
	require.Equal(t, saturate.Saturated, result.Report.Stop)
	require.Equal(t, saturate.Size{Nodes: 1939, Classes: 127}, result.Report.Size)
}

func TestTwoNumbersInAClassNameTheRule(t *testing.T) {
	const text = "fold numbers; rule fine: ?x * 1 => ?x; rule wrong: ?x / ?x => 1; rule also: ?x + ?y => ?y + ?x\n" +
		"0 / 0 = 2; term a * 1 + 0 / 0"
	for _, engine := range allEngines {
		_, err := Saturate(t.Context(), readProblem(t, term.NewBank(), text), Options{Engine: engine})
		require.ErrorAs(t, err, new(*fold.ConflictError))
		require.ErrorContains(t, err, "rule wrong: ", engine)
	}
}
