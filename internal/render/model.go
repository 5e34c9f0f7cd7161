package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/internal/source"
)

const (
	// maxModelRows is the size of the largest model that is printed as text.
	maxModelRows = 2000
	// A binary symbol is printed as a grid if it has at least minGridRows rows and
	// the grid is at most maxGridColumns wide.
	minGridRows    = 3
	maxGridColumns = 12
	// modelWidth is where a list of entries wraps.
	modelWidth = 76
)

// A Model is a finite model with its symbols as text, ready for [Model.Lines] or
// for JSON.
type Model struct {
	Size    int          `json:"size"`
	Default int          `json:"default"`
	Tables  []ModelTable `json:"tables"`
}

// A ModelTable is the function that a symbol stands for.
type ModelTable struct {
	Symbol string  `json:"symbol"`
	Arity  int     `json:"arity"`
	Rows   [][]int `json:"rows"` // the arguments, then the value

	label string
}

// NewModel sorts the rows of a model into tables.
func NewModel(m *proof.Model) *Model {
	view := &Model{Size: m.Size, Default: m.Default(), Tables: []ModelTable{}}
	for _, rows := range m.Tables() {
		f := rows[0].Symbol
		table := ModelTable{Symbol: m.Bank.Name(f), Arity: m.Bank.Arity(f), label: m.Bank.FormatSymbol(f)}
		if table.Arity > 0 && table.Symbol != "" && strings.Trim(table.Symbol, "+-*/^<>") == "" {
			table.label = table.Symbol
		}
		for _, row := range rows {
			table.Rows = append(table.Rows, append(slices.Clone(row.Args), row.Value))
		}
		view.Tables = append(view.Tables, table)
	}
	return view
}

// Element returns the name of an element of a model, which no term can have.
func Element(element int) string { return "@" + strconv.Itoa(element) }

// Lines returns the tables of the model, and its default.
func (m *Model) Lines() []string {
	rows := 0
	for _, table := range m.Tables {
		rows += len(table.Rows)
	}
	if rows > maxModelRows {
		return []string{fmt.Sprintf("its %d entries are too many to print: --json and --certificate have them all", rows)}
	}
	var constants, lines []string
	for _, table := range m.Tables {
		switch {
		case table.Arity == 0:
			constants = append(constants, table.entries()...)
		case table.Arity == 2 && len(table.Rows) >= minGridRows && len(table.column(1)) <= maxGridColumns:
			lines = append(lines, table.grid(m.Default)...)
		default:
			lines = append(lines, wrapEntries(table.entries())...)
		}
	}
	return append(append(wrapEntries(constants), lines...), "everything else is "+Element(m.Default))
}

func (t *ModelTable) entries() []string {
	var entries []string
	for _, row := range t.Rows {
		var args []string
		for _, arg := range row[:t.Arity] {
			args = append(args, Element(arg))
		}
		text := t.label
		if t.Arity > 0 {
			text += "(" + strings.Join(args, ", ") + ")"
		}
		entries = append(entries, text+" = "+Element(row[t.Arity]))
	}
	return entries
}

func wrapEntries(entries []string) []string {
	var lines []string
	for _, entry := range entries {
		if last := len(lines) - 1; last >= 0 && source.Width(lines[last]+entry) < modelWidth {
			lines[last] += "   " + entry
		} else {
			lines = append(lines, entry)
		}
	}
	return lines
}

// column returns the elements that occur as one argument, in increasing order.
func (t *ModelTable) column(i int) []int {
	var elements []int
	for _, row := range t.Rows {
		elements = append(elements, row[i])
	}
	slices.Sort(elements)
	return slices.Compact(elements)
}

// grid has the first argument down the side and the second along the top.
func (t *ModelTable) grid(otherwise int) []string {
	values := map[[2]int]int{}
	for _, row := range t.Rows {
		values[[2]int(row)] = row[2]
	}
	columns, width := t.column(1), len(Element(otherwise))
	side := max(width, source.Width(t.label))
	line := func(label string, cell func(column int) int) string {
		text := label + strings.Repeat(" ", side-source.Width(label)) + " |"
		for _, column := range columns {
			text += fmt.Sprintf(" %*s", width, Element(cell(column)))
		}
		return text
	}
	lines := []string{
		line(t.label, func(column int) int { return column }),
		strings.Repeat("-", side+1) + "+" + strings.Repeat("-", len(columns)*(width+1)),
	}
	for _, first := range t.column(0) {
		lines = append(lines, line(Element(first), func(second int) int {
			if value, ok := values[[2]int{first, second}]; ok {
				return value
			}
			return otherwise
		}))
	}
	return lines
}
