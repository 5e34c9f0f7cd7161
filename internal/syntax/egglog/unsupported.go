package egglog

import (
	"strings"

	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
)

func unsupported(at sexp.Expr, what string) *source.Error {
	return at.Errorf("%s is not supported", what).
		WithHint("groundwork runs the equational and relational core of egglog; docs/egglog.md lists it")
}

// unsupportedName describes a name of the full language that is outside the
// core, and returns "" for any other.
func unsupportedName(name string) string {
	switch name {
	case "function":
		return "function (a table with :merge or :no-merge)"
	case "set", "delete", "subsume", "include", "input", "output", "prove", "prove-exists", "unstable-combined-ruleset":
		return name
	case "f64", "bool", "BigInt", "BigRat", "Rational":
		return "the sort " + name
	case "Vec", "Set", "Map", "MultiSet", "Pair", "UnstableFn":
		return "the container " + name
	case "and", "or", "not", "xor", "=>", "guard", "to-f64", "to-i64", "neg", "bigint", "bigrat", "rational", "pair", "value-eq":
		return "the primitive " + name
	}
	switch family, _, ok := strings.Cut(name, "-"); family {
	case "vec", "set", "map", "multiset", "pair", "bool", "ordering", "unstable":
		if ok {
			return "the primitive " + source.Shorten(name)
		}
	}
	return ""
}
