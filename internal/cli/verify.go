package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

func (r *run) verifyCommand() *cobra.Command {
	return r.command(&cobra.Command{Use: "verify"}, func(context.Context, []string) error { return errors.ErrUnsupported })
}
