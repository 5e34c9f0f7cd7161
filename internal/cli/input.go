package cli

import (
	"context"
	"io"

	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

const stdinName = "<stdin>"

// An input is a problem as the command line gave it.
type input struct {
	*problem.Problem
	name string
	doc  *eq.Document // reads arguments with the file's lets and arities
}

// open reads and decodes a file, or standard input for "-".
func (r *run) open(ctx context.Context, path string) (*source.File, error) {
	if path != "-" || !isTerminal(r.stdin) {
		r.progress.show("reading")
	}
	// A read from a terminal or a pipe cannot be cancelled, only left behind.
	return await(ctx, func() (*source.File, error) {
		if path == "-" {
			return source.Read(stdinName, r.stdin)
		}
		return source.Open(path)
	})
}

// await returns the result of a blocking call, or the context's error if that
// comes first.
func await[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

// A stream is standard input that gives up when its context ends.
type stream struct {
	ctx   context.Context
	stdin io.Reader
}

func (s stream) Read(p []byte) (int, error) {
	data, err := await(s.ctx, func() ([]byte, error) {
		buffer := make([]byte, len(p)) // its own, since the read may outlive this call
		n, err := s.stdin.Read(buffer)
		return buffer[:n], err
	})
	return copy(p, data), err
}

// load reads the problem in a file of any format.
func (r *run) load(ctx context.Context, path string) (*input, error) {
	file, err := r.open(ctx, path)
	if err != nil {
		return nil, err
	}
	return r.parse(ctx, file, term.NewBank())
}

func (r *run) parse(ctx context.Context, file *source.File, bank *term.Bank) (*input, error) {
	doc, err := eq.Read(ctx, file, bank)
	if err != nil {
		return nil, err
	}
	return &input{Problem: doc.Problem, name: file.Name, doc: doc}, r.applyOrderFlags(&doc.Problem.Order)
}

// order returns the problem's term order. Call it after reading the arguments,
// so that their symbols are checked for admissibility too.
func (in *input) order() (order.Order, error) {
	ord, err := order.New(in.Bank, in.Order)
	if err != nil {
		return nil, in.doc.Locate(err)
	}
	return ord, nil
}

// terms reads arguments as ground terms.
func (in *input) terms(args []string) ([]term.Term, error) {
	return readEach(args, "term", in.doc.GroundTerm)
}

func readEach(args []string, name string, read func(*source.File) (term.Term, error)) ([]term.Term, error) {
	terms := make([]term.Term, len(args))
	for i, arg := range args {
		var err error
		if terms[i], err = read(argument(name, arg)); err != nil {
			return nil, err
		}
	}
	return terms, nil
}

// addGoals reads arguments as goals, which follow those of the file.
func (in *input) addGoals(args []string) error {
	for _, arg := range args {
		if err := in.doc.Goals(argument("goal", arg)); err != nil {
			return err
		}
	}
	return nil
}
