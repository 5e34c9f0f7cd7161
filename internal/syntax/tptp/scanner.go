package tptp

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/groundwork-eq/groundwork/internal/source"
)

// pollInterval is how many tokens pass between looks at the context.
const pollInterval = 1 << 12

type kind uint8

const (
	end      kind = iota
	word          // lower_case or 'quoted'
	variable      // Upper_case
	defined       // $word
	object        // "distinct object"
	number
	operator // also punctuation
)

// A scanner holds one token. After the first error it is at the end for good.
type scanner struct {
	ctx   context.Context // of the one call that the scanner lives in
	file  *source.File
	kind  kind
	token string // as written
	pos   int
	count int
	err   error
}

var isWordByte = func() (table [256]bool) {
	for c := range byte(utf8.RuneSelf) {
		table[c] = c == '_' || isDigit(c) || isLower(c|0x20)
	}
	return table
}()

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' }

func (s *scanner) next() {
	if s.count++; s.count%pollInterval == 1 && s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err != nil {
		s.kind, s.token = end, ""
		return
	}
	s.pos += len(s.token)
	s.skipSpace()
	rest, size := s.file.Text[s.pos:], 1
	if rest == "" || s.err != nil {
		s.kind, s.token = end, ""
		return
	}
	switch c := rest[0]; {
	case c == '(' || c == ')' || c == ',' || c == '.':
		s.kind = operator
	case isLower(c):
		s.kind, size = word, wordEnd(rest, 1)
	case isLower(c | 0x20):
		s.kind, size = variable, wordEnd(rest, 1)
	case c == '$':
		s.kind, size = defined, wordEnd(rest, len(rest)-len(strings.TrimLeft(rest, "$")))
	case isDigit(c), (c == '-' || c == '+') && len(rest) > 1 && isDigit(rest[1]):
		s.kind, size = number, numberEnd(rest)
	case c == '\'':
		s.kind, size = word, s.quoteEnd(rest)
	case c == '"':
		s.kind, size = object, s.quoteEnd(rest)
	default:
		s.kind, size = operator, operatorEnd(rest)
	}
	if s.token = rest[:size]; s.err != nil {
		s.kind = end
	}
}

func (s *scanner) skipSpace() {
	for text := s.file.Text; s.pos < len(text); {
		switch c := text[s.pos]; {
		case c == ' ' || '\t' <= c && c <= '\r':
			s.pos++
		case c == '%' || c == '#': // provers start their own remarks with #
			line, _, _ := strings.Cut(text[s.pos:], "\n")
			s.pos += len(line)
		case c == '/' && strings.HasPrefix(text[s.pos:], "/*"):
			inside, _, closed := strings.Cut(text[s.pos+2:], "*/")
			if !closed {
				s.failAt(s.pos, "this comment is never closed")
				return
			}
			s.pos += len(inside) + 4
		case c < utf8.RuneSelf:
			return
		default:
			r, size := utf8.DecodeRuneInString(text[s.pos:])
			if !unicode.IsSpace(r) {
				return
			}
			s.pos += size
		}
	}
}

func wordEnd(text string, at int) int {
	for at < len(text) && isWordByte[text[at]] {
		at++
	}
	return at
}

// numberEnd takes in 1/3 and 1.5e-3 whole.
func numberEnd(text string) int {
	at := wordEnd(text, 1)
	for at+1 < len(text) && strings.IndexByte("./+-", text[at]) >= 0 && isDigit(text[at+1]) {
		at = wordEnd(text, at+1)
	}
	return at
}

func operatorEnd(text string) int {
	if text[0] == '=' && !strings.HasPrefix(text, "=>") {
		return 1
	}
	for _, long := range [...]string{"!=", "=>", "<=>", "<~>", "<=", "~|", "~&"} {
		if strings.HasPrefix(text, long) {
			return len(long)
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	return size
}

func (s *scanner) quoteEnd(text string) int {
	for at := 1; at < len(text) && text[at] != '\n'; at++ {
		switch text[at] {
		case '\\':
			if !strings.HasPrefix(text[at+1:], "\n") {
				at++
			}
		case text[0]:
			return at + 1
		}
	}
	s.failAt(s.pos, "this %c is not closed on its line", text[0])
	return 0
}

var unescaper = strings.NewReplacer(`\\`, `\`, `\'`, `'`)

// name returns the token without its single quotes: 'a' and a are one name.
func (s *scanner) name() string {
	if s.kind != word || s.token[0] != '\'' {
		return s.token
	}
	return unescaper.Replace(s.token[1 : len(s.token)-1])
}

func (s *scanner) accept(token string) bool {
	found := s.token == token
	if found {
		s.next()
	}
	return found
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.expected(`"` + token + `"`)
	}
}

func (s *scanner) expected(what string) {
	found := `"` + source.Shorten(s.token) + `"`
	if s.kind == end {
		found = "the end of the file"
	}
	s.failAt(s.pos, "expected %s, found %s", what, found)
}

func (s *scanner) failAt(pos int, format string, args ...any) {
	if s.err == nil {
		s.err = s.file.Errorf(source.Pos(pos), format, args...)
	}
	s.kind, s.token = end, ""
}
