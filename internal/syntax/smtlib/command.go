package smtlib

import (
	"strings"

	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
)

// A shape describes the arguments of a command, one letter each: l for a list,
// a for an atom, k for a keyword, s for a string and e for any expression.
type shape struct {
	args     string
	optional int // how many of the last may be left out
	usage    string
}

func shapeOf(command string) (shape, bool) {
	switch command {
	case "assert":
		return shape{"e", 0, " TERM"}, true
	case "declare-fun":
		return shape{"ale", 0, " NAME (SORT...) SORT"}, true
	case "declare-const":
		return shape{"ae", 0, " NAME SORT"}, true
	case "define-fun":
		return shape{"alee", 0, " NAME ((NAME SORT)...) SORT TERM"}, true
	case "define-const":
		return shape{"aee", 0, " NAME SORT TERM"}, true
	case "declare-sort":
		return shape{"aa", 1, " NAME ARITY"}, true
	case "define-sort":
		return shape{"ale", 0, " NAME (NAME...) SORT"}, true
	case "push", "pop":
		return shape{"a", 1, " NUMERAL"}, true
	case "check-sat-assuming", "get-value":
		return shape{"l", 0, " (TERM...)"}, true
	case "set-logic":
		return shape{"a", 0, " LOGIC"}, true
	case "set-option", "set-info":
		return shape{"ke", 1, " :KEYWORD VALUE"}, true
	case "get-option", "get-info":
		return shape{"k", 0, " :KEYWORD"}, true
	case "echo":
		return shape{"s", 0, ` "TEXT"`}, true
	case "check-sat", "exit", "reset", "reset-assertions", "get-assertions", "get-assignment",
		"get-model", "get-proof", "get-unsat-assumptions", "get-unsat-core":
		return shape{}, true
	}
	return shape{}, false
}

// IsCommand reports whether name is a command of SMT-LIB.
func IsCommand(name string) bool {
	_, ok := shapeOf(name)
	return ok || featureOf(name) != "" && (strings.HasPrefix(name, "declare-") || strings.HasPrefix(name, "define-"))
}

// IsForeignQuery reports whether name is another solver's own question, such as
// get-interpolants. It changes no assertion, so a script can go on without it.
func IsForeignQuery(name string) bool { return strings.HasPrefix(name, "get-") && !IsCommand(name) }

func checkShape(command sexp.Expr, name string) error {
	want, ok := shapeOf(name)
	switch {
	case name == "":
		return command.Errorf("expected a command such as (assert ...), found %s", show(command))
	case IsForeignQuery(name):
		return nil
	case !ok && featureOf(name) != "":
		return refuse(command.First(), featureOf(name))
	case !ok:
		return command.First().Errorf("unknown command %s", show(command.First()))
	}
	n := command.Len() - 1
	if n > len(want.args) || n < len(want.args)-want.optional {
		return command.Errorf("wrong number of arguments: expected (%s%s)", name, want.usage)
	}
	for i, arg := 0, command.First().Next(); i < n; i, arg = i+1, arg.Next() {
		if !fits(arg, want.args[i]) {
			return arg.Errorf("unexpected %s: expected (%s%s)", show(arg), name, want.usage)
		}
	}
	return nil
}

func fits(arg sexp.Expr, letter byte) bool {
	switch letter {
	case 'l':
		return arg.IsList()
	case 'a':
		return !arg.IsList()
	case 'k':
		return strings.HasPrefix(arg.Word(), ":")
	case 's':
		return arg.Kind() == sexp.String
	}
	return true
}
