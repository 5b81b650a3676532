package compat

import (
	"path/filepath"
	"testing"
)

// TestWorkbooks reopens stored workbooks with no flags, so that all must come from within.
func TestWorkbooks(t *testing.T) {
	eachReleaseWith(t, "workbooks.txtar", func(t *testing.T, r release) {
		s := r.serve(t)
		r.replay(t, "workbooks.txtar", func(t *testing.T, words []string) object {
			workbook, source := filepath.Join("..", "workbooks", words[0]), words[1:]
			reopen := func(command, format string) object {
				return r.succeed(t, []string{command, workbook, "--format", format})
			}
			if r.recording() {
				r.succeed(t, []string{"solve", "--output", workbook}, source)
				// Record only what the release itself reads back whole.
				solved := r.succeed(t, []string{"solve", "--format", "json"}, source)
				for _, b := range breaks(withoutComparisons(solved), withoutComparisons(reopen("solve", "json"))) {
					t.Error(b)
				}
			}
			rewritten := reopen("evaluate", "csv")
			return object{
				"settings":  r.settingsIn(t, s, workbook),
				"solved":    reopen("solve", "json"),
				"rewritten": rewritten,
				"positions": positionColumns(rewritten),
			}
		})
	})
}
