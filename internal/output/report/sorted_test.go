package report

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/saved"
)

// routes lists each order's steps as they run.
func (plans Plans) routes() string {
	routes := map[string][]string{}
	for _, step := range plans[0].Steps {
		routes[step.Order.ID] = append(routes[step.Order.ID], step.Visit.Name)
	}
	return fmt.Sprint(routes)
}

var inSteps = []string{"--order-column=id", "--step-column=Op", "--machine-column=M"}

func TestSortingAPlanKeepsTheTurnOfStepsThatAreWords(t *testing.T) {
	const steps = "id,Op,M,Hours,Due\nA,Saw,M1,0.5,DUE\nA,Check,M2,0,DUE\nA,Mill,M2,9,DUE\nA,Bore,M1,2,DUE\nB,Mill,M2,3,DUE\nB,Saw,M1,1,DUE\n"
	const want = "map[A:[Saw Check Mill Bore] B:[Mill Saw]]"
	for due, start := range map[string][]string{"20": nil, "2027-11-01": {"--timezone=Europe/Berlin", "--start=2027-10-31T02:45:00+02:00"}} {
		flags := append(start, inSteps...)
		first := must(reopen(t, []byte(strings.ReplaceAll(steps, "DUE", due)), flags...))
		for seed := range uint64(8) {
			for format, flags := range map[Format][]string{CSV: flags, XLSX: nil} {
				again := must(reopen(t, shuffled(first.as(format), rand.New(rand.NewPCG(seed, 1)), nil), flags...))
				if again.routes() != want {
					t.Errorf("due %s, seed %d, %s: got %s", due, seed, format, again.routes())
				}
			}
		}
	}
}

func TestStartsAsASpreadsheetSavesThem(t *testing.T) {
	for _, c := range []struct{ mill, saw, want, note string }{
		{"01.04.2027 08:00", "02.03.2027 08:00", "[Saw Mill]", `"start" has them`},
		{"4/1/2027 8:00", "3/31/2027 9:00 PM", "[Saw Mill]", `"start" has them`},
		{"3/2/2027 8:00", "3/1/2027 8:00", "[Saw Mill]", `"start" has them`},
		{"1/4/2027 8:00", "2/3/2027 8:00", "[Mill Saw]", `rows stand: in "A"`},
		{"5", "", "[Mill Saw]", `rows stand: in "A"`},
		{"5", "5", "[Mill Saw]", `rows stand: in "A"`},
	} {
		text := fmt.Sprintf("id,Op,M,p,d,position,machine,start,end,lateness,tail\nA,Mill,M1,1,9,1,M1,%s,,,\nA,Saw,M2,1,9,1,M2,%s,,,\n", c.mill, c.saw)
		plans := must(reopen(t, []byte(text), inSteps...))
		if !strings.Contains(plans.routes(), c.want) || !strings.Contains(plans.notes(), c.note) {
			t.Errorf("%v: got %s, with\n%s", c, plans.routes(), plans.notes())
		}
	}
}

func TestOnlyItsOwnFormatMakesKAPercentage(t *testing.T) {
	const percent = 9
	for cell, want := range map[string]string{"B2": `k "100%"`, "B1": `k "1"`} {
		data := inWorkbook(withSettings(saved.Sheet, []any{"version", 2}, []any{"k", 1}), func(f *excelize.File) {
			must(0, f.SetCellStyle(saved.Sheet, cell, cell, must(f.NewStyle(&excelize.Style{NumFmt: percent}))))
		})
		if got := must(reopen(t, data))[0].Book.SettingsInForce().String(); !strings.Contains(got, want) {
			t.Errorf("with a percentage in %s: got %s, want %s", cell, got, want)
		}
	}
}
