// Package source decodes input text and reports errors at places in it. Every
// reader starts from a [File] and fails with an [Error].
package source

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/groundwork-eq/groundwork/internal/flat"
)

const (
	// MaxSize is the largest input in bytes. It keeps positions and handles
	// within 32 bits, and is some forty million equations.
	MaxSize = 1 << 30
	// MaxDepth is the deepest nesting of brackets and operators. Readers keep
	// their own stacks, so this only bounds the memory that a stray file takes.
	MaxDepth = 20_000_000
	// MaxDigits is the longest numeral that is given a value. Converting one
	// takes time quadratic in its length.
	MaxDigits = 10_000
)

// A Pos is a byte offset in the text of a [File].
type Pos uint32

// A File is decoded input: valid UTF-8, no byte-order mark, "\n" line ends.
type File struct {
	Name string
	Text string
	// LinesBefore counts the lines that precede Text, when Text is one piece
	// of a stream.
	LinesBefore int
}

// Open reads and decodes the file at path.
func Open(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	defer func() { _ = f.Close() }()
	return Read(path, f)
}

// Read reads r to its end and decodes it.
func Read(name string, r io.Reader) (*File, error) {
	size := int64(0)
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	if size > MaxSize {
		return nil, tooLarge(name)
	}
	data := flat.Make[byte](0, int(size)+512)
	for {
		data = flat.Grow(data, 1)
		n, err := r.Read(data[len(data):min(cap(data), MaxSize+1)])
		data = data[:len(data)+n]
		switch {
		case len(data) > MaxSize:
			return nil, tooLarge(name)
		case errors.Is(err, io.EOF):
			return Decode(name, data)
		case err != nil:
			return nil, cannotRead(name, err)
		case len(data) >= 4 && string(data[:4]) == "\x00\x00\x00\x00":
			return nil, notText(name) // do not read a device to the size limit
		}
	}
}

func tooLarge(name string) *Error {
	return &Error{File: name, Message: "the input is larger than the limit of 1 GiB"}
}

func cannotRead(name string, err error) *Error {
	cause := err
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		cause = pathErr.Err
	}
	return &Error{File: name, Message: "cannot read: " + cause.Error(), cause: err}
}

// Lines turns positions into line numbers. Asking in increasing order costs one
// pass over the text in all.
type Lines struct {
	File   *File
	pos    Pos
	passed int
}

// At returns the line of pos, counted from 1.
func (l *Lines) At(pos Pos) int {
	if pos < l.pos {
		l.passed -= strings.Count(l.File.Text[pos:l.pos], "\n")
	} else {
		l.passed += strings.Count(l.File.Text[l.pos:pos], "\n")
	}
	l.pos = pos
	return l.File.LinesBefore + l.passed + 1
}
