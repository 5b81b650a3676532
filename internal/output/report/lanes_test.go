package report

import (
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/plan"
)

func TestEveryFormatBearsAnIdleMachine(t *testing.T) {
	for _, jobs := range []string{"id,p,d\nA,2,1\nB,1,5\n", "id,hours,due\nA,2,2027-03-01\nB,30,2027-03-02\n"} {
		var settings plan.Settings
		if strings.Contains(jobs, "2027") {
			settings.File.Start, settings.File.Hours = "2027-03-01 08:00", []string{"Mon-Fri 08:00-17:00"}
		}
		plans, err := planned(jobs, settings)
		if err != nil {
			t.Fatal(err)
		}
		p := plans[0]
		p.Lanes = []plan.Lane{{Name: "Spare saw", Calendar: p.Book.Calendar}, p.Lanes[0]}
		for _, format := range append([]Format{Fragment}, PlanFormats...) {
			var out strings.Builder
			if err := plans.Write(&out, format, Options{}); err != nil {
				t.Fatal(format, err)
			}
			if format != SVG && format != HTML && format != Fragment {
				continue
			}
			text := out.String()
			if !strings.Contains(text, "Spare saw") || strings.Count(text, `aria-label="Gantt chart. `) != 2 || strings.Contains(text, "NaN") {
				t.Errorf("%s does not draw both lanes:\n%s", format, text)
			}
			if rows := strings.Count(text, `class="lane"`); rows != 2 {
				t.Errorf("%s has %d rows of work, want 2", format, rows)
			}
		}
	}
}
