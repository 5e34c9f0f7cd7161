package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/problem"
	"github.com/groundwork-eq/groundwork/term"
)

func (r *run) checkCommand() *cobra.Command {
	return r.command(&cobra.Command{
		Use:   "check FILE [GOAL...]",
		Short: "Answer the goals of a file, and more from the command line",
		Long: `Print one line for each goal: "equal", "not equal" or "unknown". If the file has
bare s != t statements, a last line says whether it is satisfiable.

The exit code is 1 if a goal is not as expected, else 3 if one is unknown.`,
		Example: `  groundwork check problem.eq
  groundwork check problem.eq 'f(a) = b' 'a != b' --explain
  groundwork check problem.eq --certificate proof.json`,
		Args: arguments(1, -1),
	}, r.check, r.inputFlags, r.jsonFlag, r.engineFlag, r.orderFlags, r.explainFlag, r.certificateFlag)
}

func (r *run) check(ctx context.Context, args []string) error {
	in, err := r.load(ctx, args[0])
	if err != nil {
		return err
	}
	if err := in.addGoals(args[1:]); err != nil {
		return err
	}
	printer := term.NewPrinter(in.Bank)
	a, err := r.answer(ctx, in)
	if err != nil {
		return err
	}
	if r.json {
		if err := printJSON(r, struct {
			answersJSON
			Lets []letJSON `json:"lets,omitempty"`
		}{a.toJSON(printer), letsToJSON(printer)}); err != nil {
			return err
		}
	} else {
		r.printAnswers(printer, a)
	}
	if len(in.Goals) == 0 && a.status == "" {
		r.note(`there is nothing to check: add "goal s = t" to the file, or give 's = t' as an argument`)
	}
	return r.conclude(in, a)
}

// answers holds what check found.
type answers struct {
	goals    []problem.Goal
	verdicts []equiv.Verdict
	status   string  // satisfiable, unsatisfiable, unknown, or "" if nothing is asserted
	stop     error   // the timeout or interrupt that left goals unknown
	reasons  reasons // with --explain
}

// answer decides the goals. A timeout or an interrupt leaves them unknown.
func (r *run) answer(ctx context.Context, in *input) (*answers, error) {
	ord, err := in.order()
	if err != nil {
		return nil, err
	}
	a := &answers{goals: in.Goals}
	r.progress.show("solving %s", counted(len(in.Equations), "equation", "equations"))
	if r.explain || r.certificate != "" {
		a.verdicts, a.reasons, err = r.answerWithEvidence(ctx, in, ord)
	} else {
		var result *equiv.Result
		if result, err = equiv.Check(ctx, in.Problem, equiv.Options{Engine: r.engine}); err == nil {
			a.verdicts = result.Verdicts
		}
	}
	if isStop(err) {
		a.verdicts, a.reasons, a.stop = make([]equiv.Verdict, len(in.Goals)), nil, err
	} else if err != nil {
		return nil, err
	}
	a.status = satisfiability(a.goals, a.verdicts)
	return a, nil
}

// satisfiability judges the asserted disequations, or returns "" if there are none.
func satisfiability(goals []problem.Goal, verdicts []equiv.Verdict) string {
	status := ""
	for i, goal := range goals {
		switch {
		case !goal.Asserted:
		case verdicts[i] == equiv.Equal:
			return "unsatisfiable"
		case verdicts[i] == equiv.Unknown:
			status = "unknown"
		case status == "":
			status = "satisfiable"
		}
	}
	return status
}

func (r *run) printAnswers(printer *term.Printer, a *answers) {
	for i, goal := range a.goals {
		r.print(printer.Line(a.verdicts[i].String(), ": ", printer.Format(goal.Left), " = ", printer.Format(goal.Right)))
		if a.reasons != nil {
			r.print(a.reasons.text(printer, i))
		}
	}
	if a.status != "" {
		r.print(a.status + "\n")
	}
}

type answersJSON struct {
	Goals  []goalJSON `json:"goals"`
	Status string     `json:"status,omitempty"`
}

type goalJSON struct {
	Label string `json:"label,omitempty"`
	equationJSON
	Verdict  string      `json:"verdict"`
	Expected string      `json:"expected"`
	Reason   *reasonJSON `json:"reason,omitempty"`
}

func (a *answers) toJSON(printer *term.Printer) answersJSON {
	goals := make([]goalJSON, len(a.goals))
	for i, goal := range a.goals {
		goals[i] = goalJSON{goal.Label, equationToJSON(printer, goal.Equation), a.verdicts[i].String(), expected(goal).String(), nil}
		if a.reasons != nil {
			goals[i].Reason = a.reasons.json(printer, i)
		}
	}
	return answersJSON{goals, a.status}
}

func expected(goal problem.Goal) equiv.Verdict {
	if goal.Negated {
		return equiv.NotEqual
	}
	return equiv.Equal
}

// conclude adds the notes that the answers call for, and returns their exit code.
func (r *run) conclude(in *input, a *answers) error {
	code, missed := exitDone, false
	for i, goal := range a.goals {
		switch verdict := a.verdicts[i]; {
		case verdict == expected(goal):
			continue
		case verdict != equiv.Unknown:
			code = exitUnexpected
		case code == exitDone:
			code = exitUnknown
		}
		missed = missed || !goal.Negated
	}
	if a.stop != nil {
		return a.stop
	}
	if missed {
		r.noteBareVariables(in)
	}
	return code
}

// noteBareVariables helps whoever wrote f(x) = x and meant it for every x.
func (r *run) noteBareVariables(in *input) {
	var suspects []term.Term
	for _, name := range []string{"x", "y", "z"} {
		for f := range in.Bank.Named(name) {
			if in.Bank.Arity(f) == 0 {
				suspects = append(suspects, in.Bank.Apply(f))
			}
		}
	}
	if len(suspects) == 0 {
		return
	}
	for t := range in.Bank.Subterms((&problem.Problem{Goals: in.Goals}).Roots()...) {
		suspects = slices.DeleteFunc(suspects, func(suspect term.Term) bool { return suspect == t })
	}
	for t := range in.Bank.Subterms((&problem.Problem{Equations: in.Equations}).Roots()...) {
		if slices.Contains(suspects, t) {
			r.note("%[1]s is a constant here; variables are written ?%[1]s", in.Bank.Format(t))
			return
		}
	}
}
