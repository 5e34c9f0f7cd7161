package cli

import (
	"encoding/json"

	"github.com/groundwork-eq/groundwork/internal/render/trace"
	"github.com/groundwork-eq/groundwork/term"
)

// printJSON prints a result as one line of JSON.
func printJSON[T any](r *run, result T) error {
	encoder := json.NewEncoder(r.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

type letJSON struct {
	Name string `json:"name"`
	Term string `json:"term"`
}

// letsToJSON takes the printer's abbreviations, so call it after the terms are printed.
func letsToJSON(p *term.Printer) []letJSON {
	return each(p.Lets(), func(let term.Let) letJSON { return letJSON{let.Name, let.Text} })
}

// each maps a slice. The result is never nil, so JSON shows it as an array.
func each[A, B any](items []A, f func(A) B) []B {
	results := make([]B, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// counted returns "1 rule" or "2 rules".
func counted(n int, noun string) string { return trace.Count(n, noun).String() }
