package source

import (
	"context"
	"io"
)

// Await returns the result of a blocking call, or the context's error if that
// comes first.
func Await[T any](ctx context.Context, call func() (T, error)) (T, error) {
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

// Cancellable returns in as a reader that gives up when ctx ends.
func Cancellable(ctx context.Context, in io.Reader) io.Reader { return cancellable{ctx, in} }

type cancellable struct {
	ctx context.Context
	in  io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	data, err := Await(c.ctx, func() ([]byte, error) {
		buffer := make([]byte, len(p)) // its own, since the read may outlive this call
		n, err := c.in.Read(buffer)
		return buffer[:n], err
	})
	return copy(p, data), err
}
