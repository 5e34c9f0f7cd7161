package cli

import (
	"context"
	"errors"

	"github.com/groundwork-eq/groundwork/internal/source"
)

const stdinName = "<stdin>"

// open reads and decodes a file, or standard input for "-".
func (r *run) open(ctx context.Context, path string) (*source.File, error) {
	if path != "-" || !isTerminal(r.stdin) {
		r.progress.show("reading")
	}
	// A read from a terminal or a pipe cannot be cancelled, only left behind.
	return source.Await(ctx, func() (*source.File, error) {
		if path == "-" {
			return source.Read(stdinName, r.stdin)
		}
		return source.Open(path)
	})
}

// isBadLine reports whether reading a stream may go on after err.
func isBadLine(err error) bool {
	fault, ok := errors.AsType[*source.Error](err)
	return ok && fault.Line > 0
}
