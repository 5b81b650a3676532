package compat

import (
	"path/filepath"
	"strings"
	"testing"
)

// TestPlans evaluates stored plans, which keeps their order. The JSON shows the
// jobs and the value, and the CSV the user's own columns.
func TestPlans(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		r.replay(t, "plans.txtar", func(t *testing.T, words []string) object {
			plan, input, flags := filepath.Join("..", "plans", words[0]), words[1], words[2:]
			run := func(command, file string, more ...string) object {
				return r.succeed(t, []string{command, file}, flags, more)
			}
			if r.recording() {
				run("solve", input, "--output", plan)
				// Record only what the release itself reads back whole.
				solve := func(file string) object { return withoutComparisons(run("solve", file, "--format", "json")) }
				for _, b := range breaks(solve(input), solve(plan)) {
					t.Error(b)
				}
			}
			rewritten := run("evaluate", plan, "--format", "csv")
			return object{
				"read":      run("evaluate", plan, "--format", "json"),
				"rewritten": rewritten,
				"positions": positionColumns(rewritten),
			}
		})
	})
}

// positionColumns counts those of a rewritten plan. If the stored plan's added
// columns were taken for the user's own, they would match and there would be one more.
func positionColumns(rewritten object) (count int) {
	rows, _ := rewritten["csv"].([]object)
	if len(rows) == 0 {
		return 0
	}
	for name := range rows[0] {
		if strings.Contains(name, "position") {
			count++
		}
	}
	return count
}

// withoutComparisons drops the scores that depend on the order of a file's rows.
func withoutComparisons(answer object) object {
	result := answer["json"].(object)
	delete(result, "compared")
	machines, _ := result["machines"].([]any)
	for _, machine := range machines {
		delete(machine.(object), "compared")
	}
	return answer
}
