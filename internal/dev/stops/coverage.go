package stops

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var stoppable = regexp.MustCompile(`\.Err\(\)|\.Reserve\(`)

// RequireAll fails the test for each line of a folder's source that asks a context or
// reserves memory, and has had no stop. Lines that only pass a stop on need only have run.
// A line is excused if it or its path has one of the given texts.
func (s *Sweep) RequireAll(folder string, excuses ...string) {
	s.t.Helper()
	covered := map[string]bool{}
	for at := range s.afterStop {
		covered[at.String()] = true
	}
	for at := range s.running {
		covered[at.String()] = false
	}
	for at := range s.stops {
		covered[at.String()] = true
	}
	root, _ := filepath.Abs(folder)
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		for i, line := range strings.Split(string(source), "\n") {
			place := fmt.Sprintf("%s:%d", filepath.ToSlash(path), i+1)
			excused := slices.ContainsFunc(excuses, func(text string) bool { return strings.Contains(place+line, text) })
			if stoppable.MatchString(line) && !covered[place] && !excused {
				s.t.Errorf("no search was stopped at %s", place)
			}
		}
		return err
	})
	if err != nil {
		s.t.Error(err)
	}
}
