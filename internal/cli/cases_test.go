package cli_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/groundwork-eq/groundwork/internal/cli"
)

type outcome struct {
	stdout, stderr string
	code           int
}

func invoke(ctx context.Context, stdin io.Reader, args ...string) outcome {
	var stdout, stderr strings.Builder
	code := cli.Run(ctx, args, stdin, &stdout, &stderr)
	return outcome{stdout.String(), stderr.String(), code}
}

func TestCasesPrintTheirRules(t *testing.T) {
	cases, err := filepath.Glob(filepath.Join(repository, "testdata", "cases", "*.eq"))
	require.NoError(t, err)
	require.NotEmpty(t, cases)
	for _, path := range cases {
		want, err := os.ReadFile(strings.TrimSuffix(path, ".eq") + ".rules")
		require.NoError(t, err)
		for _, engine := range []string{"completion", "egraph", "both"} {
			require.Equal(t, outcome{stdout: string(want)}, invoke(t.Context(), nil, "rules", path, "--engine", engine), path)
			require.Equal(t, outcome{stdout: string(want)}, invoke(t.Context(), nil, path, "--engine", engine), path)
		}
	}
}

// interrupting is input that never comes: the user presses Ctrl-C instead.
type interrupting struct {
	interrupt func()
	release   <-chan struct{}
}

func (i interrupting) Read([]byte) (int, error) {
	i.interrupt()
	<-i.release
	return 0, io.EOF
}

func TestInterruptWhileWaitingForInput(t *testing.T) {
	for _, args := range [][]string{{"-"}, {"rules", "-"}, {"--from", "smt2"}, {"saturate", "-", "--mode", "incremental"}} {
		ctx, cancel := context.WithCancel(t.Context())
		got := invoke(ctx, interrupting{cancel, t.Context().Done()}, args...)
		cancel()
		require.Equal(t, outcome{stderr: "groundwork: interrupted\n", code: 3}, got, args)
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestOutputThatFailsEndsTheRun(t *testing.T) {
	for err, want := range map[error]outcome{
		syscall.EPIPE:              {},
		errors.New("disk is full"): {stderr: "groundwork: cannot write the output: disk is full\n", code: 2},
	} {
		var stderr strings.Builder
		code := cli.Run(t.Context(), []string{"terms", "-", "a", "--limit", "1000"}, strings.NewReader("f(a) = a"), failingWriter{err}, &stderr)
		require.Equal(t, want, outcome{stderr: stderr.String(), code: code})
	}
}

func TestEachTermIsAnsweredBeforeTheNextIsRead(t *testing.T) {
	stdin, feed := io.Pipe()
	answers, stdout := io.Pipe()
	var stderr strings.Builder
	done := make(chan int)
	go func() {
		done <- cli.Run(t.Context(), []string{"saturate", "-", "--mode", "incremental"}, stdin, stdout, &stderr)
	}()
	for _, exchange := range [][2]string{
		{"rule ?x * 1 => ?x\nterm a * 1\n", "a\n"},
		{"term f(a\nterm b * 1 + 0\n", "b + 0\n"},
		{"rule ?x + 0 => ?x\nterm b * 1 + 0\n", "b\n"},
	} {
		_, err := io.WriteString(feed, exchange[0])
		require.NoError(t, err)
		got := make([]byte, len(exchange[1]))
		_, err = io.ReadFull(answers, got)
		require.NoError(t, err)
		require.Equal(t, exchange[1], string(got))
	}
	require.NoError(t, feed.Close())
	require.Equal(t, 2, <-done)
	require.Contains(t, stderr.String(), `<stdin>:3:7: this "(" is not closed`)
}
