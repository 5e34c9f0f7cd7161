package cli

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/groundwork-eq/groundwork/term"
)

// printJSON prints a result as one line of JSON.
func printJSON[T any](r *run, result T) error {
	encoder := json.NewEncoder(r.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

type equationJSON struct {
	Left  string `json:"left"`
	Right string `json:"right"`
}

func equationToJSON(p *term.Printer, e term.Equation) equationJSON {
	return equationJSON{p.Format(e.Left), p.Format(e.Right)}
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
func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// writeFile writes a file whole or not at all: to a temporary name, then renamed.
func writeFile(path string, write func(io.Writer) error) (err error) {
	defer func() {
		if fault, ok := errors.AsType[*fs.PathError](err); ok {
			err = fmt.Errorf("cannot write %s: %w", path, fault.Err)
		}
	}()
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return writeTo(write, func() (*os.File, error) { return os.OpenFile(path, os.O_WRONLY, 0) }) // a device or a pipe
	} else if err == nil {
		mode = info.Mode()
	}
	target, _ := filepath.EvalSymlinks(path) // "" if there is no file yet
	target = cmp.Or(target, path)
	temporary, err := os.CreateTemp(filepath.Dir(target), "."+filepath.Base(target)+".*")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(temporary.Name()) }() // gone already if all went well
	if err := writeTo(write, func() (*os.File, error) { return temporary, nil }); err != nil {
		return err
	}
	if err := os.Chmod(temporary.Name(), mode); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), target)
}

func writeTo(write func(io.Writer) error, open func() (*os.File, error)) error {
	f, err := open()
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(f, 64<<10)
	return cmp.Or(write(buffered), buffered.Flush(), f.Close())
}
