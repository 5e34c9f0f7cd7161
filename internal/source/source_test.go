package source

import (
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEveryEncodingAndLineEndReadsTheSame(t *testing.T) {
	const want = "café × 2 = b\ngoal b = b\n"
	for _, enc := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, err := enc.NewEncoder().String(strings.ReplaceAll(want, "\n", end))
			require.NoError(t, err)
			file, err := Read("test", strings.NewReader(data))
			require.NoError(t, err)
			require.Equal(t, want, file.Text, "%v %q", enc, end)
		}
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	for data, want := range map[string]string{
		"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00": "test: this is a binary file, not text",
		"a = b\n\x00":                     "test: this is a binary file, not text",
		"α = β\nγ = \xff":                 "test:2:5: these bytes are no character in the file's encoding",
		"a\x81 = a\x8d":                   "test:1:2: these bytes are no character in the file's encoding",
		"\xff\xfea\x00\x00\xd8 \x00=\x00": "test:1:2: these bytes are no character in the file's encoding",
	} {
		_, err := Decode("test", []byte(data))
		require.EqualError(t, err, want)
	}
	_, err := Open(filepath.Join(t.TempDir(), "missing.eq"))
	require.ErrorIs(t, err, fs.ErrNotExist)
}

func TestDetailPointsAtTheColumn(t *testing.T) {
	file := &File{Name: "a\x1b.eq", Text: "first\n名前\t\x1b= !"}
	require.Equal(t, "a\\x1b.eq:2:7: no\n  名前 \\x1b= !\n             ^\nhint: yes\n",
		file.Errorf(Pos(len(file.Text)-1), "no").WithHint("yes").Detail())

	long := &File{Name: "long", Text: strings.Repeat("é", 100_000)}
	require.Less(t, len(long.Errorf(100_000, "no").Detail()), 400)
}

func TestLineReaderGoesOnAfterABadLine(t *testing.T) {
	lines := NewLineReader("in", strings.NewReader("one\r\nαβ\xff\nthree"))
	first, err := lines.Next()
	require.NoError(t, err)
	require.Equal(t, "one", first.Text)
	_, err = lines.Next()
	require.ErrorContains(t, err, "in:2:3: ")
	third, err := lines.Next()
	require.NoError(t, err)
	require.Equal(t, &File{Name: "in", Text: "three", LinesBefore: 2}, third)
	_, err = lines.Next()
	require.ErrorIs(t, err, io.EOF)
}
