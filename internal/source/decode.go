package source

import (
	"bytes"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\uFEFF"

// Decode turns UTF-8, UTF-16 or Windows-1252 with any line ends into a [File].
// It may keep data, which must not change afterwards.
func Decode(name string, data []byte) (*File, error) {
	if enc := detect(data); enc != nil {
		decoded, err := enc.NewDecoder().Bytes(data)
		if err != nil {
			return nil, notText(name)
		}
		data = decoded
		// Decoders replace what they cannot read, and two names that differ
		// only there would become one.
		if at := bytes.IndexRune(data, utf8.RuneError); at >= 0 {
			return nil, damaged(name, data, at)
		}
	} else if at := firstInvalid(data); at >= 0 {
		return nil, damaged(name, data, at)
	}
	text := unsafe.String(unsafe.SliceData(data), len(data))
	if isBinary(text) {
		return nil, notText(name)
	}
	return &File{Name: name, Text: unixLines(strings.TrimPrefix(text, byteOrderMark))}, nil
}

// detect returns the encoding of data, or nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	if enc := detectUTF16(data); enc != nil {
		return enc
	}
	if utf8.Valid(data) || hasMultibyte(data) {
		return nil
	}
	return charmap.Windows1252
}

// detectUTF16 goes by the byte-order mark, else by which half of each pair of
// bytes holds the zeros that ASCII characters leave.
func detectUTF16(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range data[:min(len(data), 1024)] {
		if c == 0 {
			zeros[i%2]++
		}
	}
	enough := max(min(len(data), 1024)/8, 1)
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), zeros[1] > enough && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), zeros[0] > enough && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// hasMultibyte reports whether most of what is not ASCII in data is well-formed
// UTF-8, which marks damaged UTF-8 rather than a code page.
func hasMultibyte(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance >= 0
}

func firstInvalid(data []byte) int {
	if utf8.Valid(data) {
		return -1
	}
	for at := 0; ; {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size <= 1 {
			return at
		}
		at += size
	}
}

// isBinary looks for a zero byte anywhere, or many control bytes at the start.
func isBinary(text string) bool {
	head, controls := text[:min(len(text), 1024)], 0
	for i := range len(head) {
		if c := head[i]; c < ' ' && (c < '\t' || c > '\r') {
			controls++
		}
	}
	return controls > 16+len(head)/20 || strings.IndexByte(text, 0) >= 0
}

func unixLines(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
}

const saveAsUTF8 = "save the file as UTF-8 text"

func notText(name string) *Error {
	return &Error{File: name, Message: "this is a binary file, not text", Hint: saveAsUTF8}
}

func damaged(name string, data []byte, at int) *Error {
	if isBinary(string(data)) {
		return notText(name)
	}
	before := unixLines(strings.TrimPrefix(string(data[:at]), byteOrderMark))
	f := File{Name: name, Text: before + unixLines(strings.ToValidUTF8(string(data[at:]), "\uFFFD"))}
	return f.Errorf(Pos(len(before)), "these bytes are no character in the file's encoding").WithHint(saveAsUTF8)
}
