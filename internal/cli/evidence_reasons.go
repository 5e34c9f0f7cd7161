package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/internal/render"
	"github.com/groundwork-eq/groundwork/term"
)

// reasons explains the answer to each goal, by its index.
type reasons interface {
	text(printer *term.Printer, goal int) string // whole indented lines
	json(printer *term.Printer, goal int) *reasonJSON
}

type reasonJSON struct {
	Proof       *render.Proof `json:"proof,omitempty"`
	NormalForms *equationJSON `json:"normal_forms,omitempty"`
	Values      []int         `json:"values,omitempty"` // of the two sides in the model
	Model       *render.Model `json:"model,omitempty"`  // with the first goal that fails in it
}

// An explanation holds the evidence for the goals of a problem without formulas.
type explanation struct {
	in           *input
	verdicts     []equiv.Verdict
	proofs       []*proof.Proof  // of the goals that hold
	normalForms  []term.Equation // of the others
	model        *proof.Model
	firstRefuted int
}

func explain(ctx context.Context, in *input, evidence *equiv.Evidence) (reasons, error) {
	n := len(in.Goals)
	e := &explanation{
		in: in, verdicts: evidence.Verdicts, proofs: make([]*proof.Proof, n), normalForms: make([]term.Equation, n),
		firstRefuted: slices.Index(evidence.Verdicts, equiv.NotEqual),
	}
	var err error
	if e.firstRefuted >= 0 {
		e.model, err = evidence.Model(ctx)
	}
	for i := 0; i < n && err == nil; i++ {
		if e.verdicts[i] == equiv.Equal {
			e.proofs[i], err = evidence.Proof(ctx, i)
		} else {
			e.normalForms[i], err = evidence.NormalForms(ctx, i)
		}
	}
	return e, err
}

func (e *explanation) json(printer *term.Printer, goal int) *reasonJSON {
	if e.verdicts[goal] == equiv.Equal {
		return &reasonJSON{Proof: render.NewProof(printer, e.proofs[goal])}
	}
	reason := &reasonJSON{NormalForms: new(equationToJSON(printer, e.normalForms[goal]))}
	if e.verdicts[goal] == equiv.NotEqual {
		reason.Values = []int{e.model.Value(e.in.Goals[goal].Left), e.model.Value(e.in.Goals[goal].Right)}
	}
	if goal == e.firstRefuted {
		reason.Model = render.NewModel(e.model)
	}
	return reason
}

func (e *explanation) text(printer *term.Printer, goal int) string {
	return printer.Line("  " + strings.Join(e.lines(e.json(printer, goal)), "\n  "))
}

func (e *explanation) lines(reason *reasonJSON) []string {
	if reason.Proof != nil {
		return reason.Proof.Lines()
	}
	forms := reason.NormalForms.Left + " and " + reason.NormalForms.Right
	if reason.Values == nil {
		return []string{"the least forms found are " + forms + ", but the rules may still make them equal"}
	}
	lines := []string{"the normal forms differ: " + forms}
	values := fmt.Sprintf("the left side is %s and the right side is %s", render.Element(reason.Values[0]), render.Element(reason.Values[1]))
	if reason.Model == nil {
		return append(lines, "in the model above, "+values)
	}
	holds := "every equation holds"
	if len(e.in.Rules) > 0 {
		holds = "every equation and rule holds"
	}
	lines = append(lines, fmt.Sprintf("in this model %s, but %s", holds, values))
	for _, line := range reason.Model.Lines() {
		lines = append(lines, "  "+line)
	}
	return lines
}
