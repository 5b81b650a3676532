// Package cli is the command line. Results go to standard output, and notices,
// progress and errors to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"

	"github.com/ksum/ksum/internal/notice"
)

// The exit codes.
const (
	exitOK       = 0
	exitBadInput = 1
	exitBadUsage = 2
)

// Main runs the command line and returns the exit code.
func Main(arguments []string) int { return Run(context.Background(), arguments) }

// Run is Main within a context, through which a developer can steer the search.
func Run(ctx context.Context, arguments []string) int {
	root := &cobra.Command{
		Use:   "ksum",
		Short: "Order jobs on one machine so that the worst delays are as small as possible",
		Long: `ksum orders jobs on one machine so that the worst delays are as small as possible.
It minimises the sum of the k largest delays: k = 1 is the worst job, and k = all the total.
It reads CSV, XLSX, ODS, JSON and the field's benchmark files.`,
		Example: `  ksum solve jobs.csv
  ksum solve orders.xlsx -k 3 --objective tardiness \
    --hours 'Mon-Fri 08:00-17:00' -o plan.xlsx
  ksum frontier jobs.csv
  ksum serve --open`,
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	cobra.EnableCommandSorting = false
	root.AddCommand(solveCommand(), whyCommand(), frontierCommand(), evaluateCommand(), explainCommand(), exportCommand(), generateCommand(), serveCommand(), versionCommand())
	root.SetFlagErrorFunc(suggestFlag)
	wrapHelp(root)
	// A double click on Windows opens the page, where cobra would only say to use a console.
	if len(arguments) == 0 && mousetrap.StartedByExplorer() {
		cobra.MousetrapHelpText, arguments = "", []string{"serve", "--open"}
	}
	// Whatever goes wrong before a command runs is cobra's complaint about usage.
	running := false
	root.PersistentPreRun = func(*cobra.Command, []string) { running = true }
	root.SetArgs(arguments)
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	lines := strings.Split(strings.TrimSpace(err.Error()), "\n")
	for i, line := range lines {
		lines[i] = notice.Plain(strings.ReplaceAll(line, "\t", "  "))
	}
	fmt.Fprintln(os.Stderr, "ksum:", strings.Join(lines, "\n"))
	if n, ok := errors.AsType[*notice.Notice](err); ok && n.Usage || !running {
		fmt.Fprintf(os.Stderr, "See '%s --help'.\n", command.CommandPath())
		return exitBadUsage
	}
	return exitBadInput
}

// release is the version of a released program. release.sh has the linker set it.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

func usageError(format string, arguments ...any) error {
	n := notice.New(format, arguments...)
	n.Usage = true
	return n
}

func printNotices(notices []*notice.Notice) {
	for _, n := range notices {
		fmt.Fprintln(os.Stderr, "note:", notice.Plain(n.Error()))
	}
}
