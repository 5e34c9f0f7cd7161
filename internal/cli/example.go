package cli

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/spf13/cobra"

	"github.com/groundwork-eq/groundwork/internal/samples"
)

func (r *run) exampleCommand() *cobra.Command {
	return r.command(&cobra.Command{
		Use:   "example [NAME]",
		Short: "List the built-in examples, or print one",
		Example: `  groundwork example
  groundwork example two-loops | groundwork -`,
		Args: arguments(0, 1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return each(exampleFiles(), exampleName), cobra.ShellCompDirectiveNoFileComp
		},
	}, r.example, r.jsonFlag)
}

func exampleFiles() []string {
	files, _ := fs.Glob(samples.Files, "*") // the pattern is well formed
	return files
}

func exampleName(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }

func (r *run) example(_ context.Context, args []string) error {
	type exampleJSON struct {
		Name    string `json:"name"`
		File    string `json:"file"`
		Summary string `json:"summary"`
		Text    string `json:"text"`
	}
	var chosen []exampleJSON
	for _, file := range exampleFiles() {
		text, err := fs.ReadFile(samples.Files, file)
		if err != nil {
			return err
		}
		if comment, _, _ := strings.Cut(string(text), "\n"); len(args) == 0 || args[0] == file || args[0] == exampleName(file) {
			chosen = append(chosen, exampleJSON{exampleName(file), file, strings.TrimLeft(comment, "#;% "), string(text)})
		}
	}
	switch {
	case len(chosen) == 0:
		return fmt.Errorf("there is no example %q; groundwork example lists them", args[0])
	case r.json:
		return printJSON(r, map[string][]exampleJSON{"examples": chosen})
	case len(args) == 1:
		r.print(chosen[0].Text)
	default:
		for _, e := range chosen {
			r.print(fmt.Sprintf("%-12s  %s\n", e.Name, e.Summary))
		}
	}
	return nil
}
