package compat

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestFlags asks shell completion and the parser, since the help's layout may change.
func TestFlags(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		r.replay(t, "flags.txtar", func(t *testing.T, words []string) object {
			command := words[1:]
			run := func(before []string, after ...string) (string, int) {
				out, exit := r.run(t, slices.Concat(before, command, after)...)
				return string(out), exit
			}
			help, exit := run(nil, "--help")
			found := object{"exit": exit}
			var last object
			offers, _ := run([]string{"__complete"}, "-")
			for line := range strings.Lines(offers) {
				switch name, usage, _ := strings.Cut(strings.TrimSpace(line), "\t"); {
				case strings.HasPrefix(name, "--"):
					// With --help nothing runs, and only a missing value is an error.
					_, exit := run(nil, "--help", name)
					last = object{"takes_value": exit != 0, "default": defaultOf(usage, help)}
					found[name] = last
				case strings.HasPrefix(name, "-"):
					last["shorthand"] = name // it is offered right after its long name
				}
			}
			offers, _ = run([]string{"__complete"}, "")
			for line := range strings.Lines(offers) {
				if name, _, ok := strings.Cut(line, "\t"); ok {
					found[name] = "command"
				}
			}
			return found
		})
	})
}

// defaultOf finds the default that follows a flag's description, however that
// is worded and wrapped. A default told within the description is prose.
func defaultOf(usage, help string) string {
	squeeze := func(text string) string { return strings.Join(strings.Fields(strings.ReplaceAll(text, "`", "")), "") }
	pattern := regexp.MustCompile(regexp.QuoteMeta(squeeze(usage)) + `[(\[]default:?"?([^")\]]*)`)
	if match := pattern.FindStringSubmatch(squeeze(help)); match != nil {
		return match[1]
	}
	return ""
}
