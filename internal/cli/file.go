package cli

import (
	"context"

	"github.com/groundwork-eq/groundwork/term"
)

// runFile does what the users of a file's format expect.
func (r *run) runFile(ctx context.Context, path string) error {
	in, err := r.load(ctx, path)
	if err != nil {
		return err
	}
	theory, err := r.theory(ctx, in)
	if err != nil {
		return err
	}
	rules, err := theory.Rules(ctx)
	if err != nil {
		return err
	}
	printer := term.NewPrinter(in.Bank)
	if err := r.printRules(ctx, printer, rules); err != nil {
		return err
	}
	a, err := r.answer(ctx, in)
	if err != nil {
		return err
	}
	r.printAnswers(printer, a)
	return r.conclude(in, a)
}
