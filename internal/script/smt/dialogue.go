package smt

import (
	"bufio"
	"io"
)

// A dialogue sends the responses so far before it waits for input.
type dialogue struct {
	in  io.Reader
	out *bufio.Writer
}

func (d dialogue) Read(p []byte) (int, error) {
	if err := d.out.Flush(); err != nil {
		return 0, err
	}
	return d.in.Read(p)
}
