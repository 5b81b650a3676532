package cli

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/ksum/ksum/internal/plan"
)

// usualWidth is that of help, and of tables where the screen's is not known.
const usualWidth = 80

func screenWidth() int {
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && width > 0 {
		return width
	}
	if width, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil && width > 0 {
		return width
	}
	return usualWidth
}

// wrapHelp fits the descriptions of a command, and of those under it.
func wrapHelp(command *cobra.Command) {
	var lines []string
	for paragraph := range strings.SplitSeq(command.Long, "\n") {
		if len(paragraph) > usualWidth {
			paragraph = text.WrapSoft(paragraph, usualWidth)
		}
		for line := range strings.SplitSeq(paragraph, "\n") {
			lines = append(lines, strings.TrimRight(line, " "))
		}
	}
	command.Long = strings.Join(lines, "\n")
	for _, under := range command.Commands() {
		wrapHelp(under)
	}
}

// suggestFlag adds to the complaint about an unknown flag the one that was likely meant.
func suggestFlag(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	typed := unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" { // a long name after one dash
		typed, _, _ = strings.Cut(letters, "=")
	}
	if nearest := plan.NearestFlag(command.Flags(), typed); nearest != "" {
		return fmt.Errorf("%w\nDid you mean --%s?", err, nearest)
	}
	return err
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Show the version",
		Args:  cobra.NoArgs,
		Run:   func(*cobra.Command, []string) { fmt.Println("ksum version", version()) },
	}
}
