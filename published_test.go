package ksum_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/plan"
)

// TestPublishedOptima checks a collection of total-tardiness instances that is
// not ours to ship. KSUM_PUBLISHED names a folder with instances/ and optima.tsv,
// which gives a file's name and its optimum on each line.
func TestPublishedOptima(t *testing.T) {
	folder := os.Getenv("KSUM_PUBLISHED")
	if folder == "" {
		t.Skip("KSUM_PUBLISHED names no folder of published instances")
	}
	optima, err := os.ReadFile(filepath.Join(folder, "optima.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	request, _ := plan.Settings{K: "all", Objective: "tardiness"}.Request()
	checked := 0
	for line := range strings.Lines(string(optima)) {
		name, want, _ := strings.Cut(strings.TrimSpace(line), "\t")
		data, err := os.ReadFile(filepath.Join(folder, "instances", name))
		if err != nil {
			t.Fatal(err)
		}
		book, err := jobfile.Read(t.Context(), data, request.File)
		if err != nil {
			t.Fatal(name, err)
		}
		plans, err := request.Solve(t.Context(), book)
		if err != nil {
			t.Fatal(name, err)
		}
		if p := plans[0]; strconv.FormatInt(p.Score.Value, 10) != want || p.LowerBound != p.Score.Value {
			t.Errorf("%s: value %d, bound %d, want %s", name, p.Score.Value, p.LowerBound, want)
		}
		checked++
	}
	if t.Logf("checked %d instances", checked); checked == 0 {
		t.Error("optima.tsv is empty")
	}
}
