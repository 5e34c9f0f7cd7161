package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

func (r *run) replCommand() *cobra.Command {
	return r.command(&cobra.Command{Use: "repl"}, func(context.Context, []string) error { return errors.ErrUnsupported })
}
