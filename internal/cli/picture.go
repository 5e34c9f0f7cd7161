package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

type pictureOptions struct{}

func (o *pictureOptions) flags(*cobra.Command) {}

// draw prints a rebuilt e-graph in the format "dot" or "svg".
func (r *run) draw(_ context.Context, _ *egraph.Graph, _ order.Order, _ []term.Term, _ string, _ pictureOptions) error {
	return errors.ErrUnsupported
}
