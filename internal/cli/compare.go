package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/term"
)

func (r *run) compareCommand() *cobra.Command {
	return r.command(&cobra.Command{
		Use:   "compare FILE [OTHER]",
		Short: "Compare the two engines on one file, or the theories of two files",
		Long: `With one file, run both engines, show each e-class beside its rules, and say
whether they agree.

With two, print "equivalent", "stronger", "weaker" or "incomparable" for the first
theory relative to the second, then an equation for each direction that fails.`,
		Example: `  groundwork compare problem.eq
  groundwork compare before.eq after.eq`,
		Args: arguments(1, 2),
	}, func(ctx context.Context, args []string) error {
		if len(args) == 1 {
			return r.compareEngines(ctx, args[0])
		}
		return r.compareTheories(ctx, args)
	}, r.inputFlags, r.jsonFlag, r.engineFlag, r.orderFlags, r.saturateFlag)
}

func (r *run) compareTheories(ctx context.Context, paths []string) error {
	if paths[0] == "-" && paths[1] == "-" {
		return errors.New("only one of the two files can be standard input")
	}
	bank := term.NewBank()
	var inputs [2]*input
	for i, path := range paths {
		file, err := r.open(ctx, path)
		if err != nil {
			return err
		}
		if inputs[i], err = r.parse(ctx, file, bank); err != nil {
			return err
		}
	}
	var equations [2][]term.Equation
	for i, in := range inputs {
		if len(in.Formulas) > 0 {
			return &source.Error{File: in.name, Message: "this problem has Boolean structure, so it is no set of equations to compare",
				Hint: "groundwork rules prints the equations of one of its models"}
		}
		ord, err := in.order()
		if err != nil {
			return err
		}
		if equations[i], err = r.groundEquations(ctx, in, ord); err != nil {
			return err
		}
	}
	ord, err := inputs[0].order()
	if err != nil {
		return err
	}
	r.progress.show("comparing")
	comparison, err := equiv.Compare(ctx, ord, r.engine, equations[0], equations[1])
	if err != nil {
		return err
	}
	if err := r.printComparison(inputs, comparison); err != nil || comparison.Relation == equiv.Equivalent {
		return err
	}
	return exitUnexpected
}

func (r *run) printComparison(inputs [2]*input, c equiv.Comparison) error {
	printer := term.NewPrinter(inputs[0].Bank)
	if !r.json {
		r.print(c.Relation.String() + "\n")
	}
	var witnesses [2]*equationJSON
	for i, witness := range []*term.Equation{c.OnlyFirst, c.OnlySecond} {
		if witness == nil {
			continue
		}
		if witnesses[i] = new(equationToJSON(printer, *witness)); !r.json {
			r.print(printer.Line("only in the ", [...]string{"first", "second"}[i], ": ", witnesses[i].Left, " = ", witnesses[i].Right))
		}
	}
	if !r.json {
		return nil
	}
	return printJSON(r, struct {
		Relation   string        `json:"relation"`
		OnlyFirst  *equationJSON `json:"only_first,omitempty"`
		OnlySecond *equationJSON `json:"only_second,omitempty"`
		Lets       []letJSON     `json:"lets,omitempty"`
	}{c.Relation.String(), witnesses[0], witnesses[1], letsToJSON(printer)})
}
