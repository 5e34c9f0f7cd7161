package smtlib

import (
	"strings"

	"github.com/groundwork-eq/groundwork/internal/syntax/sexp"
)

const onlyQFUF = "groundwork decides QF_UF: equality, uninterpreted functions and Boolean structure"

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

func checkShape(command sexp.Expr, name string) error {
	want, ok := shapeOf(name)
	switch {
	case name == "":
		return command.Errorf("expected a command such as (assert ...), found %s", show(command))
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

// featureOf names the part of SMT-LIB outside QF_UF that an undeclared name
// belongs to, or returns "".
func featureOf(name string) string {
	switch name {
	case "forall", "exists":
		return "quantifiers"
	case "lambda", "->":
		return "higher-order functions"
	case "define-fun-rec", "define-funs-rec":
		return "recursive functions"
	case "declare-datatype", "declare-datatypes", "match":
		return "datatypes"
	case "Int", "Real", "+", "-", "*", "/", "<", "<=", ">", ">=", "div", "mod", "abs", "to_real", "to_int", "is_int":
		return "arithmetic"
	case "Array", "select", "store":
		return "arrays"
	case "BitVec", "concat", "extract", "bvadd", "bvsub", "bvmul", "bvand", "bvor", "bvnot", "bvult", "bvule":
		return "bit-vectors"
	case "FloatingPoint", "RoundingMode", "Float16", "Float32", "Float64", "Float128":
		return "floating point"
	case "String", "RegLan", "Seq":
		return "strings"
	}
	return ""
}

// featureOfAtom is featureOf for literals as well.
func featureOfAtom(e sexp.Expr) string {
	switch word := e.Word(); {
	case e.Kind() == sexp.String, strings.HasPrefix(word, "str."):
		return "strings"
	case strings.HasPrefix(word, "#b"), strings.HasPrefix(word, "#x"), strings.HasPrefix(word, "bv") && isNumber(word[2:]):
		return "bit-vectors"
	case isNumber(word):
		return "arithmetic"
	}
	return featureOf(e.Text())
}

func isNumber(word string) bool { return word != "" && strings.Trim(word, "0123456789.") == "" }

func refuse(e sexp.Expr, feature string) error {
	return e.Errorf("%s belongs to %s, which QF_UF does not have", show(e), feature).WithHint(onlyQFUF)
}

// unknown returns the error for a name, or an indexed name, that means nothing.
func unknown(e sexp.Expr, what string) error {
	if e.Head() == "_" && e.Len() > 1 {
		e = e.At(1)
	}
	if feature := featureOfAtom(e); feature != "" {
		return refuse(e, feature)
	}
	return e.Errorf("unknown %s %s", what, show(e))
}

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
