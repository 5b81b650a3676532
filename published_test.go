package ksum_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ksum/ksum/internal/dev/published"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/plan"
)

// TestPublishedOptima checks a collection of total-tardiness instances that is
// not ours to ship. KSUM_PUBLISHED names a folder with a list of them, optima.tsv.
func TestPublishedOptima(t *testing.T) {
	folder := os.Getenv("KSUM_PUBLISHED")
	if folder == "" {
		t.Skip("KSUM_PUBLISHED names no folder of published instances")
	}
	instances, err := published.Read(filepath.Join(folder, "optima.tsv"))
	if err != nil || len(instances) == 0 {
		t.Fatal("no instances:", err)
	}
	request, _ := plan.Settings{K: "all", Objective: "tardiness"}.Request()
	for _, in := range instances {
		data, err := os.ReadFile(in.Args[0])
		if err != nil {
			t.Fatal(err)
		}
		book, err := jobfile.Read(t.Context(), data, request.File)
		if err != nil {
			t.Fatal(in.Name, err)
		}
		plans, err := request.Solve(t.Context(), book)
		if err != nil {
			t.Fatal(in.Name, err)
		}
		if p := plans[0]; p.Score.Value != in.Optimum || p.LowerBound != p.Score.Value {
			t.Errorf("%s: value %d, bound %d, want %d", in.Name, p.Score.Value, p.LowerBound, in.Optimum)
		}
	}
}
