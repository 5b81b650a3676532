// Package published reads lists of instances with known optima, which are not ours to ship.
package published

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// An Instance is a line of a list.
type Instance struct {
	Name    string
	Optimum int64
	// Unproved says that the optimum is only the best value known.
	Unproved bool
	// Args is its file, and the flags to add to "ksum solve -k all --objective tardiness".
	Args []string
}

// Read takes a list whose lines have, between tabs, a file's name, its optimum,
// perhaps the word proved or known, and any flags. The files are beside the list, or in instances/ there.
func Read(list string) (instances []Instance, err error) {
	text, err := os.ReadFile(list)
	folder := filepath.Dir(list)
	if _, err := os.Stat(filepath.Join(folder, "instances")); err == nil {
		folder = filepath.Join(folder, "instances")
	}
	for line := range strings.Lines(string(text)) {
		name, rest, _ := strings.Cut(line, "\t")
		value, flags, _ := strings.Cut(rest, "\t")
		optimum, err := strconv.ParseInt(strings.TrimSpace(value), 10, 64)
		if err != nil {
			return nil, fmt.Errorf("%s, line %d: %w", list, len(instances)+1, err)
		}
		unproved := strings.HasPrefix(flags, "known")
		flags = strings.TrimPrefix(strings.TrimPrefix(flags, "known"), "proved")
		instances = append(instances, Instance{name, optimum, unproved, append([]string{filepath.Join(folder, name)}, strings.Fields(flags)...)})
	}
	return instances, err
}

// Matching keeps the instances whose name matches a pattern of the shell's kind.
func Matching(all []Instance, pattern string) (some []Instance) {
	for _, in := range all {
		if ok, _ := filepath.Match(pattern, in.Name); ok {
			some = append(some, in)
		}
	}
	return some
}
