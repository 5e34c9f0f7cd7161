package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestProgressShowsOnATerminalAndLeavesNoTrace waits on a pipe, so the run is long
// on any machine, and then ends it by input or by Ctrl-C.
func TestProgressShowsOnATerminalAndLeavesNoTrace(t *testing.T) {
	if _, err := exec.LookPath("tmux"); err != nil {
		t.Skip("this needs tmux for a real terminal")
	}
	for name, ending := range map[string]struct {
		key, want, code string
	}{
		"result":    {"Enter", "b -> a", "0"},
		"interrupt": {"C-c", "groundwork: interrupted", "3"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// The writer outlives Ctrl-C, or the end of the input would race with the signal.
			tmux := startTmux(t, `stty -echo; trap : INT
				(trap '' INT; read line; echo a = b) | (trap : INT; groundwork rules -; echo "exit $?"); read line`)
			awaitScreen := func(pattern string) {
				require.EventuallyWithT(t, func(c *assert.CollectT) {
					assert.Regexp(c, pattern, strings.TrimSpace(tmux("capture-pane", "-p")))
				}, time.Minute, 20*time.Millisecond)
			}
			awaitScreen(`^reading \(\d+\.\ds\)$`)
			tmux("send-keys", ending.key)
			awaitScreen("^" + ending.want + "\nexit " + ending.code + "$")
		})
	}
}

// startTmux runs a script in a tmux server of its own, and returns a way to command it.
func startTmux(t *testing.T, script string) func(args ...string) string {
	dir, err := os.MkdirTemp("", "tmux") // short, as the path of a socket must be
	require.NoError(t, err)
	tmux := func(args ...string) string {
		out, err := exec.Command("tmux", append([]string{"-S", filepath.Join(dir, "socket"), "-f", os.DevNull}, args...)...).CombinedOutput()
		assert.NoError(t, err, "%s", out)
		return string(out)
	}
	t.Cleanup(func() {
		tmux("kill-server")
		assert.NoError(t, os.RemoveAll(dir))
	})
	tmux("new-session", "-d", "sh", "-c", script)
	return tmux
}
