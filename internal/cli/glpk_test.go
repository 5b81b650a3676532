package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// GLPK's tolerances are loose enough for one far date to hide the optimum.
func TestGLPKFindsTheSameOptimumDespiteFarDates(t *testing.T) {
	if _, err := exec.LookPath("glpsol"); err != nil {
		t.Skip("glpsol is not installed (Debian: glpk-utils)")
	}
	folder, rules := t.TempDir(), []string{"--weight-column", "W", "--release-column", "Rel"}
	commands := [][]string{append([]string{"testdata/faults/written/big-m.csv", "-k", "1", "--objective", "tardiness"}, rules...)}
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		far := int(math.Pow(10, 3+5*random.Float64()))
		text := fmt.Sprintf("Job,Duration,Due,W,Rel\nFar,2,%d,%d,%d\n", far, 1+random.IntN(10), far/5*random.IntN(5))
		for j := range 4 {
			text += fmt.Sprintf("J%d,%d,%d,%d,\n", j, 1+random.IntN(9), random.IntN(15), 1+random.IntN(10))
		}
		file := filepath.Join(folder, fmt.Sprint(seed, ".csv"))
		must(t, os.WriteFile(file, []byte(text), 0o666))
		commands = append(commands, append([]string{file, "-k", fmt.Sprint(1 + seed%4), "--objective", []string{"lateness", "tardiness"}[random.IntN(2)]}, rules[:2*min(2, seed%5)]...))
	}
	model, solution := filepath.Join(folder, "model.lp"), filepath.Join(folder, "solution")
	for _, arguments := range commands {
		want, _ := solved(t, slices.Concat([]string{"solve"}, arguments)...).Value.Float64()
		text, _, _ := run(t, slices.Concat([]string{"export"}, arguments)...)
		must(t, os.WriteFile(model, []byte(text), 0o666), exec.Command("glpsol", "--lp", model, "-o", solution).Run())
		output, err := os.ReadFile(solution)
		must(t, err)
		got, err := strconv.ParseFloat(string(regexp.MustCompile(`delay = (\S+)`).FindSubmatch(output)[1]), 64)
		must(t, err)
		isWarned := strings.HasPrefix(text, `\ Warning`)
		if math.Abs(got-want) >= 0.5 && (!isWarned || arguments[0] == commands[0][0]) {
			t.Errorf("%v: GLPK finds %v, and ksum %v", arguments, got, want)
		}
	}
}
