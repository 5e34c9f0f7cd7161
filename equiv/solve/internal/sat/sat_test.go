package sat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func load(variables int, clauses [][]Lit) *Solver {
	s := New(Options{})
	for range variables {
		s.NewVar(false)
	}
	for _, clause := range clauses {
		s.Add(clause...)
	}
	return s
}

func satisfies(clauses [][]Lit, isTrue func(Lit) bool) bool {
	return !slices.ContainsFunc(clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, isTrue) })
}

func bruteForce(variables int, clauses [][]Lit, assumptions []Lit) bool {
	clauses = slices.AppendSeq(slices.Clone(clauses), slices.Chunk(assumptions, 1))
	for bits := range 1 << variables {
		if satisfies(clauses, func(l Lit) bool { return (bits>>l.Var()&1 == 0) == l.Negated() }) {
			return true
		}
	}
	return false
}

func TestAgreesWithBruteForce(t *testing.T) {
	const variables = 9
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(n int) (lits []Lit) {
		for range n {
			lits = append(lits, Lit(random.IntN(2*variables)))
		}
		return lits
	}
	for range 100 {
		s := load(variables, nil)
		var clauses [][]Lit
		for range 45 {
			clauses = append(clauses, draw(2+random.IntN(3)))
			s.Add(clauses[len(clauses)-1]...)
			assumptions := draw(random.IntN(4))
			truth, err := s.Solve(t.Context(), assumptions, NoLimit)
			require.NoError(t, err)
			if truth == True {
				require.True(t, satisfies(clauses, s.isTrue) && !slices.ContainsFunc(assumptions, s.isFalse))
			} else {
				require.Subset(t, assumptions, s.Core())
				require.False(t, bruteForce(variables, clauses, s.Core()))
			}
		}
	}
}

func TestPigeonholeOutlastsForgetting(t *testing.T) {
	const holes = 7
	var clauses [][]Lit
	sits := func(pigeon, hole int) Lit { return Var(pigeon*holes + hole).Lit() }
	for pigeon := range holes + 1 {
		var somewhere []Lit
		for hole := range holes {
			somewhere = append(somewhere, sits(pigeon, hole))
			for other := range pigeon {
				clauses = append(clauses, []Lit{sits(pigeon, hole).Not(), sits(other, hole).Not()})
			}
		}
		clauses = append(clauses, somewhere)
	}
	s := load(holes*(holes+1), clauses)
	truth, _ := s.Solve(t.Context(), nil, 10)
	require.Equal(t, Unknown, truth)
	s.schedule.nextReduce = 100
	truth, _ = s.Solve(t.Context(), nil, NoLimit)
	require.Equal(t, False, truth)
	require.Greater(t, s.schedule.nextReduce, 100)
}
