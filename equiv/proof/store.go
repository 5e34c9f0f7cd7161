package proof

import (
	"github.com/groundwork-eq/groundwork/internal/flat"
	"github.com/groundwork-eq/groundwork/term"
)

// A Builder puts evidence into a [Certificate].
type Builder struct {
	bank        *term.Bank
	certificate Certificate
	symbols     []int32 // by handle: the place in the certificate, from 1
	terms       []int32
	stack       []term.Term
}

// NewBuilder returns a builder whose certificate claims nothing yet.
func NewBuilder(bank *term.Bank) *Builder {
	return &Builder{bank: bank, certificate: Certificate{Format: Format, Version: Version}}
}

// Certificate returns the certificate, which later calls add to.
func (b *Builder) Certificate() *Certificate { return &b.certificate }

// Symbol returns the place of f in the table of symbols, and adds it if it is new.
func (b *Builder) Symbol(f term.Symbol) int {
	if b.symbols = flat.Extend(b.symbols, int(f)+1); b.symbols[f] == 0 {
		stored := StoredSymbol{b.bank.Name(f), b.bank.Arity(f), b.bank.Kind(f) == term.Connective}
		b.certificate.Symbols = flat.Append(b.certificate.Symbols, stored)
		b.symbols[f] = int32(len(b.certificate.Symbols))
	}
	return int(b.symbols[f]) - 1
}

// Term returns the place of the ground term t in the table of terms, and adds it
// if it is new.
func (b *Builder) Term(t term.Term) int {
	b.terms = flat.Extend(b.terms, int(t)+1)
	for b.stack = append(b.stack, t); len(b.stack) > 0; {
		height := len(b.stack)
		top := b.stack[height-1]
		if b.terms[top] == 0 {
			b.pushMissing(b.bank.Args(top))
		}
		if len(b.stack) == height {
			b.store(top)
			b.stack = b.stack[:height-1]
		}
	}
	return int(b.terms[t]) - 1
}

func (b *Builder) pushMissing(args []term.Term) {
	for i := len(args) - 1; i >= 0; i-- {
		if b.terms[args[i]] == 0 {
			b.stack = append(b.stack, args[i])
		}
	}
}

func (b *Builder) store(t term.Term) {
	if b.terms[t] != 0 {
		return
	}
	entry := append(make([]int, 0, 1+len(b.bank.Args(t))), b.Symbol(b.bank.Head(t)))
	for _, arg := range b.bank.Args(t) {
		entry = append(entry, int(b.terms[arg])-1)
	}
	b.certificate.Terms = flat.Append(b.certificate.Terms, entry)
	b.terms[t] = int32(len(b.certificate.Terms))
}

// AddEqual claims that the goals of the proof hold.
func (b *Builder) AddEqual(proof *Proof) {
	offset := b.addSteps(proof)
	for _, goal := range proof.Goals {
		stored := StoredGoal{b.Term(goal.Left), b.Term(goal.Right), equal.String(), new(offset + goal.Step)}
		b.certificate.Goals = append(b.certificate.Goals, stored)
	}
}

// SetNotEqual claims that the goals fail in the model. A certificate has one model.
func (b *Builder) SetNotEqual(model *Model, goals ...term.Equation) {
	stored := &StoredModel{Size: model.Size, Default: model.Default(), Rows: make([][]int, len(model.Rows))}
	for i, row := range model.Rows {
		entry := append(make([]int, 0, len(row.Args)+2), b.Symbol(row.Symbol))
		stored.Rows[i] = append(append(entry, row.Args...), row.Value)
	}
	b.certificate.Model = stored
	for _, goal := range goals {
		b.certificate.Goals = append(b.certificate.Goals, StoredGoal{b.Term(goal.Left), b.Term(goal.Right), notEqual.String(), nil})
	}
}

// SetSystem claims that the goals of the proof, read left to right, are the
// reduced system.
func (b *Builder) SetSystem(proof *Proof) {
	offset := b.addSteps(proof)
	b.certificate.System = make([]StoredRule, len(proof.Goals))
	for i, rule := range proof.Goals {
		b.certificate.System[i] = StoredRule{b.Term(rule.Left), b.Term(rule.Right), offset + rule.Step}
	}
}

// addSteps returns the place that the first step of the proof gets.
func (b *Builder) addSteps(proof *Proof) int {
	offset := len(b.certificate.Steps)
	b.certificate.Steps = flat.Grow(b.certificate.Steps, len(proof.Steps))
	for _, step := range proof.Steps {
		stored := StoredStep{Left: b.Term(step.Left), Right: b.Term(step.Right), By: step.Kind}
		for _, premise := range step.Premises {
			stored.Premises = append(stored.Premises, offset+premise)
		}
		switch step.Kind {
		case Given:
			stored.Index = new(step.Index)
		case Instance:
			stored.Index, stored.Substitution = new(step.Index), map[string]int{}
			for _, v := range step.Rule.Variables() {
				stored.Substitution[b.bank.Name(b.bank.Head(v))] = b.Term(step.Rule.Values[v])
			}
		case Trusted:
			stored.Name = step.Rule.Name
		}
		b.certificate.Steps = append(b.certificate.Steps, stored)
	}
	return offset
}
