package release

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheInstalledProgramNeedsNoCheckout(t *testing.T) {
	bin := t.TempDir()
	t.Setenv("GOBIN", bin)
	goTool(t, repository, "install", "./cmd/groundwork")
	t.Setenv("PATH", bin)
	run := func(stdin string, args ...string) string {
		cmd := exec.CommandContext(t.Context(), "groundwork", args...)
		cmd.Dir, cmd.Stdin = bin, strings.NewReader(stdin)
		out, err := cmd.Output()
		require.NoError(t, err)
		return string(out)
	}
	require.Equal(t, "f(a) -> a\nequal: f(a) = a\nnot equal: f(a) = b\n", run(run("", "example", "two-loops"), "-"))
}
