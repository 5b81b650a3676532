package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// A flagGroup is flags that the help lists under one title.
type flagGroup struct {
	title string
	binds []func(*pflag.FlagSet)
}

func group(title string, binds ...func(*pflag.FlagSet)) flagGroup { return flagGroup{title, binds} }

// addFlags gives a command its flags, and a help text that lists them by group.
func addFlags(command *cobra.Command, groups ...flagGroup) {
	var sets []*pflag.FlagSet
	for _, g := range groups {
		set := pflag.NewFlagSet(g.title, pflag.ContinueOnError)
		set.SortFlags = false
		for _, bind := range g.binds {
			bind(set)
		}
		sets = append(sets, set)
		command.Flags().AddFlagSet(set)
	}
	command.SetUsageFunc(func(c *cobra.Command) error {
		c.Printf("Usage:\n  %s\n\nExamples:\n%s\n", c.UseLine(), c.Example)
		for _, set := range sets {
			c.Printf("\n%s:\n%s", set.Name(), set.FlagUsagesWrapped(usualWidth))
		}
		return nil
	})
}

// suggest offers values for a flag in shell completion, if the command has it.
func suggest(command *cobra.Command, flag string, values ...string) {
	if command.Flags().Lookup(flag) != nil {
		// This fails only for a flag that is missing or registered twice.
		_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
}

func names[T ~string](values []T) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	return texts
}

func oneOf[T ~string](values []T) string {
	texts := names(values)
	return strings.Join(texts[:len(texts)-1], ", ") + " or " + texts[len(texts)-1]
}
