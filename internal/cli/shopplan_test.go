package cli

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// shopPlan runs a command on a whole shop, and lists its value and its steps.
func shopPlan(t *testing.T, arguments ...string) []string {
	t.Helper()
	stdout, stderr, _ := run(t, append(arguments, "--format", "json")...)
	var plan struct {
		Value    json.Number
		Schedule []struct {
			ID, Step, Machine      string
			Start, End, Changeover json.RawMessage
			Pinned                 bool
		}
	}
	if err := json.Unmarshal([]byte(stdout), &plan); err != nil || len(plan.Schedule) == 0 {
		t.Fatalf("ksum %v: %v\n%s", arguments, err, stderr)
	}
	lines := []string{plan.Value.String()}
	for _, s := range plan.Schedule {
		lines = append(lines, fmt.Sprintf("%s %s on %s: %s to %s after %s, %v", s.ID, s.Step, s.Machine, s.Start, s.End, s.Changeover, s.Pinned))
	}
	slices.Sort(lines)
	return lines
}

// checkReadsBack requires that a written plan is scored as the very plan that was written.
func checkReadsBack(t *testing.T, format string, solve []string, flagsToRead ...string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plan."+format)
	if _, stderr, code := run(t, slices.Concat(solve, []string{"-o", path})...); code != 0 {
		t.Fatal(stderr)
	}
	want, got := shopPlan(t, solve...), shopPlan(t, append([]string{"evaluate", path, "--time-limit", "50ms"}, flagsToRead...)...)
	if !slices.Equal(got, want) {
		t.Errorf("%v as %s reads back as\n%s\nand not as\n%s", solve, format, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestAFactorysPlanReadsBack(t *testing.T) {
	for layout, format := range map[string]string{"like": "table", "line": "json", "routes": "csv"} {
		path := filepath.Join(t.TempDir(), "steps")
		_, note, _ := run(t, "generate", "-n", "30", "--factory", layout, "--rules", "weights,releases,predecessors,changeovers", "--format", format, "-o", path)
		_, flags, found := strings.Cut(note, "Solve it with ")
		if !found {
			t.Fatal(note)
		}
		solve := append([]string{"solve", path, "--algorithm", "edd"}, strings.Fields(flags)...)
		checkReadsBack(t, "csv", solve, strings.Fields(flags)...)
		checkReadsBack(t, "xlsx", solve)
		checkReadsBack(t, "xlsx", append(solve, "--first-row", "2"))
	}
}

func TestTheExampleShopReadsBack(t *testing.T) {
	checkReadsBack(t, "xlsx", []string{"solve", "../../examples/shop.xlsx", "--algorithm", "edd", "--first", "SO-403,SO-403"})
}
