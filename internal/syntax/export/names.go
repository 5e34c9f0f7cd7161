package export

import (
	"strconv"

	"github.com/groundwork-eq/groundwork/term"
)

// A Namer hands out names, no two of them equal.
type Namer struct {
	taken map[string]int // the last suffix tried for each name
}

// Fresh returns name if it is still free, and otherwise name with a suffix.
func (n *Namer) Fresh(name string) string {
	if n.taken == nil {
		n.taken = map[string]int{}
	}
	fresh := name
	for n.taken[fresh] > 0 {
		n.taken[name]++
		fresh = name + "_" + strconv.Itoa(n.taken[name])
	}
	n.taken[fresh] = 1
	return fresh
}

// A Spelling says how a format writes names.
type Spelling struct {
	// Legal returns a name like the given one that the format can express, also
	// with a suffix such as _2.
	Legal func(name string, kind term.Kind) string
	// Quote returns a legal name as it is written.
	Quote func(name string, kind term.Kind) string
}

// Names gives each function and variable in some terms a name of its own.
type Names struct {
	Namer
	Functions []term.Symbol // in order of first occurrence
	written   []string      // by symbol
}

// NewNames names the symbols in the roots. Those whose names are legal choose
// first, so that they keep them.
func NewNames(bank *term.Bank, roots []term.Term, spelling Spelling) *Names {
	n := &Names{written: make([]string, bank.NumSymbols())}
	var symbols []term.Symbol
	seen := make([]bool, bank.NumSymbols())
	for t := range bank.Subterms(roots...) {
		if f := bank.Head(t); !seen[f] && bank.Kind(f) != term.Connective {
			seen[f], symbols = true, append(symbols, f)
			if bank.Kind(f) == term.Function {
				n.Functions = append(n.Functions, f)
			}
		}
	}
	for _, f := range n.Functions {
		if name := bank.Name(f); spelling.Legal(name, term.Function) == name && n.taken[name] == 0 {
			n.written[f] = spelling.Quote(n.Fresh(name), term.Function)
		}
	}
	for _, f := range symbols {
		if n.written[f] == "" {
			n.written[f] = spelling.Quote(n.Fresh(spelling.Legal(bank.Name(f), bank.Kind(f))), bank.Kind(f))
		}
	}
	return n
}

// Of returns the name of a function or variable, as it is written.
func (n *Names) Of(f term.Symbol) string { return n.written[f] }
