package source

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// FromUTF16 returns in as UTF-8 if its first two bytes show that it is UTF-16.
// No statement is shorter, so looking at them delays no answer.
func FromUTF16(in io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(in, 64<<10)
	switch head, _ := buffered.Peek(2); {
	case len(head) < 2:
	case string(head) == "\xFF\xFE", head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(buffered)
	case string(head) == "\xFE\xFF", head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}

// A LineReader decodes a stream one line at a time.
type LineReader struct {
	name    string
	scanner *bufio.Scanner
	lines   int
}

// NewLineReader returns a reader of the lines of in. It waits for the first bytes.
func NewLineReader(name string, in io.Reader) *LineReader {
	scanner := bufio.NewScanner(FromUTF16(in))
	scanner.Buffer(nil, MaxSize)
	return &LineReader{name: name, scanner: scanner}
}

// Next returns the next line, without its end. After an [*Error] with a line number
// reading may go on. Any other error, io.EOF included, is final.
func (r *LineReader) Next() (*File, error) {
	if !r.scanner.Scan() {
		switch err := r.scanner.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			return nil, tooLarge(r.name)
		case err != nil:
			return nil, err
		}
		return nil, io.EOF
	}
	before := r.lines
	r.lines++
	file, err := Decode(r.name, []byte(r.scanner.Text()))
	if err != nil {
		if fault, ok := errors.AsType[*Error](err); ok && fault.Line > 0 {
			fault.Line += before
		}
		return nil, err
	}
	file.LinesBefore, r.lines = before, r.lines+strings.Count(file.Text, "\n")
	return file, nil
}
