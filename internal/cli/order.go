package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

func (r *run) orderCommand() *cobra.Command {
	return r.command(&cobra.Command{Use: "order"}, func(context.Context, []string) error { return errors.ErrUnsupported })
}
