package report

import (
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/plan"
)

func TestPlansLeadWithWhoIsLate(t *testing.T) {
	const jobs = "Order,Customer,Machine,Hours,Due\nA,<Acme>,Saw,1,9\nB,Birch,Saw,3,1\nC,Cole,Drill,2,1\n"
	for _, c := range []struct {
		by     string
		format Format
		want   []string // in this order
		marks  int
	}{
		// C, B and A end at 2, 5 and 6. A is on time, and so does not count, though k is 3.
		{"", Table, []string{"2 of 3 orders are late, the worst by 4 hours.\n", "the total delay of 3 jobs: 5 hours, proved optimal"}, 2},
		{"", HTML, []string{"all jobs were planned on one machine", "2 of 3 orders are late", "A · &lt;Acme&gt;", "<td>&lt;Acme&gt;</td>"}, 0},
		{"Machine", Table, []string{"All machines: 2 of 3 orders are late, the worst by 2 hours.", "Saw: 1 of 2 orders is late, by 2 hours.", "Drill: 1 of 1 order is late, by 1 hour."}, 2},
	} {
		var settings plan.Settings
		if err := settings.Flags().Parse([]string{"-k", "all", "--objective", "tardiness", "--by", c.by}); err != nil {
			t.Fatal(err)
		}
		request, _ := settings.Request()
		book, _ := request.Read(t.Context(), []byte(jobs))
		plans, err := request.Solve(t.Context(), book)
		var out strings.Builder
		if err != nil || Plans(plans).Write(&out, c.format, Options{}) != nil {
			t.Fatal(err)
		}
		rest, found := out.String(), false
		for _, want := range c.want {
			if _, rest, found = strings.Cut(rest, want); !found {
				t.Fatalf("%q is missing, or too early, in:\n%.3000s", want, &out)
			}
		}
		if marks := strings.Count(out.String(), " *\n"); marks != c.marks {
			t.Errorf("%d jobs are marked as counting in:\n%s", marks, &out)
		}
	}
}
