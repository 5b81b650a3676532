package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/published"
)

// TestPublishedOptimaWithRules checks each list of optima in a subfolder of
// KSUM_PUBLISHED. The smaller instances must be proved. The others are stopped
// early, and must have the optimum between their bound and their value.
func TestPublishedOptimaWithRules(t *testing.T) {
	lists, _ := filepath.Glob(filepath.Join(os.Getenv("KSUM_PUBLISHED"), "*", "optima.tsv"))
	if os.Getenv("KSUM_PUBLISHED") == "" || lists == nil {
		t.Skip("KSUM_PUBLISHED names no folder of published instances with rules")
	}
	small := regexp.MustCompile(`^(wt(40|50|100)\.txt|wt_100_|rwt0[48]0|rpq)`)
	for _, list := range lists {
		instances, err := published.Read(list)
		if err != nil || len(instances) == 0 {
			t.Fatal(list, err)
		}
		for _, in := range instances {
			limit := "50ms"
			if small.MatchString(in.Name) {
				limit = "0"
			}
			stdout, stderr, _ := run(t, slices.Concat([]string{"solve", "-k", "all", "--objective", "tardiness", "--format", "json", "--time-limit", limit}, in.Args)...)
			var got struct {
				Value int64
				Bound int64 `json:"lower_bound"`
			}
			if err := json.Unmarshal([]byte(stdout), &got); err != nil || got.Bound > in.Optimum || got.Value < in.Optimum || limit == "0" && got.Bound != got.Value {
				t.Errorf("%v: got %+v, want %d (%v) %s", in.Args, got, in.Optimum, err, stderr)
			}
		}
	}
}

// TestPublishedShops checks every seventh instance of each best.tsv under KSUM_PUBLISHED, or with
// KSUM_SOAK all of them. No bound may be above a known value, and no value below a proved one.
func TestPublishedShops(t *testing.T) {
	lists, _ := filepath.Glob(filepath.Join(os.Getenv("KSUM_PUBLISHED"), "shops", "*", "best.tsv"))
	if os.Getenv("KSUM_PUBLISHED") == "" || lists == nil {
		t.Skip("KSUM_PUBLISHED names no folder of published shops")
	}
	every := 7
	if os.Getenv("KSUM_SOAK") != "" {
		every = 1
	}
	for _, list := range lists {
		instances, err := published.Read(list)
		if err != nil || len(instances) == 0 {
			t.Fatal(list, err)
		}
		for i := 0; i < len(instances); i += every {
			in := instances[i]
			r := solved(t, slices.Concat([]string{"solve", "-k", "all", "--objective", "tardiness", "--time-limit", "300ms"}, in.Args)...)
			value, _ := r.Value.Int64()
			if bound, err := r.LowerBound.Int64(); err != nil || bound > in.Optimum || value < in.Optimum && !in.Unproved {
				t.Errorf("%v: got %s with the bound %s, but the best known is %d", in.Args, r.Value, r.LowerBound, in.Optimum)
			}
		}
	}
}
