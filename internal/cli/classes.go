package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/groundwork-eq/groundwork/equiv"
	"github.com/groundwork-eq/groundwork/internal/source"
	"github.com/groundwork-eq/groundwork/term"
)

type classJSON struct {
	Least string   `json:"least"`
	Nodes []string `json:"nodes"` // the least first; each other one is the left side of a rule
}

// compareEngines is compare with one file.
func (r *run) compareEngines(ctx context.Context, path string) error {
	in, err := r.load(ctx, path)
	if err != nil {
		return err
	}
	ord, err := in.order()
	if err != nil {
		return err
	}
	equations, err := r.groundEquations(ctx, in, ord)
	if err != nil {
		return err
	}
	r.progress.show("running both engines")
	view, err := equiv.CrossValidate(ctx, ord, equations, in.Roots()...)
	if err != nil {
		return err
	}
	printer := term.NewPrinter(in.Bank)
	classes := each(view.Classes, func(nodes []term.Term) classJSON {
		texts := each(nodes, printer.Format)
		return classJSON{texts[0], texts}
	})
	if r.json {
		return printJSON(r, struct {
			Agree    bool           `json:"agree"`
			Nodes    int            `json:"nodes"`
			Classes  int            `json:"classes"`
			Rules    []equationJSON `json:"rules"`
			EClasses []classJSON    `json:"eclasses"`
			Lets     []letJSON      `json:"lets,omitempty"`
		}{true, view.NumNodes, len(classes), rulesToJSON(printer, view.Rules), classes, letsToJSON(printer)})
	}
	r.printClasses(printer, classes)
	r.print(fmt.Sprintf("the engines agree: %s - %s = %s\n", counted(view.NumNodes, "node", "nodes"),
		counted(len(classes), "class", "classes"), counted(len(view.Rules), "rule", "rules")))
	return nil
}

// widestColumn keeps one long term from pushing every rule off the screen.
const widestColumn = 30

func (r *run) printClasses(printer *term.Printer, classes []classJSON) {
	numberWidth, nodeWidth := max(len("e-class"), len(fmt.Sprint(len(classes)))), len("e-node")
	for _, class := range classes {
		for _, node := range class.Nodes {
			nodeWidth = max(nodeWidth, min(source.Width(node), widestColumn))
		}
	}
	row := func(class, node, rule string) {
		padding := strings.Repeat(" ", max(0, nodeWidth-source.Width(node)))
		r.print(printer.Line(fmt.Sprintf("%-*s  %s%s  %s", numberWidth, class, node, padding, rule)))
	}
	if len(classes) > 0 {
		row("e-class", "e-node", "rule")
	}
	for i, class := range classes {
		row(fmt.Sprint(i+1), class.Least, "(normal form)")
		for _, node := range class.Nodes[1:] {
			row("", node, node+" -> "+class.Least)
		}
	}
}
