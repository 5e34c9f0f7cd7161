package wst

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/groundwork-eq/groundwork/internal/source"
)

// pollInterval is how many tokens pass between looks at the context.
const pollInterval = 1 << 12

// A scanner holds one token. After the first error it is at the end for good.
type scanner struct {
	ctx    context.Context // of the one call that the scanner lives in
	file   *source.File
	token  string // "" at the end
	isName bool
	pos    int
	count  int
	err    error

	inEquations bool // "==" needs no space around it; elsewhere it may be part of a name
}

func (s *scanner) seek(pos int) {
	s.pos, s.token = pos, ""
	s.next()
}

func (s *scanner) next() {
	if s.count++; s.err == nil && s.count%pollInterval == 1 {
		s.err = s.ctx.Err()
	}
	if s.err != nil {
		s.token, s.isName = "", false
		return
	}
	rest := strings.TrimLeftFunc(s.file.Text[s.pos+len(s.token):], unicode.IsSpace)
	s.pos = len(s.file.Text) - len(rest)
	size := s.punctuation(rest)
	for s.isName = size == 0 && rest != ""; s.isName && size < len(rest) && s.punctuation(rest[size:]) == 0; {
		r, width := utf8.DecodeRuneInString(rest[size:])
		if unicode.IsSpace(r) {
			break
		}
		size += width
	}
	s.token = rest[:size]
	s.isName = s.isName && s.token != "==" && s.token != "|"
}

// punctuation returns the length of the bracket, comma or arrow that starts text, or 0.
func (s *scanner) punctuation(text string) int {
	switch {
	case text == "":
		return 0
	case text[0] == '(' || text[0] == ')' || text[0] == ',':
		return 1
	case strings.HasPrefix(text, "->="):
		return 3
	case strings.HasPrefix(text, "->"), s.inEquations && strings.HasPrefix(text, "=="):
		return 2
	}
	return 0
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
	if s.token == "" {
		found = "the end of the file"
	}
	s.failAt(s.pos, "expected %s, found %s", what, found)
}

func (s *scanner) failAt(pos int, format string, args ...any) {
	s.fail(s.file.Errorf(source.Pos(pos), format, args...))
}

func (s *scanner) fail(err *source.Error) {
	if s.err == nil {
		s.err = err
	}
	s.token, s.isName = "", false
}
