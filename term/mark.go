package term

// A Span is the bytes of a text from Start up to End.
type Span struct{ Start, End int }

// Mark is [Printer.Format], and also returns where the outermost subterms that
// marked holds for stand in the text. The path of a subterm lists the argument
// indexes, from 0, that lead to it; it is valid during the call only.
func (p *Printer) Mark(t Term, marked func(subterm Term, path []int) bool) (string, []Span) {
	p.marker = &marker{marked: marked}
	defer func() { p.marker = nil }()
	text := p.Format(t)
	return text, p.marker.spans
}

// A marker follows a printer through one term. A nil marker does nothing.
type marker struct {
	marked func(Term, []int) bool
	path   []int
	spans  []Span
	open   int // 1 + the depth of the marked subterm being printed, or 0
}

func (m *marker) reset() {
	if m != nil {
		*m = marker{marked: m.marked}
	}
}

func (m *marker) enter(t Term, above []printFrame, at int) {
	if m == nil || m.open > 0 {
		return
	}
	depth := len(above)
	if depth > 0 {
		m.path = append(m.path[:depth-1], int(above[depth-1].next)-1)
	}
	if m.marked(t, m.path[:depth]) {
		m.spans, m.open = append(m.spans, Span{Start: at}), depth+1
	}
}

func (m *marker) leave(depth, at int) {
	if m != nil && m.open == depth+1 {
		m.spans[len(m.spans)-1].End, m.open = at, 0
	}
}
