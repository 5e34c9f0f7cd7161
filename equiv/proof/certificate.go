package proof

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// What a certificate says it is. The version changes when a checker of the old
// version could misread the new.
const (
	Format  = "groundwork-certificate"
	Version = 1
)

// A Kind names a reason why two terms are equal.
type Kind string

// The kinds of link and step.
const (
	Given      Kind = "given"      // an equation of the problem
	Instance   Kind = "rule"       // a rule of the problem under a substitution
	Fold       Kind = "fold"       // arithmetic on numerals
	Trusted    Kind = "trusted"    // the word of a Go function
	Congruence Kind = "congruence" // one symbol, applied to equal arguments
	Chain      Kind = "chain"      // transitivity; with no premises, t = t
)

// A Certificate is evidence as it is stored: plain data, tied to no bank. Its
// numbers are indexes into its own tables, from 0. It holds no copy of the
// problem. docs/certificates.md defines the format.
type Certificate struct {
	Format  string         `json:"format"`
	Version int            `json:"version"`
	Symbols []StoredSymbol `json:"symbols"`
	Terms   [][]int        `json:"terms"` // a symbol, then earlier terms as its arguments
	Steps   []StoredStep   `json:"steps"`
	Goals   []StoredGoal   `json:"goals"`
	Model   *StoredModel   `json:"model"`
	// System is the reduced system, as the steps that prove its rules. It is nil
	// when no system is claimed, and empty when the system is.
	System []StoredRule `json:"system"`
	// Clausal answers a problem that has formulas.
	Clausal *Clausal `json:"clausal"`
}

// A StoredSymbol is a symbol in a [Certificate].
type StoredSymbol struct {
	Name       string `json:"name"`
	Arity      int    `json:"arity"`
	Connective bool   `json:"connective,omitempty"`
}

// A StoredStep is a [Step] in a [Certificate].
type StoredStep struct {
	Left         int            `json:"left"`
	Right        int            `json:"right"`
	By           Kind           `json:"by"`
	Index        *int           `json:"index,omitempty"`
	Substitution map[string]int `json:"substitution,omitempty"`
	Name         string         `json:"name,omitempty"`
	Premises     []int          `json:"premises,omitempty"`
}

// A StoredGoal is a claim about a goal. The verdict "equal" rests on Step, and
// "not equal" on the model.
type StoredGoal struct {
	Left    int    `json:"left"`
	Right   int    `json:"right"`
	Verdict string `json:"verdict"`
	Step    *int   `json:"step,omitempty"`
}

// A StoredRule is a rewrite rule and the step that proves it.
type StoredRule struct {
	Left  int `json:"left"`
	Right int `json:"right"`
	Step  int `json:"step"`
}

// A StoredModel is a [Model] in a [Certificate].
type StoredModel struct {
	Size    int     `json:"size"`
	Default int     `json:"default"`
	Rows    [][]int `json:"rows"` // a symbol, its arguments, then the value
}

// A Rejection says why a certificate is not accepted.
type Rejection struct{ Reason string }

func (r *Rejection) Error() string { return "certificate rejected: " + r.Reason }

func reject(format string, args ...any) error { return &Rejection{fmt.Sprintf(format, args...)} }

// ParseCertificate reads a certificate from JSON. Its errors are of type
// [*Rejection].
func ParseCertificate(data []byte) (*Certificate, error) {
	c := &Certificate{}
	err := json.Unmarshal(data, c)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, reject("it is cut short or is not JSON: %v, at byte %d", err, syntax.Offset)
	}
	// Decoding goes on past a field of the wrong type, which another version may well have.
	wrong, isWrong := errors.AsType[*json.UnmarshalTypeError](err)
	if err := c.checkVersion(); err != nil && (!isWrong || wrong.Field != "version") {
		return nil, err
	}
	if isWrong {
		return nil, reject("%q cannot hold the %s at byte %d", wrong.Field, wrong.Value, wrong.Offset)
	}
	if err != nil {
		return nil, reject("%v", err)
	}
	return c, nil
}

func (c *Certificate) checkVersion() error {
	if c.Format != Format {
		return reject("it is no certificate: \"format\" is not %q", Format)
	}
	if c.Version != Version {
		return reject("its version is %d, and this checker knows only version %d", c.Version, Version)
	}
	return nil
}

// Write writes the certificate as JSON, with one table entry on each line.
func (c *Certificate) Write(w io.Writer) error {
	out := &jsonWriter{Writer: bufio.NewWriterSize(w, 64<<10)}
	out.value(`{"format": `, c.Format)
	out.value(`, "version": `, c.Version)
	writeTable(out, "symbols", c.Symbols)
	writeTable(out, "terms", c.Terms)
	writeTable(out, "steps", c.Steps)
	writeTable(out, "goals", c.Goals)
	writeTable(out, "system", c.System)
	if c.Model != nil {
		out.value(",\n"+`"model": {"size": `, c.Model.Size)
		out.value(`, "default": `, c.Model.Default)
		writeTable(out, "rows", c.Model.Rows)
		out.text("}")
	}
	if c.Clausal != nil {
		out.value(",\n"+`"clausal": `, c.Clausal)
	}
	out.text("}\n")
	return errors.Join(out.err, out.Flush())
}

type jsonWriter struct {
	*bufio.Writer
	err error
}

// text leaves its error for Flush to report.
func (w *jsonWriter) text(s string) { _, _ = w.WriteString(s) }

func (w *jsonWriter) value(before string, v any) {
	data, err := json.Marshal(v)
	if err != nil {
		w.err = err
	}
	w.text(before)
	_, _ = w.Write(data)
}

func writeTable[T any](w *jsonWriter, name string, table []T) {
	if table == nil {
		return
	}
	w.text(",\n\"" + name + "\": [")
	separator := "\n  "
	for i := range table {
		w.value(separator, &table[i])
		separator = ",\n  "
	}
	w.text("]")
}
