package report

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"
	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// withSettings replaces the sheet of settings of a written workbook.
func withSettings(name string, rows ...[]any) []byte {
	plans := must(planned("id,Hours,Due,Colour\nA,1,2027-03-01,red\nB,2,2027-03-02,blue\n", plan.Settings{}))
	return inWorkbook(plans.as(XLSX), func(f *excelize.File) {
		must(0, f.DeleteSheet(saved.Sheet))
		must(f.NewSheet(name))
		for i, row := range rows {
			must(0, f.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
		}
		must(0, f.MoveSheet(name, planSheet))
	})
}

func TestTheSheetOfSettingsAsPeopleEditIt(t *testing.T) {
	type rows = [][]any
	version, colour := []any{"version", 2}, []any{"family-column", "Colour"}
	long := strings.Repeat("x", 10_000)
	for _, c := range []struct {
		rows rows
		want string // in the settings, or in the error
	}{
		{rows{version, {"k", 0.5}}, `k "50%"`},
		{rows{version, {"k", 1}}, `k "1"`},
		{rows{version, {"k", 2, "the two worst"}, {"Ask Anna first"}}, `k "2"`},
		{rows{{"Einstellung", "Wert"}, version, {"--Time Limit:", 90 * time.Second}}, `time-limit "90s"`},
		{rows{{"k", 2}, {"Setting", "Value"}, version}, `k "2"`},
		{rows{{"why", "k", nil, 2}, {nil, "version", nil, 2}}, `k "2"`},
		{rows{version, {"--k 2"}, {"objective = 'tardiness'"}}, `k "2"; objective "tardiness"`},
		{rows{version, {"—skip-bad-rows"}}, `skip-bad-rows "true"`},
		{rows{version, {"skip_bad_rows", "Yes"}}, `skip-bad-rows "true"`},
		{rows{version, {"skip-bad-rows", false}}, `skip-bad-rows "false"`},
		{rows{version, {"k", 2}, {"objective", nil, "was tardiness"}}, `k "2"; start`},
		{rows{version, colour, {"changeover", 30 * time.Minute}}, `changeover "30min"`},
		{rows{version, colour, {"changeover", 1.125}, {"decimal", "Comma"}}, `changeover "1,125"; decimal "comma"`},
		{rows{version, {"day", 450 * time.Minute}}, `day "450min"`},
		{rows{version, {"start", 46447.25}, {"closed", 46448}}, `closed "2027-03-02"; start "2027-03-01 06:00:00"`},
		{rows{version, {"start", time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC)}}, `start "2027-03-01 06:00:00"`},
		{rows{version, {"where", "id!=" + long, "y", "a remark"}}, `where "id!=x`},
		{rows{version, {"hours", time.Date(2027, 8, 16, 0, 0, 0, 0, time.UTC)}}, "row 2, column B, holds the date"},
		{rows{version, {"start", 6 * time.Hour}}, "needs a date"},
		{rows{version, {"objectve", "tardiness"}}, "Did you mean objective?"},
		{rows{{"objectve", "tardiness"}, version}, "Did you mean objective?"},
		{rows{version, {"k", 2}, {"K", 1}}, "several values"},
		{rows{{"version", 3}}, "newer ksum"},
	} {
		for _, name := range []string{saved.Sheet, "Einstellungen"} {
			plans, err := reopen(t, withSettings(name, c.rows...))
			got := fmt.Sprint(err)
			if err == nil {
				got = plans[0].Book.SettingsInForce().String()
			}
			if !strings.Contains(got, c.want) {
				t.Errorf("%.60v on the sheet %s: got %s, want %s", c.rows, name, got, c.want)
			}
		}
	}
}

func TestALongSettingJoinsUpWithoutItsRemark(t *testing.T) {
	value := "id!=" + strings.Repeat("x", 25_000)
	data := inWorkbook(must(reopen(t, []byte(fourJobs), "--where="+value)).as(XLSX), func(f *excelize.File) {
		must(0, f.SetCellStr(saved.Sheet, "E2", "a remark"))
	})
	if got := must(reopen(t, data))[0].Book.Settings["where"]; len(got) != 1 || got[0] != value {
		t.Errorf("the value became %.60q", got)
	}
}

func TestAnEmptyValueSwitchesAnySettingOff(t *testing.T) {
	data := must(reopen(t, []byte(fourJobs), "--skip-bad-rows")).as(XLSX)
	var all []string
	new(plan.Settings).Flags().VisitAll(func(f *pflag.Flag) { all = append(all, "--"+f.Name+"=") })
	if got := must(reopen(t, data, all...))[0].Book.Settings["skip-bad-rows"]; slices.Contains(got, "true") {
		t.Error("it is still on")
	}
}

func FuzzSettingsSheet(f *testing.F) {
	f.Add("version", "k", "100%", 0.5, uint8(9))
	f.Add("--hours 8-16", "changeover", "remark", 0.02, uint8(21))
	f.Add("Setting", "first-row", "2-3", 46447.25, uint8(22))
	f.Fuzz(func(t *testing.T, first, name, text string, number float64, format uint8) {
		data := inWorkbook(withSettings(saved.Sheet, []any{first, 1}, []any{name, number, text}, []any{text, name}), func(f *excelize.File) {
			must(0, f.SetCellStyle(saved.Sheet, "B2", "B2", must(f.NewStyle(&excelize.Style{NumFmt: int(format)}))))
		})
		plans, err := reopen(t, data)
		if _, isNotice := errors.AsType[*notice.Notice](err); err != nil && !isNotice {
			t.Fatal("no message for people:", err)
		}
		if err != nil {
			return
		}
		again, err := reopen(t, plans.as(XLSX))
		if err != nil || again[0].Score.Value != plans[0].Score.Value {
			t.Errorf("%v does not read back: %v", plans[0].Book.Settings, err)
		}
	})
}
