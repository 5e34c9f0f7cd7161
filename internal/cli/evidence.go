package cli

import (
	"context"
	"errors"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

// reasons explains the answer to each goal, by its index.
type reasons interface {
	text(printer *term.Printer, goal int) string // whole indented lines
	json(printer *term.Printer, goal int) *reasonJSON
}

type reasonJSON struct{}

// answerWithEvidence decides the goals for --explain or --certificate, and writes
// the certificate. The reasons are nil without --explain.
func (r *run) answerWithEvidence(_ context.Context, _ *input, _ order.Order) ([]equiv.Verdict, reasons, error) {
	return nil, nil, errors.ErrUnsupported
}

// certifyRules returns the reduced system and writes its certificate.
func (r *run) certifyRules(_ context.Context, _ *input) ([]term.Equation, error) {
	return nil, errors.ErrUnsupported
}
