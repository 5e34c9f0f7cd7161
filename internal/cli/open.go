package cli

import (
	"context"
	"errors"
	"io"

	"github.com/groundwork-eq/groundwork/internal/source"
)

const stdinName = "<stdin>"

// open reads and decodes a file, or standard input for "-".
func (r *run) open(ctx context.Context, path string) (*source.File, error) {
	if path != "-" || !isTerminal(r.stdin) {
		r.progress.show("reading")
	}
	// A read from a terminal or a pipe cannot be cancelled, only left behind.
	return await(ctx, func() (*source.File, error) {
		if path == "-" {
			return source.Read(stdinName, r.stdin)
		}
		return source.Open(path)
	})
}

// await returns the result of a blocking call, or the context's error if that
// comes first.
func await[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var result, none T
	if err := ctx.Err(); err != nil {
		return none, err
	}
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// A stream is standard input that gives up when its context ends.
type stream struct {
	ctx   context.Context
	stdin io.Reader
}

func (s stream) Read(p []byte) (int, error) {
	data, err := await(s.ctx, func() ([]byte, error) {
		buffer := make([]byte, len(p)) // its own, since the read may outlive this call
		n, err := s.stdin.Read(buffer)
		return buffer[:n], err
	})
	return copy(p, data), err
}

// isBadLine reports whether reading a stream may go on after err.
func isBadLine(err error) bool {
	fault, ok := errors.AsType[*source.Error](err)
	return ok && fault.Line > 0
}
