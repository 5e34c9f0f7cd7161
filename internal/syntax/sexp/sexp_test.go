package sexp

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/internal/source"
)

func reader(text string, dialect Dialect) *Reader {
	return NewReader(&source.File{Name: "f", Text: text}, dialect)
}

// drain lists every form with its place, and every error.
func drain(r *Reader) []string {
	var all []string
	for {
		e, err := r.Next()
		switch {
		case errors.Is(err, io.EOF):
			return all
		case err != nil:
			all = append(all, err.Error())
		default:
			all = append(all, fmt.Sprintf("%d:%d %s", r.Line(e), e.Errorf("").Column, e))
		}
	}
}

var cases = []struct {
	dialect Dialect
	text    string
	want    []string
}{
	{SMTLIB, "(a ( b\n c) ; (no\n () )  x\n(é\u00a0d)", []string{"1:1 (a (b c) ())", "3:8 x", "4:1 (é d)"}},
	{SMTLIB, `(a|b )|"c"")\")(d)`, []string{`1:1 (a |b )| "c"")\")`, "1:16 (d)"}},
	{Egglog, `(a|b | "c\")\\")(d)`, []string{`1:1 (a|b | "c\")\\")`, "1:17 (d)"}},
	{SMTLIB, "(a)) (b)", []string{"1:1 (a)", `f:1:4: this ")" closes nothing`, "1:6 (b)"}},
	{SMTLIB, "(a\n (b) (c", []string{`f:2:6: this "(" is never closed`}},
	{SMTLIB, "(a |b)", []string{`f:1:4: this | is never closed`}},
	{Egglog, `(a "b\`, []string{`f:1:4: this " is never closed`}},
	{SMTLIB, " ; nothing", nil},
}

func TestFilesAndStreams(t *testing.T) {
	for _, c := range cases {
		require.Equal(t, c.want, drain(reader(c.text, c.dialect)))
		require.Equal(t, c.want, drain(NewStream("f", iotest.OneByteReader(strings.NewReader(c.text)), c.dialect)))
	}
}

func TestStreamEncodings(t *testing.T) {
	for _, text := range []string{"\uFEFF(é)\r\n(b)", "(\xE9)\r(b)", "\xFF\xFE(\x00\xE9\x00)\x00\n\x00(\x00b\x00)\x00"} {
		require.Equal(t, []string{"1:1 (é)", "2:1 (b)"}, drain(NewStream("f", iotest.OneByteReader(strings.NewReader(text)), SMTLIB)))
	}
}

func TestStreamReadsNoFurtherThanItMust(t *testing.T) {
	r := NewStream("f", io.MultiReader(strings.NewReader("(a) (b)"), iotest.ErrReader(errors.New("too far"))), SMTLIB)
	require.Equal(t, []string{"1:1 (a)", "1:5 (b)", "f: cannot read: too far"}, drain(r))
}

func TestAccessors(t *testing.T) {
	r := reader(`(f (g x) |a b| "say ""hi""") (other form here)`, SMTLIB)
	e, err := r.Next()
	require.NoError(t, err)
	require.Equal(t, "f", e.Head())
	var texts []string
	for item := range e.From(1) {
		texts = append(texts, item.Text())
	}
	require.Equal(t, []string{"(g x)", "a b", `say "hi"`}, texts)
	require.Empty(t, e.At(2).Word())
}

func TestDeepNesting(t *testing.T) {
	text := strings.Repeat("(f ", 1e6) + "a" + strings.Repeat(")", 1e6)
	e, err := reader(text, SMTLIB).Next()
	require.NoError(t, err)
	require.True(t, text == e.String())
}

func FuzzStreamEqualsFile(f *testing.F) {
	for _, c := range cases {
		f.Add(c.text, c.dialect == Egglog)
	}
	f.Fuzz(func(t *testing.T, text string, egglog bool) {
		dialect := SMTLIB
		if egglog {
			dialect = Egglog
		}
		streamed := drain(NewStream("f", iotest.OneByteReader(strings.NewReader(text)), dialect))
		isOdd := func(r rune) bool { return r < '\t' || '\r' < r && r < ' ' || r == '\uFEFF' }
		if !utf8.ValidString(text) || slices.ContainsFunc([]rune(text), isOdd) {
			return // a stream guesses the encoding piece by piece
		}
		file, err := source.Decode("f", []byte(text))
		require.NoError(t, err)
		require.Equal(t, drain(NewReader(file, dialect)), streamed)
	})
}
