package cli

import (
	"context"
	"errors"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/term"
)

// explainRewrites is normalize --explain, as text or JSON.
func (r *run) explainRewrites(_ context.Context, _ *input, _ *equiv.Theory, _ []term.Term) error {
	return errors.ErrUnsupported
}
