package trace

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// The columns of a line of text.
const (
	lineWidth   = 80
	numberWidth = 3
	nameWidth   = 12 // "l-simplify" and a gap
	labelWidth  = 5
	whyColumn   = 48 // where a reason starts if it shares a line
	sideWidth   = (lineWidth - numberWidth - 2 - len(" | ")) / 2
)

// A Terminal lays phrases out in 80 columns. It ignores errors, so its writer
// should be one that remembers them.
type Terminal struct {
	out     io.Writer
	color   bool
	isBlank bool // the last line was, or there is none
	inPairs bool // the last thing written was side by side
}

// NewTerminal returns a terminal that shows marks in colour, or else in brackets.
func NewTerminal(w io.Writer, color bool) *Terminal {
	return &Terminal{out: w, color: color, isBlank: true}
}

// The SGR parameters of each style. They are legible on dark and on light.
var colors = [...]string{Prose: "", Code: "", Marked: "1;4;35", Label: "36", Strong: "1", Faint: "2"}

func (t *Terminal) line(parts ...Phrase) {
	var b strings.Builder
	for _, run := range Join(nil, parts...) {
		if t.color && colors[run.Style] != "" {
			b.WriteString("\x1b[" + colors[run.Style] + "m" + run.Text + "\x1b[0m")
		} else {
			b.WriteString(run.Text)
		}
	}
	text := strings.TrimRight(b.String(), " ")
	_, _ = io.WriteString(t.out, text+"\n")
	t.isBlank, t.inPairs = text == "", false
}

func (t *Terminal) gap() {
	if !t.isBlank {
		t.line()
	}
}

// visible returns p as it will be shown, so that it can be measured.
func (t *Terminal) visible(p Phrase) Phrase {
	if t.color {
		return p
	}
	return p.bracketed()
}

// hang returns text after lead in that many columns, going on below itself.
func (t *Terminal) hang(lead, text Phrase, columns int) []Phrase {
	lines := t.visible(text).wrap(max(columns-lead.width(), 8))
	for i := range lines {
		lines[i], lead = Join(nil, lead, lines[i]), spaces(lead.width())
	}
	return lines
}

func (t *Terminal) each(lines []Phrase) {
	for _, line := range lines {
		t.line(line)
	}
}

// Line writes p after that many spaces, on as many lines as it takes.
func (t *Terminal) Line(indent int, p Phrase) { t.each(t.hang(spaces(indent), p, lineWidth)) }

func (t *Terminal) title(p Phrase) {
	t.Line(0, p.restyled(Strong))
	t.gap()
}

func (t *Terminal) heading(p Phrase) { t.paragraph(p.restyled(Strong)) }

func (t *Terminal) subheading(p Phrase) { t.Line(2, p) }

func (t *Terminal) paragraph(p Phrase) {
	t.gap()
	t.Line(0, p)
}

func (t *Terminal) lines(lines []Phrase) {
	for _, line := range lines {
		t.Line(0, line)
	}
}

func label(text string) Phrase {
	if text == "" {
		return nil
	}
	return In(Label, text).padded(max(labelWidth, len(text)+1))
}

func stepNumber(n int) Phrase {
	return Join(nil, In(Faint, fmt.Sprintf("%*s", numberWidth, numeral(n))), spaces(2))
}

// Entry writes a step that has no number.
func (t *Terminal) Entry(e Entry) { t.entryAfter(spaces(2), e) }

func (t *Terminal) entry(number int, e Entry) {
	if e.Name == "given" {
		t.gap()
	}
	t.entryAfter(stepNumber(number), e)
}

func (t *Terminal) entryAfter(lead Phrase, e Entry) {
	var lines []Phrase
	lead = Join(nil, lead, In(Strong, e.Name).padded(nameWidth))
	for _, r := range e.Rows {
		lines = append(lines, t.hang(Join(nil, lead, label(r.Label)), r.Text, lineWidth)...)
		lead = spaces(lead.width())
	}
	last, indent := &lines[len(lines)-1], lead.width()+labelWidth+2
	isTooWide := func(why Phrase) bool { return why.width() > lineWidth-whyColumn }
	isBeside := len(e.Why) > 0 && last.width()+2 <= whyColumn && !slices.ContainsFunc(e.Why, isTooWide)
	why := e.Why
	if isBeside {
		*last, why, indent = Join(nil, last.padded(whyColumn), why[0].faint()), why[1:], whyColumn
	}
	t.each(lines)
	for _, line := range why {
		t.Line(indent, line.faint())
	}
}

// column lays entries out in one half of the line.
func (t *Terminal) column(entries []Entry) []Phrase {
	var lines []Phrase
	for _, e := range entries {
		name := In(Strong, e.Name)
		if len(e.Rows) == 1 && len(e.Name) < 6 { // add, union: one line will do
			lines = append(lines, t.hang(Join(nil, name.padded(6), label(e.Rows[0].Label)), e.Rows[0].Text, sideWidth)...)
			continue
		}
		lines = append(lines, name)
		for _, r := range e.Rows {
			if r.Label != "" {
				lines = append(lines, t.hang(Join(nil, spaces(6), label(r.Label)), r.Text, sideWidth)...)
			}
		}
		for _, why := range e.Why {
			lines = append(lines, t.hang(spaces(6), why.faint(), sideWidth)...)
		}
	}
	return lines
}

func (t *Terminal) beside(number int, left, right []Entry) {
	lead, bar := stepNumber(number), In(Faint, " | ")
	if !t.inPairs {
		t.line(spaces(lead.width()), In(Faint, "completion").padded(sideWidth), bar, In(Faint, "e-graph"))
	}
	lefts, rights := t.column(left), t.column(right)
	height := max(len(lefts), len(rights))
	lefts, rights = append(lefts, make([]Phrase, height)...), append(rights, make([]Phrase, height)...)
	for i := range height {
		t.line(lead, lefts[i].padded(sideWidth), bar, rights[i])
		lead = spaces(lead.width())
	}
	t.inPairs = true
}

func (t *Terminal) state(rows []Row) {
	lead := Join(nil, spaces(numberWidth+2+nameWidth-2), In(Faint, "| "))
	if len(rows) == 0 {
		t.line(lead, In(Faint, "nothing"))
	}
	for _, r := range rows {
		t.each(t.hang(Join(nil, lead, label(r.Label)), r.Text, lineWidth))
	}
	t.gap()
}

func (t *Terminal) table(header []string, rows [][]Phrase) {
	if t.inPairs {
		t.gap()
	}
	t.Table(header, rows)
}

// Table writes rows in columns, under a header unless that is nil.
func (t *Terminal) Table(header []string, rows [][]Phrase) {
	if header != nil {
		names := make([]Phrase, len(header))
		for i, name := range header {
			names[i] = In(Faint, name)
		}
		rows = append([][]Phrase{names}, rows...)
	}
	widths := t.columnWidths(rows)
	for _, cells := range rows {
		var lines []Phrase
		at := 2
		for i, cell := range cells {
			for j, part := range t.visible(cell).wrap(widths[i]) {
				if j == len(lines) {
					lines = append(lines, nil)
				}
				lines[j] = Join(nil, lines[j].padded(at), part)
			}
			at += widths[i] + 2
		}
		t.each(lines)
	}
}

// columnWidths narrows the widest columns until the table fits.
func (t *Terminal) columnWidths(rows [][]Phrase) []int {
	var widths []int
	for _, cells := range rows {
		for i, cell := range cells {
			if i == len(widths) {
				widths = append(widths, 2)
			}
			widths[i] = min(max(widths[i], t.visible(cell).width()), lineWidth)
		}
	}
	total := 0
	for _, w := range widths {
		total += w + 2
	}
	for ; total > lineWidth; total-- {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
	return widths
}

func (t *Terminal) end() {}
