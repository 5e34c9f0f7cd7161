// Package szs answers a TPTP problem with an SZS status. A ground problem is
// decided. One with variables is refuted by equality saturation or left open: its
// status is never a guess. Runs share nothing, so any number may go on at once.
package szs

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/groundwork-eq/groundwork/egraph/saturate"
	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/equiv/proof"
	"github.com/groundwork-eq/groundwork/equiv/solve"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/internal/syntax/tptp"
	"github.com/groundwork-eq/groundwork/term"
)

// A Status is a value of the SZS ontology.
type Status string

// The statuses. The first two are for a problem with a conjecture.
const (
	Theorem            Status = "Theorem"
	CounterSatisfiable Status = "CounterSatisfiable"
	Unsatisfiable      Status = "Unsatisfiable"
	Satisfiable        Status = "Satisfiable"
	GaveUp             Status = "GaveUp"
	Timeout            Status = "Timeout"
	InputError         Status = "InputError"
)

// IsDefinite reports whether the status answers the problem.
func (s Status) IsDefinite() bool { return s != GaveUp && s != Timeout && s != InputError }

// DefaultNodes bounds saturation to an e-graph of some hundred megabytes.
const DefaultNodes = 4_000_000

// Options configures a run.
type Options struct {
	Engine equiv.Engine // for the ground statements
	// Timeout, if 0, is none for a ground problem and [saturate.DefaultTimeout] for
	// any other.
	Timeout time.Duration
	Nodes   int // the limit of saturation; 0 means [DefaultNodes]
	Threads int // of saturation; 0 means one for each processor
	JSON    bool
	// Certificate, if not nil, is called with the certificate of a definite status.
	// The run fails at once if the problem is not ground.
	Certificate func(*proof.Certificate) error
}

// A Result is the answer to a problem.
type Result struct {
	Problem string `json:"problem"`
	Status  Status `json:"status"`
	Reason  string `json:"reason,omitempty"` // why the status is not definite
}

// Run writes the status of the problem in file. Bad input has the status
// [InputError], and is returned as a [*source.Error] too. The other errors are
// those of ctx, of out and of [solve.Decide].
func Run(ctx context.Context, file *source.File, out io.Writer, options Options) (Result, error) {
	result, err := answer(ctx, file, options)
	_, isBadInput := errors.AsType[*source.Error](err)
	switch {
	case isBadInput:
		result = Result{Status: InputError}
	case errors.Is(err, context.DeadlineExceeded):
		result, err = Result{Status: Timeout, Reason: "the time limit was reached"}, nil
	case errors.Is(err, context.Canceled):
		result = Result{Status: GaveUp, Reason: "interrupted"}
	case err != nil:
		return Result{Status: GaveUp}, err
	}
	base := filepath.Base(file.Name)
	result.Problem = strings.TrimSuffix(base, filepath.Ext(base))
	return result, cmp.Or(err, result.write(out, options.JSON))
}

func (r Result) write(out io.Writer, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(out).Encode(r)
	}
	_, err := fmt.Fprintf(out, "%% SZS status %s for %s\n", r.Status, source.Printable(r.Problem))
	return err
}

func answer(ctx context.Context, file *source.File, options Options) (Result, error) {
	start := time.Now()
	if options.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.Timeout)
		defer cancel()
	}
	doc, err := tptp.Parse(ctx, file, term.NewBank())
	if err != nil {
		return Result{}, err
	}
	if len(doc.Problem.Rules) == 0 && len(doc.Denials) == 0 && doc.Beyond == nil {
		return decide(ctx, doc, options)
	}
	if options.Certificate != nil {
		return Result{}, errors.New("the problem has variables, so its certificate comes from the command check")
	}
	if options.Timeout == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, start.Add(saturate.DefaultTimeout))
		defer cancel()
	}
	return refute(ctx, doc, options)
}

func refuted(doc *tptp.Document) Result {
	if doc.HasConjecture {
		return Result{Status: Theorem}
	}
	return Result{Status: Unsatisfiable}
}

func decide(ctx context.Context, doc *tptp.Document, options Options) (Result, error) {
	decision, err := solve.Decide(ctx, doc.Problem, solve.Options{Engine: options.Engine, Certify: options.Certificate != nil})
	if err == nil && options.Certificate != nil {
		err = options.Certificate(decision.Certificate)
	}
	var verdicts []equiv.Verdict // of the conjecture's parts, if they are goals
	for i, goal := range doc.Problem.Goals {
		if !goal.Asserted {
			verdicts = append(verdicts, decision.Goals[i].Verdict)
		}
	}
	switch {
	case err != nil:
		return Result{}, err
	case decision.Result == solve.Unsat, len(verdicts) > 0 && !slices.Contains(verdicts, equiv.NotEqual):
		return refuted(doc), nil
	case doc.HasConjecture:
		return Result{Status: CounterSatisfiable}, nil
	}
	return Result{Status: Satisfiable}, nil
}
