package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

type shopSample struct {
	File          string
	Args          []string
	Value         json.Number
	N             int
	Ends          map[string]string
	ErrorMentions string `json:"error_mentions"`
}

// shopSamples also goes to their folder, where the second files are.
func shopSamples(t *testing.T) (all []shopSample) {
	t.Chdir("testdata/shops")
	data, err := os.ReadFile("expected.json")
	must(t, err, json.Unmarshal(data, &all))
	return all
}

func TestSampleShops(t *testing.T) {
	for _, s := range shopSamples(t) {
		arguments := append([]string{"solve", s.File}, s.Args...)
		if s.ErrorMentions != "" {
			if _, stderr, code := run(t, arguments...); code != 1 || !strings.Contains(stderr, s.ErrorMentions) {
				t.Errorf("%s exits with %d: %s", s.File, code, stderr)
			}
			continue
		}
		got, ends := solved(t, arguments...), map[string]string{}
		if got.Value != s.Value || s.N > 0 && got.N != s.N {
			t.Errorf("%s has the value %s for %d orders, want %s for %d", s.File, got.Value, got.N, s.Value, s.N)
		}
		for _, step := range got.Schedule {
			ends[step.ID] = strings.Trim(string(step.End), `"`)
		}
		for id, want := range s.Ends {
			if ends[id] != want {
				t.Errorf("in %s, %s ends at %s, want %s", s.File, id, ends[id], want)
			}
		}
	}
}

// A plan by a simple rule is written, so that solving it again needs the alternatives that it did not take.
func TestSampleShopsReadBackWhole(t *testing.T) {
	forms := []shopSample{{File: "flexible.txt", Args: []string{"--form", "flexible", "-k", "1"}, Value: "7"}}
	for _, s := range append(shopSamples(t), forms...) {
		if s.ErrorMentions != "" {
			continue
		}
		for format, flags := range map[string][]string{"csv": s.Args, "xlsx": nil} {
			byRule, path := slices.Concat([]string{"solve", s.File, "--algorithm", "edd"}, s.Args), filepath.Join(t.TempDir(), "plan."+format)
			checkReadsBack(t, format, byRule, flags...)
			run(t, append(byRule, "-o", path)...)
			if got := solved(t, append([]string{"solve", path, "--algorithm", "auto"}, flags...)...); got.Value != s.Value {
				t.Errorf("%s as %s is solved again with the value %s, want %s", s.File, format, got.Value, s.Value)
			}
		}
	}
}

func TestAShopsColumnsByLetterReadBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "jobs.csv")
	must(t, writeTo(path, "Old,New,Due\n4,x,3\n2,1,4\n"))
	checkReadsBack(t, "csv", []string{"solve", path, "--choice-columns", "A,B"}, "--choice-columns", "A,B")
}

func TestAShopsSettingsAreSaved(t *testing.T) {
	t.Chdir("testdata/shops")
	path := filepath.Join(t.TempDir(), "shop.toml")
	solve := []string{"solve", "speeds.csv", "--machine-column", "Work centre", "--machines", "speeds.machines.csv"}
	want := shopPlan(t, append(solve, "--save-settings", path)...)
	if got := shopPlan(t, "solve", "speeds.csv", "--settings", path); !slices.Equal(got, want) {
		t.Errorf("the settings give %v, want %v", got, want)
	}
	if _, stderr, code := run(t, "solve", "speeds.csv", "--settings", path, "--by", "Job"); code != 0 {
		t.Errorf("--by does not displace them: %s", stderr)
	}
}
