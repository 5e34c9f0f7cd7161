package order

import (
	"cmp"

	"github.com/groundwork-eq/groundwork/term"
)

// A precedence is a total order on symbols.
type precedence struct {
	bank   *term.Bank
	listed map[string]uint32 // ranks from 1; unlisted names have 0
	ranks  []uint32          // by symbol, filled as needed
}

const topRank = ^uint32(0)

func newPrecedence(bank *term.Bank, names []string) (precedence, error) {
	p := precedence{bank: bank, listed: make(map[string]uint32, len(names))}
	for i, name := range names {
		if p.listed[name] != 0 {
			return p, &Error{name, "stands twice in the precedence"}
		}
		p.listed[name] = uint32(len(names) - i)
	}
	return p, nil
}

func (p *precedence) Bank() *term.Bank { return p.bank }

func (p *precedence) compareSymbols(f, g term.Symbol) int {
	if len(p.listed) > 0 || len(p.ranks) > 0 {
		if c := cmp.Compare(p.rank(f), p.rank(g)); c != 0 {
			return c
		}
	}
	return p.bank.CompareSymbols(f, g)
}

func (p *precedence) rank(f term.Symbol) uint32 {
	for len(p.ranks) <= int(f) {
		p.ranks = append(p.ranks, p.listed[p.bank.Name(term.Symbol(len(p.ranks)))])
	}
	return p.ranks[f]
}

// keepGreatest holds f above the symbols that the bank gains later.
func (p *precedence) keepGreatest(f term.Symbol) {
	p.rank(f)
	p.ranks[f] = topRank
}
