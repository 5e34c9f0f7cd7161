package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// corpus returns the public files that match a pattern, or nil if there is no corpus.
func corpus(pattern string) []string {
	if os.Getenv("GROUNDWORK_CORPUS") == "" {
		return nil
	}
	files, err := filepath.Glob(filepath.Join(os.Getenv("GROUNDWORK_CORPUS"), pattern))
	must(err)
	return files
}

const noCorpus = "The corpus is missing: GROUNDWORK_CORPUS names its folder.\n"

var (
	stackCommand = regexp.MustCompile(`\((push|pop)\b`)
	ownOption    = regexp.MustCompile(`\(set-option :(incremental|minimal-unsat-cores|print-cores-full|pure-lookahead) \w+\)`)
	assuming     = regexp.MustCompile(`(?s)\(check-sat-assuming\s*\((.*)\)\s*\)\s*(?:\(exit\)\s*)?\z`)
)

// standard returns a script without what only one solver takes: its own options,
// and formulas in a final check-sat-assuming, which become an assertion.
func standard(script string) string {
	if strings.Count(script, "(check-sat") == 1 {
		script = assuming.ReplaceAllString(script, "(assert (and true $1))\n(check-sat)\n")
	}
	return ownOption.ReplaceAllString(script, "")
}

// smt races the solvers on each public QF_UF file.
func (b *bench) smt() string {
	files := corpus("smtlib/*.smt2")
	if len(files) == 0 {
		return noCorpus
	}
	const allowed = 30 * time.Second
	names := []string{"groundwork", "Yices", "z3", "cvc5"}
	var results [][]result
	for _, original := range files {
		text, err := os.ReadFile(original)
		must(err)
		file := workFile(filepath.Base(original), standard(string(text)))
		yices, cvc5 := []string{"yices-smt2", file}, []string{"cvc5", file}
		if stackCommand.Match(text) || strings.Count(string(text), "(check-sat") > 1 {
			yices, cvc5 = append(yices, "--incremental"), append(cvc5, "--incremental")
		}
		ours := b.ours(verdicts, file)
		want := verdicts(measure(ours, allowed).stdout)
		complete := func(stdout string) string { // a peer that stops at an error has not solved the file
			if got := verdicts(stdout); len(strings.Fields(got)) == len(strings.Fields(want)) {
				return got
			}
			return ""
		}
		results = append(results, b.race(fixed(allowed), ours, peer(complete, yices...), peer(complete, "z3", file), peer(complete, cvc5...)))
	}
	t := newTable("Solver", fmt.Sprintf("Solved of %d", len(files)), "Total time", "groundwork on the same files", "Ratio", "Slowest file")
	for i, name := range names {
		var theirs, ours result
		solved, slowest := 0, 0
		for k, r := range results {
			if r[i].status == finished {
				solved++
			}
			if r[i].status <= capped { // a file that it rejects counts for neither
				theirs.time, ours.time = theirs.time+r[i].time, ours.time+r[0].time
				if r[i].time > results[slowest][i].time {
					slowest = k
				}
			}
		}
		if slices.ContainsFunc(results, func(r []result) bool { return r[i].status == missing }) {
			t.row(name, "missing", "", "", "", "")
			continue
		}
		t.row(name, fmt.Sprint(solved), theirs.String(), ours.String(), theirs.over(ours),
			fmt.Sprintf("`%s`, %v", filepath.Base(files[slowest]), results[slowest][i]))
	}
	return t.String()
}
