package cli

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/internal/script/egg"
	"github.com/groundwork-eq/groundwork/internal/script/serialized"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/internal/syntax/serialize"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

const stdinName = "<stdin>"

// An input is a problem as the command line gave it.
type input struct {
	*problem.Problem
	name      string
	file      *source.File
	format    syntax.Format
	fileGoals int          // those after them came from the command line
	doc       *eq.Document // reads arguments with the file's lets and arities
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

func (r *run) format(file *source.File) syntax.Format {
	if r.from != "" {
		return syntax.Format(r.from)
	}
	return syntax.Detect(file)
}

func (r *run) parse(ctx context.Context, file *source.File, bank *term.Bank) (in *input, err error) {
	in = &input{name: file.Name, file: file, format: r.format(file)}
	switch in.format {
	case syntax.Eq:
		if in.doc, err = eq.Read(ctx, file, bank); err == nil {
			in.Problem = in.doc.Problem
		}
	case syntax.JSON:
		in.Problem, err = r.closeSerialized(ctx, file, bank)
	case syntax.Egglog:
		var result *egg.Result
		if result, err = r.runEgglog(ctx, file, bank, io.Discard); err == nil {
			in.Problem, err = result.Problem(ctx)
		}
	default:
		in.Problem, err = syntax.Read(ctx, file, in.format, bank)
	}
	if err != nil {
		return nil, err
	}
	if in.fileGoals = len(in.Goals); in.doc == nil {
		in.doc = eq.Over(in.Problem)
	}
	return in, r.applyOrderFlags(&in.Order)
}

// closeSerialized returns the equations that a serialized e-graph holds.
func (r *run) closeSerialized(ctx context.Context, file *source.File, bank *term.Bank) (*problem.Problem, error) {
	g, err := serialize.Read(ctx, file)
	if err != nil {
		return nil, err
	}
	closure, err := serialized.Close(ctx, g, bank)
	if err != nil {
		return nil, err
	}
	for _, note := range closure.Notes {
		r.note("%s", note)
	}
	return closure.Problem, nil
}

// asksSatisfiability reports whether the format's own question is whether there is a model.
func (in *input) asksSatisfiability() bool {
	return in.format == syntax.SMT || in.format == syntax.TPTP
}

// hasConjecture reports whether the file has a goal that it does not assert.
func (in *input) hasConjecture() bool {
	return slices.ContainsFunc(in.Goals[:in.fileGoals], func(goal problem.Goal) bool { return !goal.Asserted })
}

// needsSolver reports whether Bool, with its two values, may bear on the answers.
func (in *input) needsSolver() bool {
	if len(in.Formulas) > 0 {
		return true
	}
	for t := range in.Bank.Subterms((&problem.Problem{Goals: in.Goals[in.fileGoals:]}).Roots()...) {
		if in.Signature.SortOf(in.Bank, t) == problem.Bool {
			return true
		}
	}
	return false
}

// locate gives an error in a rule the place of that rule.
func (in *input) locate(err error) error {
	fault, ok := errors.AsType[*saturate.RuleError](err)
	if !ok || in.format != syntax.Eq || fault.Index >= len(in.Rules) {
		return err
	}
	return in.file.ErrorOnLine(in.Rules[fault.Index].Line, fault.Error())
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
