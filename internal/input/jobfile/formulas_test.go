package jobfile

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
)

// unsavedWorkbook has a sheet for each grid, from Sheet1. Its formulas have no results.
func unsavedWorkbook(t *testing.T, sheets ...[][]string) string {
	file := excelize.NewFile()
	for i, rows := range sheets {
		sheet := "Sheet" + strconv.Itoa(i+1)
		_, err := file.NewSheet(sheet)
		for row, cells := range rows {
			for at, text := range cells {
				if address := table.Letters(at) + strconv.Itoa(row+1); strings.HasPrefix(text, "=") {
					err = errors.Join(err, file.SetCellFormula(sheet, address, text[1:]))
				} else {
					err = errors.Join(err, file.SetCellStr(sheet, address, text))
				}
			}
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := file.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestOnlyTheFormulasOfPlannedJobsMatter(t *testing.T) {
	data := unsavedWorkbook(t, [][]string{
		{"m", "id", `="Dur"&"ation"`, "Due date", "Time", "chart"},
		{`="x"`, "A", "=1+1", "2026-10-05", `="10:00"`, "=UNKNOWN()"},
		{"y", "B", "=UNKNOWN()", "2026-10-05"},
		{"", `=""`, `=IF(B4="","",1)`},
	})
	got := summary(data, Options{Where: []string{"m=x"}})
	if !strings.HasPrefix(got, "A 2 10.") || !strings.Contains(got, "unused column F") || !strings.Contains(got, "Planned 1 of the 2 rows.") {
		t.Errorf("with the bad row left out: %s", got)
	}
	if got := summary(data, Options{}); !strings.Contains(got, "row 3, column C, a formula has no saved result. The formula uses UNKNOWN") {
		t.Errorf("with it: %s", got)
	}
}

func TestFormulasOfASecondSheetAreNotTakenForBlanks(t *testing.T) {
	jobs := [][]string{{"p", "d", "colour"}, {"1", "2", "red"}, {"1", "2", "blue"}}
	for formula, want := range map[string]string{"=2*3": "no saved result for 1 formula", "=UNKNOWN()": `sheet "Sheet2", row 2, column C, a formula`} {
		data := unsavedWorkbook(t, jobs, [][]string{{"", "red", "blue"}, {"red", "0", formula}, {"blue", "1", "0"}})
		if got := summary(data, Options{Columns: named{column.Family: "colour"}, Changeovers: "Sheet2"}); !strings.Contains(got, want) {
			t.Errorf("with %s: %s", formula, got)
		}
	}
}
