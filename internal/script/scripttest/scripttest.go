// Package scripttest gives the tests of the script runners their outside
// witnesses: the public corpus, and other solvers.
package scripttest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// An Entry is a file of the corpus with its expected result.
type Entry struct{ Path, Expected string }

// Corpus returns the files whose kind starts with prefix. It skips the test if
// GROUNDWORK_CORPUS does not name a corpus.
func Corpus(t *testing.T, prefix string) []Entry {
	root := os.Getenv("GROUNDWORK_CORPUS")
	if root == "" {
		t.Skip("GROUNDWORK_CORPUS is not set")
	}
	index, err := os.ReadFile(filepath.Join(root, "index.tsv"))
	require.NoError(t, err)
	var entries []Entry
	for line := range strings.Lines(string(index)) {
		if fields := strings.Split(line, "\t"); len(fields) > 2 && strings.HasPrefix(fields[1], prefix) {
			entries = append(entries, Entry{filepath.Join(root, fields[0]), fields[2]})
		}
	}
	require.NotEmpty(t, entries)
	return entries
}

// Peer returns a function that gives the output of a program for some input,
// whatever its exit code. It skips the test if the program is not installed.
func Peer(t *testing.T, program string, args ...string) func(input string) string {
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program + " is not installed")
	}
	return func(input string) string {
		command := exec.CommandContext(t.Context(), program, args...)
		command.Stdin = strings.NewReader(input)
		output, err := command.CombinedOutput()
		require.NotNil(t, command.ProcessState, err)
		return string(output)
	}
}
