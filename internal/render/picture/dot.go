package picture

import (
	"bytes"
	"fmt"
	"io"
	"strings"
)

// quote makes text a DOT string in which nothing is an escape or an entity.
func quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(text) + `"`
}

// DOT writes the picture for Graphviz, with a cluster for each class.
func (p *Picture) DOT(w io.Writer) error {
	var b bytes.Buffer
	fmt.Fprintf(&b, `digraph egraph {
  graph [compound=true, ranksep=0.8, fontname=monospace, fontsize=11, label=%s]
  node [shape=box, style="rounded,filled", fillcolor=white, color=%[2]q, fontname=monospace, fontsize=12, height=0.35, width=0.45]
  edge [color=%[2]q, arrowsize=0.7]
`, quote(p.Cut), arrowInk)
	for i, c := range p.classes {
		fmt.Fprintf(&b, "  subgraph cluster_%d {\n    graph [label=%s, labeljust=l, style=\"rounded,filled\", fillcolor=%q, color=%q]\n",
			i, quote(strings.TrimSuffix(c.name+": "+shorten(c.least, maxCaptionLength), ": ")), classFill, classInk)
		for j, n := range c.nodes {
			mark := ""
			if j == 0 {
				mark = fmt.Sprintf(", fillcolor=%q, color=%q", leastFill, leastInk)
			}
			fmt.Fprintf(&b, "    n%d_%d [label=%s%s]\n", i, j, quote(n.label), mark)
		}
		if c.hidden > 0 {
			fmt.Fprintf(&b, "    more%d [label=%s, shape=plain, style=\"\"]\n", i, quote(c.more()))
		}
		b.WriteString("  }\n")
	}
	for i, c := range p.classes {
		for j, n := range c.nodes {
			for _, child := range n.children {
				if child == i { // an arrow cannot end at the cluster that it starts in
					fmt.Fprintf(&b, "  n%d_%d -> n%[1]d_%[2]d\n", i, j)
				} else if child >= 0 {
					fmt.Fprintf(&b, "  n%d_%d -> n%d_0 [lhead=cluster_%[3]d]\n", i, j, child)
				}
			}
		}
	}
	b.WriteString("}\n")
	_, err := b.WriteTo(w)
	return err
}
