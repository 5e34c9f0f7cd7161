package format_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/format"
	"github.com/groundwork-eq/groundwork/internal/script/scripttest"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

var targets = []format.Format{format.Eq, format.SMTLIB, format.TPTP, format.ARI}

func read(t *testing.T, text string, bank *term.Bank) *problem.Problem {
	p, err := format.Read(t.Context(), "f", strings.NewReader(text), format.Options{Bank: bank})
	require.NoError(t, err, text)
	return p
}

func write(t *testing.T, p *problem.Problem, target format.Format) string {
	var text strings.Builder
	require.NoError(t, format.Write(&text, p, target))
	return text.String()
}

func theory(t *testing.T, p *problem.Problem) *equiv.Theory {
	th := equiv.NewTheory(order.Default(p.Bank), equiv.Both)
	require.NoError(t, th.Add(t.Context(), p.Equations...))
	return th
}

func rules(t *testing.T, p *problem.Problem) []term.Equation {
	system, err := theory(t, p).Rules(t.Context())
	require.NoError(t, err)
	return system
}

func follows(t *testing.T, p *problem.Problem) bool {
	equal, err := theory(t, p).Equal(t.Context(), p.Goals[0].Left, p.Goals[0].Right)
	require.NoError(t, err)
	return equal
}

var (
	// Every format can hold these, some in quotes.
	legalNames = []string{"a", "f", "X", "0", "+", "it's", "rule", "assert", "cnf", `"q"`, "%", ":k", "#b1", "U"}
	// Some format must change these, and the obvious changes collide.
	awkwardNames = []string{
		"a|b", `a\b`, "a_b", "a_b_2", "é", "è", "_", "", "\n", "and", "u_and", "true", "=", "ite", "let", "as", "!",
		"$true", "u$true", "@x", ".x", "-1", "Bool", "Int", "select", "implies", "lambda", "t", "def1", "goal", "c1",
		"a b", ";", "(", "->", "get-qe",
	}
)

// randomProblem has one goal, and uses a name with several arities if overloads is set.
func randomProblem(r *rand.Rand, names []string, overloads bool) *problem.Problem {
	p, first := problem.New(term.NewBank()), r.IntN(len(names))
	var draw func(depth int) term.Term
	draw = func(depth int) term.Term {
		i := r.IntN(3 + 2*min(depth, 1))
		args := make([]term.Term, max(i-2, 0))
		for j := range args {
			args[j] = draw(depth - 1)
		}
		if overloads && i == 4 {
			i = 0
		}
		return p.Bank.Make(names[(first+i)%len(names)], args...)
	}
	for range 1 + r.IntN(6) {
		p.AddEquation(term.Equation{Left: draw(2), Right: draw(1)}, problem.Origin{Label: names[r.IntN(len(names))]})
	}
	p.Goals = []problem.Goal{{Equation: term.Equation{Left: draw(1), Right: draw(0)}}}
	return p
}

func TestExportsReadBackToTheSameTheory(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		p := randomProblem(r, legalNames, false)
		for _, target := range targets[1:] {
			text := write(t, p, target)
			require.Equal(t, rules(t, p), rules(t, read(t, text, p.Bank)), text)
		}
	}
}

func TestRenamingKeepsSymbolsApart(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	count := func(p *problem.Problem) (n int) {
		p.Goals = nil
		for range p.Bank.Subterms(p.Roots()...) {
			n++
		}
		return n
	}
	for range 300 {
		p := randomProblem(r, awkwardNames, true)
		for _, target := range targets[1:] {
			text := write(t, p, target)
			require.Equal(t, count(p), count(read(t, text, nil)), text)
		}
	}
}

// awkwardProblems returns n problems, some of which have a goal that follows.
func awkwardProblems(n int) []*problem.Problem {
	r := rand.New(rand.NewPCG(3, 0))
	problems := make([]*problem.Problem, n)
	for i := range problems {
		problems[i] = randomProblem(r, append(awkwardNames, legalNames...), true)
	}
	return problems
}

func TestZ3GivesTheSameVerdicts(t *testing.T) {
	z3 := scripttest.Peer(t, "z3", "-in")
	var script, want strings.Builder
	for _, p := range awkwardProblems(150) {
		script.WriteString(write(t, p, format.SMTLIB) + "(reset)\n")
		want.WriteString(map[bool]string{true: "unsat\n", false: "sat\n"}[follows(t, p)])
	}
	require.Equal(t, want.String(), z3(script.String()))
}

func TestEGivesTheSameVerdicts(t *testing.T) {
	e := scripttest.Peer(t, "eprover", "-s", "--auto", "--cpu-limit=20")
	for _, p := range awkwardProblems(60) {
		text := write(t, p, format.TPTP)
		require.Contains(t, e(text), map[bool]string{true: "status Theorem", false: "status CounterSatisfiable"}[follows(t, p)], text)
	}
}

func TestPeersReadRules(t *testing.T) {
	z3, e := scripttest.Peer(t, "z3", "-in"), scripttest.Peer(t, "eprover", "-s", "--auto", "--cpu-limit=20")
	p := read(t, "?x + ?X = ?X + ?x\nrule f(?a, ?b) => ?a if ?a = ?b\ngoal f(a + b, b + a) = b + a", nil)
	require.Equal(t, "unsat\n", z3(write(t, p, format.SMTLIB)))
	require.Contains(t, e(write(t, p, format.TPTP)), "status Theorem")
}

func TestZ3AnswersEachGoal(t *testing.T) {
	z3 := scripttest.Peer(t, "z3", "-in")
	p := read(t, "a = b; f(a) != f(b); goal a = c; goal b = a", nil)
	require.Equal(t, "sat\nunsat\nunsat\n", z3(write(t, p, format.SMTLIB)))
}

func TestSharedTermsStayShared(t *testing.T) {
	text := "let s0 = a\nlet t0 = b\n"
	for i := range 200 {
		text += fmt.Sprintf("let s%d = g(s%d, s%[2]d)\nlet t%[1]d = g(t%[2]d, t%[2]d)\n", i+1, i)
	}
	p := read(t, text+"a = b\ns200 = c\nt200 = d\n", nil)
	for _, target := range targets {
		exported := write(t, p, target)
		require.Less(t, len(exported), 40_000)
		back := read(t, exported, nil)
		back.Goals = []problem.Goal{{Equation: term.Equation{Left: back.Bank.Make("c"), Right: back.Bank.Make("d")}}}
		require.True(t, follows(t, back), target)
	}
}

func TestWriteRefusesWhatWouldBeLost(t *testing.T) {
	for _, target := range targets[1:] {
		require.ErrorContains(t, format.Write(io.Discard, read(t, "fold numbers\ngoal 1 + 1 = 2", nil), target), "constant folding")
	}
	require.ErrorContains(t, format.Write(io.Discard, read(t, "cnf(c, axiom, p | q).", nil), format.ARI), "Boolean structure")
}

func TestCorpusLoads(t *testing.T) {
	for _, kind := range []string{"smt-", "tptp-", "trs-"} {
		for _, entry := range scripttest.Corpus(t, kind) {
			p, err := format.ReadFile(t.Context(), entry.Path, format.Options{})
			require.NoError(t, err)
			if want, err := strconv.Atoi(entry.Expected); err == nil {
				require.Empty(t, p.Rules, entry.Path)
				require.Len(t, rules(t, p), want, entry.Path)
			} else if entry.Expected == "reads" {
				require.NotEmpty(t, p.Rules, entry.Path)
			}
			read(t, write(t, p, format.TPTP), nil)
		}
	}
}
