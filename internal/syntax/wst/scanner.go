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
	file   *source.File
	token  string // "" at the end
	isName bool
	pos    int
	count  int
	err    error
}

func (s *scanner) seek(ctx context.Context, pos int) {
	s.pos, s.token = pos, ""
	s.next(ctx)
}

func (s *scanner) next(ctx context.Context) {
	if s.count++; s.err == nil && s.count%pollInterval == 1 {
		s.err = ctx.Err()
	}
	if s.err != nil {
		s.token, s.isName = "", false
		return
	}
	rest := strings.TrimLeftFunc(s.file.Text[s.pos+len(s.token):], unicode.IsSpace)
	s.pos = len(s.file.Text) - len(rest)
	size := punctuation(rest)
	for s.isName = size == 0 && rest != ""; s.isName && size < len(rest) && punctuation(rest[size:]) == 0; {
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
func punctuation(text string) int {
	switch {
	case text == "":
		return 0
	case text[0] == '(' || text[0] == ')' || text[0] == ',':
		return 1
	case strings.HasPrefix(text, "->="):
		return 3
	case strings.HasPrefix(text, "->"):
		return 2
	}
	return 0
}

func (s *scanner) accept(ctx context.Context, token string) bool {
	found := s.token == token
	if found {
		s.next(ctx)
	}
	return found
}

func (s *scanner) expect(ctx context.Context, token string) {
	if !s.accept(ctx, token) {
		s.expected(`"` + token + `"`)
	}
}

func (s *scanner) expected(what string) {
	found := `"` + source.Shorten(s.token) + `"`
	if s.token == "" {
		found = "the end of the file"
	}
	s.fail(s.file.Errorf(source.Pos(s.pos), "expected %s, found %s", what, found))
}

func (s *scanner) fail(err *source.Error) {
	if s.err == nil {
		s.err = err
	}
	s.token, s.isName = "", false
}

// skipSection moves past the ")" that closes the "(" at open.
func (s *scanner) skipSection(ctx context.Context, open int) {
	for at, depth := open, 0; at < len(s.file.Text); at++ {
		switch s.file.Text[at] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				s.seek(ctx, at+1)
				return
			}
		}
	}
	s.fail(s.file.Errorf(source.Pos(open), `this "(" is never closed`))
}
