// Complete is the same program as groundwork, which is the name to install,
// because bash and fish have a builtin called complete.
package main

import (
	"os"

	"github.com/groundwork-eq/groundwork/internal/cli"
)

func main() { os.Exit(cli.Main()) }
