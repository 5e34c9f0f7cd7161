// Package format reads and writes problems in the formats that people keep them
// in. Reading takes time linear in the text; so does writing, even for terms that
// are exponentially large as trees. Neither recurses on the depth of a term.
//
// A fault in the input is a [*term.SyntaxError] with the place and the cause. The
// functions are safe for concurrent use on different banks.
package format

import (
	"context"
	"io"

	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

// A Format is a kind of file, by its name on the command line.
type Format string

// The formats.
const (
	Auto   Format = ""     // reading only: by the extension, else by the content
	Eq     Format = "eq"   // groundwork's own
	SMTLIB Format = "smt2" // read as what the last check-sat asks about
	TPTP   Format = "tptp" // cnf and fof
	ARI    Format = "ari"  // of the termination and confluence competitions
	WST    Format = "trs"  // reading only: their older format
)

// Options says how to read. The zero value detects the format and makes a new bank.
type Options struct {
	Format Format
	Bank   *term.Bank // takes the problem's terms
}

// Read reads a problem from r. The name stands in errors, gives the extension, and
// is where a TPTP include is looked for.
func Read(ctx context.Context, name string, r io.Reader, options Options) (*problem.Problem, error) {
	file, err := source.Read(name, r)
	if err != nil {
		return nil, err
	}
	return read(ctx, file, options)
}

// ReadFile reads a problem from the file at path.
func ReadFile(ctx context.Context, path string, options Options) (*problem.Problem, error) {
	file, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	return read(ctx, file, options)
}

func read(ctx context.Context, file *source.File, options Options) (*problem.Problem, error) {
	if options.Bank == nil {
		options.Bank = term.NewBank()
	}
	return syntax.Read(ctx, file, syntax.Format(options.Format), options.Bank)
}

// Write writes p, with names quoted or changed so that the format can hold them
// and no two collide. It may add terms to p's bank. If the format cannot state p,
// Write says so before it writes anything.
func Write(w io.Writer, p *problem.Problem, format Format) error {
	return syntax.Write(w, p, syntax.Format(format))
}
