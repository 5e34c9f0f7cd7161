package smtlib

import (
	"strings"
	"unicode"

	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
)

// symbol returns the name that e spells, if e is a symbol.
func symbol(e sexp.Expr) (string, bool) {
	if word := e.Word(); word != "" {
		c := word[0]
		return word, (c < '0' || c > '9') && c != ':' && c != '#' && !isReserved(word)
	}
	return e.Text(), e.Kind() == sexp.Quoted
}

func isReserved(word string) bool {
	switch word {
	case "!", "_", "as", "let", "forall", "exists", "match", "par":
		return true
	}
	return false
}

func expectSymbol(e sexp.Expr) (string, error) {
	name, ok := symbol(e)
	if ok {
		return name, nil
	}
	err := e.Errorf("expected a symbol, found %s", show(e))
	if e.Kind() == sexp.Word {
		err.Hint = "between bars it is a symbol: |" + show(e) + "|"
	}
	return "", err
}

// Quote returns name as a symbol, between bars if it needs them.
func Quote(name string) string {
	bare := name != "" && (name[0] < '0' || name[0] > '9') && !isReserved(name) && !IsCommand(name)
	for i := 0; bare && i < len(name); i++ {
		c := name[i]
		bare = 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || strings.IndexByte("_~!@$%^&*-+=<>.?/", c) >= 0
	}
	if bare {
		return name
	}
	return "|" + name + "|"
}

// Legal replaces the characters that even bars cannot hold.
func Legal(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '|' || r == '\\' || !unicode.IsGraphic(r) {
			return '_'
		}
		return r
	}, name)
}
