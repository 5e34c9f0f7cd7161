package proof

import (
	"cmp"
	"slices"

	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// A Model gives each symbol a total function on the elements 0 to Size-1. It
// refutes a goal if the equations and rules hold in it and the goal does not.
type Model struct {
	Bank *term.Bank
	// Size counts the elements. The last is the default: the value of whatever no
	// row gives. It occurs in no row, so it may be read as "undefined".
	Size int
	// Rows are in the order in which they were added.
	Rows []Row

	classes map[uint32]int
	index   flat.Index
}

// A Row is one entry in the table of a symbol.
type Row struct {
	Symbol term.Symbol
	Args   []int
	Value  int
}

// NewModel returns the model with no rows, in which everything is the default.
func NewModel(bank *term.Bank) *Model { return &Model{Bank: bank, Size: 1, classes: map[uint32]int{}} }

// Add enters a node of an e-graph: f on the classes args lies in the class value.
// Classes may be any numbers, and become elements in order of appearance. A second
// row for the same arguments is ignored.
func (m *Model) Add(f term.Symbol, args []uint32, value uint32) {
	row := Row{Symbol: f, Args: make([]int, len(args))}
	for i, arg := range args {
		row.Args[i] = m.element(arg)
	}
	row.Value = m.element(value)
	if m.Apply(f, row.Args...) == m.Default() {
		m.index.Insert(hashRow(f, row.Args), uint32(len(m.Rows)))
		m.Rows = flat.Append(m.Rows, row)
	}
}

func (m *Model) element(class uint32) int {
	element, ok := m.classes[class]
	if !ok {
		element, m.classes[class] = m.Default(), m.Default()
		m.Size++
	}
	return element
}

func hashRow(f term.Symbol, args []int) uint32 {
	hash := uint64(f) << 32
	for _, arg := range args {
		hash = flat.Mix(hash, uint64(arg))
	}
	return flat.Finish(hash)
}

// Default returns the value of whatever no row gives.
func (m *Model) Default() int { return m.Size - 1 }

// Apply returns the value of f on the elements args.
func (m *Model) Apply(f term.Symbol, args ...int) int {
	probe := m.index.Probe(hashRow(f, args))
	for i, ok := probe.Next(); ok; i, ok = probe.Next() {
		if row := &m.Rows[i]; row.Symbol == f && slices.Equal(row.Args, args) {
			return row.Value
		}
	}
	return m.Default()
}

// Value returns the element that t stands for.
func (m *Model) Value(t term.Term) int {
	values := map[term.Term]int{}
	var args []int
	for u := range m.Bank.Subterms(t) {
		args = args[:0]
		for _, arg := range m.Bank.Args(u) {
			args = append(args, values[arg])
		}
		values[u] = m.Apply(m.Bank.Head(u), args...)
	}
	return values[t]
}

// Tables returns the rows of each symbol: constants first, then by arity, name and
// arguments.
func (m *Model) Tables() [][]Row {
	rows := slices.Clone(m.Rows)
	slices.SortFunc(rows, func(a, b Row) int {
		return cmp.Or(m.Bank.CompareSymbols(a.Symbol, b.Symbol), slices.Compare(a.Args, b.Args))
	})
	var tables [][]Row
	for start, end := 0, 0; start < len(rows); start = end {
		for end < len(rows) && rows[end].Symbol == rows[start].Symbol {
			end++
		}
		tables = append(tables, rows[start:end:end])
	}
	return tables
}
