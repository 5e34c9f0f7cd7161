package cli_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestPipedLinesInAnyEncoding(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll("f(é) = a\ncheck f(é) = a\nrules\n", "\n", end)
		for _, e := range []encoding.Encoding{
			unicode.UTF8BOM, charmap.Windows1252,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			encoded, err := e.NewEncoder().String(text)
			require.NoError(t, err)
			_, stdout, stderr := feed(t.Context(), encoded, "repl")
			assert.Equal(t, "equal: f(é) = a\nf(é) -> a\n", stdout+stderr, "%v %q", e, end)
		}
	}
}

func TestStreamsGoOnAfterABadLine(t *testing.T) {
	for _, bad := range []string{"term f(\r", "term f(\n", "term é\xff\n"} {
		code, stdout, stderr := feed(t.Context(), "rule f(?x) => ?x\r"+"term f(a)\n"+bad+"term f(b)\r", "saturate", "-", "--mode", "incremental")
		assert.Equal(t, 2, code)
		assert.Equal(t, "a\nb\n", stdout)
		assert.Contains(t, stderr, "<stdin>:3:")
	}
	code, stdout, stderr := feed(t.Context(), "a = b\né\xff = a\nrules\n)\n", "repl")
	assert.Equal(t, 2, code)
	assert.Equal(t, "b -> a\n", stdout)
	assert.Regexp(t, "(?s)<stdin>:2:.*<stdin>:4:", stderr)
}
