package workload

import (
	"fmt"
	"strings"
)

// HardShapes names the inputs that are built to hurt completion.
var HardShapes = []string{"ties", "churn", "cascade", "lpo", "tower", "lpo_ties", "doubling", "spiral"}

// Hard returns an .eq file of about n lines in one of the HardShapes. Its goals
// are as expected, and small, so that printing them takes no time.
func Hard(shape string, n int) string {
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	switch shape {
	case "ties": // equal weights, and the first difference is at the bottom of a long path
		line("let s0 = a; let t0 = b")
		for i := range n {
			line("let s%[2]d = f(s%[1]d); let t%[2]d = f(t%[1]d); g(s%[2]d) = g(t%[2]d)", i, i+1)
		}
		line("g(s%[1]d) = u; g(t%[1]d) = v; goal u = v; goal a != b", n)
	case "churn": // a class with many light parents gets a lesser member from each heavy equation
		for i := range n / 2 {
			line("p%[1]d(y%07[2]d) = q%[1]d; h(y%07[3]d, c, c) = y%07[1]d", i, n/2, i+1)
		}
		line("y%07d = y%07d; goal p0(y%07d) = q0", n/2, n/2-1, 0)
	case "cascade": // each collapse makes the rule that collapses the next
		for i := range n {
			line("g(f(x%07[1]d), x%07[1]d) = x%07[2]d", i+1, i)
		}
		line("x%07d = x%07d; goal x%07[1]d = x%07[3]d", n, n-1, 0)
	case "lpo": // right sides grow, and each comparison has a deep term to look through
		line("order lpo; precedence f > g > c; let s0 = c; let t0 = c")
		for i := range n {
			line("f(t%[1]d) = g(s%[1]d); let s%[2]d = f(s%[1]d); let t%[2]d = g(t%[1]d)", i, i+1)
		}
		line("s%[1]d = u; t%[1]d = v; goal u = v", n)
	case "lpo_ties": // each comparison looks through a deep term whose greatest symbol is at the bottom
		line("order lpo; precedence f > g; let t0 = f(a)")
		for i := range n / 2 {
			line("let t%d = g(t%d)", i+1, i)
		}
		for i := range n / 2 {
			line("f(c%d) = t%d", i, n/2)
		}
		line("goal f(c0) = f(c1)")
	case "spiral": // as tower, but each change needs the deep term over the class as the last one left it
		line("let t0 = y%07d", n/2)
		for i := range n / 2 {
			line("let t%d = f(t%d)", i+1, i)
		}
		for i := range n / 2 {
			line("g(t%d, y%07d) = y%07d", n/2, i+1, i)
		}
		line("y%07d = y%07d; goal y%07[1]d = y%07[3]d", n/2, n/2-1, 0)
	case "doubling": // weights of n bits
		line("let s0 = a; let t0 = b")
		for i := range n {
			line("let s%[2]d = g(s%[1]d, s%[1]d); let t%[2]d = g(t%[1]d, t%[1]d)", i, i+1)
		}
		line("s%[1]d = t%[1]d; f(s%[1]d) = u; f(t%[1]d) = v; goal u = v; goal a != b", n)
	case "tower": // a deep term that every equation shares, over a class that each of them changes
		line("let t0 = y%07d", n/2)
		for i := range n / 2 {
			line("let t%d = f(t%d)", i+1, i)
		}
		for i := n/2 - 1; i >= 0; i-- {
			line("g(t%[1]d, c%[2]d) = y%07[1]d; g(t%[1]d, c%[2]d) = y%07[2]d", n/2, i)
		}
		line("goal y%07d = y%07d", n/2, 0)
	}
	return text.String()
}

// Slowness returns by how much to scale a shape down, so that it ends in seconds.
func Slowness(shape string) int {
	return max(1, map[string]int{"ties": 5, "lpo": 5, "lpo_ties": 250, "doubling": 20, "spiral": 250}[shape])
}
