package export

import (
	"bufio"
	"io"

	"github.com/groundwork-eq/groundwork/term"
)

// A Layout is the text around and between the arguments of a term.
type Layout struct{ Open, Name, Before, Between, Close string }

// A Printer writes terms. A failure to write shows when it is flushed.
type Printer struct {
	*bufio.Writer
	bank   *term.Bank
	layout func(term.Term) Layout
	named  map[term.Term]string
	stack  []frame
}

type frame struct {
	term term.Term
	next uint32
}

// NewPrinter returns a printer that lays out each subterm as layout says.
func NewPrinter(w io.Writer, bank *term.Bank, layout func(term.Term) Layout) *Printer {
	return &Printer{Writer: bufio.NewWriterSize(w, 64<<10), bank: bank, layout: layout, named: map[term.Term]string{}}
}

// List lays out a term as an s-expression.
func List(name string, arity int) Layout {
	if arity == 0 {
		return Layout{Name: name}
	}
	return Layout{"(", name, " ", " ", ")"}
}

// Abbreviate makes the printer write name for t from now on.
func (p *Printer) Abbreviate(t term.Term, name string) { p.named[t] = name }

// Text writes its arguments one after the other.
func (p *Printer) Text(texts ...string) {
	for _, text := range texts {
		_, _ = p.WriteString(text)
	}
}

// Pair writes the sides of an equation among three texts.
func (p *Printer) Pair(before string, e term.Equation, between, after string) {
	p.Text(before)
	p.Term(e.Left)
	p.Text(between)
	p.Term(e.Right)
	p.Text(after)
}

// Term writes t.
func (p *Printer) Term(t term.Term) {
	for p.enter(t); len(p.stack) > 0; {
		top := &p.stack[len(p.stack)-1]
		args, layout := p.bank.Args(top.term), p.layout(top.term)
		if top.next == 0 {
			p.Text(layout.Open, layout.Name, layout.Before)
		} else if int(top.next) < len(args) {
			p.Text(layout.Between)
		}
		if int(top.next) == len(args) {
			p.Text(layout.Close)
			p.stack = p.stack[:len(p.stack)-1]
			continue
		}
		top.next++
		p.enter(args[top.next-1])
	}
}

func (p *Printer) enter(t term.Term) {
	if name, ok := p.named[t]; ok {
		p.Text(name)
	} else {
		p.stack = append(p.stack, frame{term: t})
	}
}
