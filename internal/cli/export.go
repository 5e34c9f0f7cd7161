package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/internal/syntax/eq"
	"github.com/groundwork-eq/groundwork/order"
)

func (r *run) exportCommand() *cobra.Command {
	var to string
	var picture pictureOptions
	return r.command(&cobra.Command{
		Use:   "export FILE --to FORMAT",
		Short: "Write a problem in another format, or draw its e-graph",
		Example: `  groundwork export problem.eq --to smt2 | z3 -in
  groundwork export problem.eq --to svg > egraph.svg`,
		Args: arguments(1, 1),
	}, func(ctx context.Context, args []string) error {
		if to == "" {
			return errors.New("say which format to write, such as --to smt2")
		}
		return r.export(ctx, args[0], to, picture)
	}, r.inputFlags, r.orderFlags, picture.flags, func(cmd *cobra.Command) {
		choice(cmd, "to", &to, "the format to write", "eq", "smt2", "tptp", "ari", "json", "dot", "svg")
	})
}

func (r *run) export(ctx context.Context, path, to string, picture pictureOptions) error {
	in, err := r.load(ctx, path)
	if err != nil {
		return err
	}
	ord, err := in.order()
	if err != nil {
		return err
	}
	if to == "dot" || to == "svg" {
		g, err := r.graph(ctx, in, ord)
		if err != nil {
			return err
		}
		return r.draw(ctx, g, ord, in.Roots(), to, picture)
	}
	return eq.Write(r.out, in.Problem)
}

// graph returns the e-graph of the ground equations and the known terms.
func (r *run) graph(ctx context.Context, in *input, ord order.Order) (*egraph.Graph, error) {
	equations, err := r.groundEquations(ctx, in, ord)
	if err != nil {
		return nil, err
	}
	return equiv.ToEGraph(ctx, in.Bank, equations, in.Roots()...)
}
