package order

import "github.com/groundwork-eq/groundwork/term"

// A memo remembers the results of comparisons.
type memo struct{ signs map[term.Equation]int8 }

// memoLimit bounds what is kept from one comparison to the next.
const memoLimit = 1 << 22

// get returns 0 if the pair is not remembered.
func (m *memo) get(s, t term.Term) int {
	if s > t {
		return -int(m.signs[term.Equation{Left: t, Right: s}])
	}
	return int(m.signs[term.Equation{Left: s, Right: t}])
}

func (m *memo) put(s, t term.Term, sign int) {
	if m.signs == nil {
		m.signs = map[term.Equation]int8{}
	}
	if s > t {
		s, t, sign = t, s, -sign
	}
	m.signs[term.Equation{Left: s, Right: t}] = int8(sign)
}

func (m *memo) trim() {
	if len(m.signs) > memoLimit {
		m.signs = nil
	}
}
