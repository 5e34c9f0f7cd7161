// Package samples holds the examples that the installed program carries. The
// first line of each is a comment that sums it up.
package samples

import "embed"

// Files holds the examples.
//
//go:embed *.eq *.smt2 *.p *.egg
var Files embed.FS
