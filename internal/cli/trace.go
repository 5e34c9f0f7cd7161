package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

func (r *run) traceCommand() *cobra.Command {
	return r.command(&cobra.Command{Use: "trace"}, func(context.Context, []string) error { return errors.ErrUnsupported })
}
