package smt

import (
	"bufio"
	"context"
	"errors"
	"io"
)

// A dialogue sends the responses so far before it waits for input, and gives up
// waiting when its context ends.
type dialogue struct {
	ctx    context.Context
	in     io.Reader
	out    *bufio.Writer
	buffer [64 << 10]byte // its own, since a read that was given up may yet fill it
}

func (d *dialogue) Read(p []byte) (int, error) {
	if err := errors.Join(d.out.Flush(), d.ctx.Err()); err != nil {
		return 0, err
	}
	var n int
	done, room := make(chan error, 1), min(len(p), len(d.buffer))
	go func() {
		var err error
		n, err = d.in.Read(d.buffer[:room])
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, d.buffer[:n]), err
	case <-d.ctx.Done():
		return 0, d.ctx.Err()
	}
}
