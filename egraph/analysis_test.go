package egraph_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/term"
)

// least returns the analysis of the least measure of a term in each class.
func least(combine func(a, b int) int) *egraph.Analysis[int] {
	return &egraph.Analysis[int]{
		Make: func(facts *egraph.Facts[int], n egraph.Node) (below int) {
			for _, c := range facts.Graph().Children(n) {
				below = combine(below, facts.Of(c))
			}
			return below + 1
		},
		Join:  func(a, b int) (int, error) { return min(a, b), nil },
		Equal: func(a, b int) bool { return a == b },
	}
}

func leastByIteration(g *egraph.Graph, combine func(a, b int) int) map[egraph.Class]int {
	best := map[egraph.Class]int{}
	for range g.NumClasses() {
		for n := range g.Nodes() {
			below, known := 0, true
			for _, c := range g.Children(n) {
				below, known = combine(below, best[c]), known && best[c] > 0
			}
			if c := g.ClassOf(n); known && (best[c] == 0 || below+1 < best[c]) {
				best[c] = below + 1
			}
		}
	}
	return best
}

func TestAnalysesReachTheirFixedPoint(t *testing.T) {
	add, greater := func(a, b int) int { return a + b }, func(a, b int) int { return max(a, b) }
	size, height := least(add), least(greater)
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		bank := randomTerms(random, 60)
		g := egraph.New(bank, egraph.Options{})
		size.Attach(g)
		for step := range 10 {
			g.AddTerm(term.Term(random.IntN(bank.Len())))
			g.Equate(term.Term(random.IntN(bank.Len())), term.Term(random.IntN(bank.Len()/2)), egraph.Reason{})
			if step == int(seed%10) {
				height.Attach(g) // late, and perhaps before a rebuild
				g = g.Clone()
			}
			if random.IntN(3) == 0 || step == 9 {
				require.NoError(t, g.Rebuild(t.Context()))
			}
		}
		sizes, heights := leastByIteration(g, add), leastByIteration(g, greater)
		for c := range g.Classes() {
			require.Equal(t, [2]int{sizes[c], heights[c]}, [2]int{size.Attach(g).Of(c), height.Attach(g).Of(c)}, "seed %d", seed)
		}
	}
}

func TestConflictNamesTheUnionBehindACongruence(t *testing.T) {
	errClash := errors.New("two colours")
	colour := &egraph.Analysis[string]{
		Make: func(*egraph.Facts[string], egraph.Node) string { return "" },
		Join: func(a, b string) (string, error) {
			if a != "" && b != "" && a != b {
				return a, errClash
			}
			return max(a, b), nil
		},
		Equal: func(a, b string) bool { return a == b },
	}
	bank := term.NewBank()
	g := egraph.New(bank, egraph.Options{})
	colour.Attach(g).Learn(g.AddTerm(bank.MustParse("g(f(a))")), "red")
	colour.Attach(g).Learn(g.AddTerm(bank.MustParse("g(f(b))")), "blue")
	g.Equate(bank.Make("a"), bank.Make("b"), egraph.Reason{ID: 7})
	g.Equate(bank.Make("c"), bank.Make("d"), egraph.Reason{ID: 8})
	err := g.Rebuild(t.Context())
	require.ErrorIs(t, err, errClash)
	conflict, _ := errors.AsType[*egraph.ConflictError](err)
	require.Equal(t, egraph.Reason{ID: 7}, conflict.Cause)
	require.NoError(t, g.Check())
}

func TestAWideNodeIsRemadeOnceForAllItsChildren(t *testing.T) {
	bank, remade := term.NewBank(), 0
	g, size := egraph.New(bank, egraph.Options{}), least(func(a, b int) int { return a + b })
	measure := size.Make
	size.Make = func(facts *egraph.Facts[int], n egraph.Node) int {
		if len(g.Children(n)) > 1 {
			remade++
		}
		return measure(facts, n)
	}
	facts, children := size.Attach(g), make([]egraph.Class, 1000)
	for i := range children {
		children[i] = g.AddTerm(bank.Make("f", bank.Make(fmt.Sprint("c", i))))
	}
	wide := g.Add(bank.Intern("w", len(children)), children...)
	require.NoError(t, g.Rebuild(t.Context()))
	remade = 0
	for _, child := range children {
		facts.Learn(child, 1)
	}
	require.NoError(t, g.Rebuild(t.Context()))
	require.Equal(t, 1001, facts.Of(wide))
	require.Equal(t, 1, remade)
}
