// Groundwork completes ground equations, answers goals and saturates e-graphs.
// Run "groundwork --help" for its commands.
package main

import (
	"os"

	"github.com/groundwork-eq/groundwork/internal/cli"
)

func main() { os.Exit(cli.Main()) }
