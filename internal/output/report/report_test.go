package report

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/output/chart"
	"github.com/ksum/ksum/internal/plan"
)

func planned(text string, settings plan.Settings) (Plans, error) {
	settings.File.Start, settings.File.Timezone = "2026-10-05 08:00", "UTC"
	request, err := settings.Request()
	if err != nil {
		return nil, err
	}
	book, err := jobfile.Read(context.Background(), []byte(text), request.File)
	if err != nil {
		return nil, err
	}
	return request.Solve(context.Background(), book)
}

func written(t *testing.T, text string, settings plan.Settings, format Format) []byte {
	t.Helper()
	var out bytes.Buffer
	plans, err := planned(text, settings)
	if err == nil {
		err = plans.Write(&out, format, Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestWorkbookHasRealCells(t *testing.T) {
	data := written(t, "id;Dauer;Termin\n=1+1;1,5;13.10.2026\n007;30;05.10.2026 12:00", plan.Settings{K: "1"}, XLSX)
	file, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	for address, want := range map[string]struct {
		shown    string
		isNumber bool
	}{
		"A2": {"007", false}, "A3": {"=1+1", false}, "B3": {"1.5", true}, "C2": {"2026-10-05 12:00", true},
		"C3": {"2026-10-13", true}, "F2": {"2026-10-06 14:00", true}, "G2": {"26", true},
	} {
		shown, _ := file.GetCellValue(planSheet, address)
		kind, _ := file.GetCellType(planSheet, address)
		if formula, _ := file.GetCellFormula(planSheet, address); shown != want.shown || (kind == excelize.CellTypeUnset) != want.isNumber || formula != "" {
			t.Errorf("%s shows %q, with the type %v and the formula %q; want %+v", address, shown, kind, formula, want)
		}
	}
	if panes, _ := file.GetPanes(planSheet); !panes.Freeze || panes.YSplit != 1 {
		t.Errorf("the header is not frozen: %+v", panes)
	}
	for address, late := range map[string]bool{"A2": true, "A3": false} {
		id, _ := file.GetCellStyle(planSheet, address)
		if style, _ := file.GetStyle(id); (len(style.Fill.Color) > 0) != late {
			t.Errorf("%s has the fill %v", address, style.Fill.Color)
		}
	}
	if verdict, _ := file.GetCellValue(summarySheet, "A1"); !strings.Contains(verdict, "26 hours, proved optimal") {
		t.Errorf("the summary begins %q", verdict)
	}
}

func checkSVG(t *testing.T, svg []byte) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return
		} else if err != nil {
			t.Fatalf("the chart is not XML: %v", err)
		}
		if element, ok := token.(xml.StartElement); ok && (strings.Contains(fmt.Sprint(element.Attr), "NaN") || strings.Contains(fmt.Sprint(element.Attr), "Inf")) {
			t.Fatalf("the chart has %v", element)
		}
	}
}

func TestChartsStaySmall(t *testing.T) {
	for _, n := range []int{1, 3, 500, 501, 30_000} {
		var text strings.Builder
		text.WriteString("p,d\n")
		for _, job := range generate.Hard(n, 1).Make() {
			fmt.Fprintf(&text, "%d,%d\n", job.Duration, job.Due)
		}
		svg := written(t, text.String(), plan.Settings{K: "1"}, SVG)
		checkSVG(t, svg)
		if rows := bytes.Count(svg, []byte(`class="lane"`)); len(svg) > 300_000 || rows > chart.MaxGanttRows || n <= chart.MaxGanttRows && rows != n {
			t.Errorf("%d jobs take %d rows and %d bytes", n, rows, len(svg))
		}
	}
}

// Whatever can be read can be written in every format.
func FuzzEveryFormat(f *testing.F) {
	f.Add("id,p,d\n<b>,0,0", false)
	f.Add("id;p;d\n'=x;1,5;\nB;2;-1e15", false)
	f.Add("Job\tHours\tDue\nA\t30\t2026-10-06 10:00\n\x1b\t0\t1999-01-01", true)
	f.Add("id,p,d,w,r,x,after,f\nA,0,2026-10-06,0.5,2026-10-10,,,\x1b\nB,3,,,,2026-10-20,A,<b>", true)
	f.Add("id,p,d,w,r,x,after,f\nA,1.25,-3,1e-9,7,90,B,a\nB,0,1e9,0,-2,,,", false)
	f.Fuzz(func(t *testing.T, text string, hours bool) {
		settings := plan.Settings{K: "2", TimeLimit: "0"}
		if strings.HasPrefix(text, "id,p,d,w,") {
			settings.File.Columns = [column.Count]string{column.Weight: "w", column.Release: "r", column.Deadline: "x", column.After: "after", column.Family: "f"}
			settings.File.Changeover = "0.5"
		}
		if hours {
			settings.File.Hours = []string{"Mon-Fri 8-16"}
		}
		plans, err := planned(text, settings)
		if err != nil {
			if strings.Contains(err.Error(), "internal error") {
				t.Fatal(err)
			}
			return
		}
		for _, format := range PlanFormats {
			var out bytes.Buffer
			if err := plans.Write(&out, format, Options{}); err != nil {
				t.Fatal(format, err)
			}
			switch format {
			case SVG:
				checkSVG(t, out.Bytes())
			case JSON:
				if !json.Valid(out.Bytes()) {
					t.Fatalf("not JSON: %s", &out)
				}
			case Table:
				if bytes.ContainsAny(out.Bytes(), "\x1b\r") {
					t.Fatalf("not safe for a terminal: %q", &out)
				}
			}
		}
	})
}

func TestAReportListsALimitedNumberOfJobsOverAllMachines(t *testing.T) {
	var text strings.Builder
	text.WriteString("m,p,d\n")
	for j := range 3000 {
		fmt.Fprintf(&text, "%d,1,1\n", max(0, j-1500)/15)
	}
	plans, err := planned(text.String(), plan.Settings{Algorithm: "edd", K: "5000", File: jobfile.Options{Columns: [column.Count]string{column.By: "m"}}})
	if err != nil {
		t.Fatal(err)
	}
	for most, want := range map[int]int{1000: 1000, 2000: 2000, 5000: 3000} {
		listed := 0
		for _, section := range plans.view(Options{}, most).Sections {
			listed += len(section.Lists[0].Listed)
		}
		if listed != want {
			t.Errorf("within %d rows, %d are listed, want %d", most, listed, want)
		}
	}
	if said := fmt.Sprint(plans.Notices()); strings.Count(said, "all 15 count") != 1 || !strings.Contains(said, "m 1, 2, 3") {
		t.Errorf("what holds for 99 machines is not said once: %s", said)
	}
}

func TestARepeatedIdPinsItsRowsInTurn(t *testing.T) {
	plans, err := planned("id,m,p,d\nA,x,3,9\nB,x,1,1\nA,x,2,\n\"A,B\",x,4,9\nC,x,1,1\nC,y,1,1\nA,y,5,9\n",
		plan.Settings{First: []string{"A,B", "A, A"}, File: jobfile.Options{Columns: [column.Count]string{column.By: "m"}}})
	if err != nil {
		t.Fatal(err)
	}
	var pinned []int64
	for _, p := range plans {
		for _, step := range p.Steps {
			if step.Pinned {
				pinned = append(pinned, step.Job().Duration)
			}
		}
	}
	if want := []int64{4, 3, 2, 5}; !slices.Equal(pinned, want) {
		t.Errorf("the pinned jobs take %v, want %v", pinned, want)
	}
}
