package main

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var benchmarkLine = regexp.MustCompile(`(?m)^Benchmark\w+/(\S+?)(?:-\d+)?\s+\d+\s+([\d.]+) ns/op`)

// pairs runs a Go benchmark, for what a whole process would blur, and compares
// the cases whose names end in first with those that end in second.
func (b *bench) pairs(pkg, benchmark, first, second string, headings ...string) string {
	text := output("go", "test", pkg, "-run", "^$", "-bench", "^Benchmark"+benchmark+"$", "-benchtime", "1x", "-count", strconv.Itoa(b.runs))
	var names []string
	samples := map[string][]result{}
	for _, m := range benchmarkLine.FindAllStringSubmatch(text, -1) {
		nanoseconds, err := strconv.ParseFloat(m[2], 64)
		must(err)
		if name, ok := strings.CutSuffix(m[1], first); ok && samples[m[1]] == nil {
			names = append(names, name)
		}
		samples[m[1]] = append(samples[m[1]], result{time: time.Duration(nanoseconds)})
	}
	t := newTable(append(headings, "Ratio")...)
	for _, name := range names {
		one, other := median(samples[name+first]), median(samples[name+second])
		t.row(cmp.Or(strings.TrimSpace(strings.NewReplacer("/", " ", "_", " ").Replace(name)), "sums"), one.String(), other.String(), other.over(one))
	}
	return t.String()
}

func (b *bench) matching() string {
	return b.pairs("./egraph/ematch", "Search", "join", "backtrack", "Pattern and size", "Join", "Backtracking") + "\n" +
		b.pairs("./egraph/saturate", "Rebuilding", "deferred", "eager", "Workload", "Deferred rebuilding", "After each merge")
}

func (b *bench) evidence() string {
	return b.pairs("./equiv", "Recording", "/off", "/on", "Family and engine", "Recording off", "Recording on") + "\n" +
		b.pairs("./equiv", "Verify", "/10000", "/100000", "Family and certificate", "10,000 equations", "100,000 equations")
}
