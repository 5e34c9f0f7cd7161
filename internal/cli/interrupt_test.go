package cli_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/groundwork-eq/groundwork/internal/cli"
)

// An interrupt that has already come must never pass for an answer or for bad input.
func TestEveryCommandStopsWhenInterrupted(t *testing.T) {
	path := store(t, "swap.eq", swapFiles["swap.eq"])
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, command := range matrixCommands {
		if strings.Contains(command, "--from") {
			continue
		}
		code, _, stderr := feed(ctx, "", strings.Fields(strings.NewReplacer("FILE", "-", "OUT", path).Replace(strings.Replace(command, "FILE FILE", "FILE OUT", 1)))...)
		assert.Equal(t, 3, code, command)
		assert.Contains(t, stderr, "interrupted", command)
	}
}

type onWrite func()

func (interrupt onWrite) Write(p []byte) (int, error) {
	interrupt()
	return len(p), nil
}

func TestExportStopsWhileWriting(t *testing.T) {
	var text strings.Builder
	for i := range 30_000 {
		fmt.Fprintf(&text, "f(a%d) = b\n", i)
	}
	for _, to := range []string{"eq", "smt2", "tptp", "ari", "json"} {
		ctx, cancel := context.WithCancel(t.Context())
		assert.Equal(t, 3, cli.Run(ctx, []string{"export", "-", "--to", to}, strings.NewReader(text.String()), onWrite(cancel), io.Discard), to)
		cancel()
	}
}
