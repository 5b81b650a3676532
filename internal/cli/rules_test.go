package cli

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/generate"
)

// mixedShops is how many seeds it takes to have each mix of the five rules.
const mixedShops = 31

// mixedShop writes a small shop with the seed's mix of rules, and returns its file
// and flags. Some jobs have no due date, no duration, or a weight of 0 or a fraction.
func mixedShop(t *testing.T, seed int) []string {
	folder := t.TempDir()
	file := filepath.Join(folder, "shop.csv")
	command := []string{"generate", "-n", "6", "-R", "1", "--longest", "12", "--seed", strconv.Itoa(seed)}
	for i, rule := range generate.Rules {
		if (seed+1)>>i&1 == 1 {
			command = append(command, "--rules", string(rule))
		}
	}
	hasFamilies := slices.Contains(command, string(generate.Changeovers))
	if hasFamilies && seed%3 > 0 {
		command = append(command, "--changeovers", filepath.Join(folder, "matrix.csv"))
	}
	text, advice, _ := run(t, command...)
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	_, flags, found := strings.Cut(advice, "Solve it with ")
	if err != nil || !found {
		t.Fatalf("ksum %v: %v, %s", command, err, advice)
	}
	rows[1+seed%6][2], rows[1+seed%5][1] = "", "0"
	if w := slices.Index(rows[0], "w"); w >= 0 {
		rows[1+seed%4][w], rows[5][w] = "0", "0.25"
	}
	var edited strings.Builder
	if err := csv.NewWriter(&edited).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(edited.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	arguments := append([]string{file, "-k", strconv.Itoa(1 + seed%5), "--objective", []string{"lateness", "tardiness"}[seed/2%2]}, strings.Fields(flags)...)
	if hasFamilies && !slices.Contains(command, string(generate.Deadlines)) { // a changeover before the first job could break one
		arguments = append(arguments, "--current-family", "F2")
	}
	return arguments
}

func TestAWrittenPlanKeepsItsRules(t *testing.T) {
	type whole struct {
		Value    json.Number
		Status   string
		Schedule []map[string]any
	}
	read := func(arguments ...string) (w whole) {
		stdout, stderr, _ := run(t, append(arguments, "--format", "json")...)
		if err := json.Unmarshal([]byte(stdout), &w); err != nil {
			t.Fatalf("ksum %v: %v\n%s", arguments, err, stderr)
		}
		return w
	}
	for seed := 0; seed < mixedShops; seed += 3 {
		arguments := mixedShop(t, seed)
		written := filepath.Join(t.TempDir(), []string{"plan.csv", "plan.xlsx"}[seed%2])
		run(t, slices.Concat([]string{"solve", "-o", written}, arguments)...)
		want, got := read(append([]string{"solve"}, arguments...)...), read(append([]string{"evaluate", written}, arguments[1:]...)...)
		if !reflect.DeepEqual(got, want) || got.Status != "optimal" {
			t.Errorf("%v reads back as\n%v, want\n%v", arguments, got, want)
		}
	}
}
