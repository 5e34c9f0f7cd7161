package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/groundwork-eq/groundwork/egraph"
	"github.com/groundwork-eq/groundwork/internal/render/picture"
	"github.com/groundwork-eq/groundwork/order"
	"github.com/groundwork-eq/groundwork/term"
)

type pictureOptions struct{ picture.Options }

func (o *pictureOptions) flags(cmd *cobra.Command) {
	o.Classes, o.Nodes = picture.DefaultClasses, picture.DefaultNodes
	count(cmd, "classes", &o.Classes, "the most classes to draw")
	count(cmd, "class-size", &o.Nodes, "the most e-nodes to draw in one class")
}

// draw prints a rebuilt e-graph in the format "dot" or "svg".
func (r *run) draw(ctx context.Context, g *egraph.Graph, ord order.Order, roots []term.Term, to string, o pictureOptions) error {
	if o.Classes > picture.MaxClasses {
		return fmt.Errorf("--classes can be at most %d; --to json writes a graph of any size", picture.MaxClasses)
	}
	p, err := picture.New(ctx, g, ord, roots, o.Options)
	if err != nil {
		return err
	}
	if p.Cut != "" {
		r.note("%s; --classes and --class-size allow more", p.Cut)
	}
	if to == "dot" {
		return p.DOT(r.out)
	}
	return p.SVG(r.out)
}
