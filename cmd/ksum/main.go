// Ksum orders jobs on one machine so that the worst delays are as small as
// possible. Run "ksum --help" for its commands.
package main

import (
	"os"

	"github.com/ksum/ksum/internal/cli"
	"github.com/ksum/ksum/internal/limit"
)

func main() {
	limit.DelayCollection()
	os.Exit(cli.Main(os.Args[1:]))
}
