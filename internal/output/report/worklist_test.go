package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

const twoOrders = `id,Op,M,Hours,Ship date,Colour,Notes
A,10,Saw,2,2027-03-01,red,"Ring first,
then cut"
A,20,Paint,8,2027-03-01,red,
B,10,Saw,3,2027-03-09,blue,
B,20,Paint,1,2027-03-09,blue,
`

var inShifts = []string{"--start=2027-03-01 08:00", "--hours=Mon-Fri 08:00-16:00", "--timezone=UTC"}

func twoOrdersPlanned(t *testing.T) Plans {
	return must(reopen(t, []byte(twoOrders), slices.Concat(inSteps, inShifts, []string{"--family-column=Colour", "--changeover=30min"})...))
}

func TestAMachinesListSaysWhatToDoWhen(t *testing.T) {
	book := must(excelize.OpenReader(bytes.NewReader(twoOrdersPlanned(t).as(XLSX))))
	var got string
	for _, sheet := range []string{"List Saw", "List Paint"} {
		for _, row := range must(book.GetRows(sheet)) {
			got += strings.Join(row, "|") + "\n"
		}
	}
	const header = "✓|When|Start|Stop|Order|Step|Changeover|From|Next|Ship date|Colour\n"
	want := "Saw: worklist from Mon 2027-03-01 08:00\n" + header +
		"☐|Mon 1 Mar|08:00|10:00|A|10|||Paint|Mon 1 Mar LATE|red\n|Notes: Ring first, then cut\n" +
		"☐|Mon 1 Mar|10:30|13:30|B|10|30 min from 10:00||Paint|Tue 9 Mar|blue\n" +
		"Paint: worklist from Mon 2027-03-01 08:00\n" + header +
		"☐|Mon 1 Mar|10:00|Tue 10:00|A|20||Saw|finished|Mon 1 Mar LATE|red\n" +
		"☐|Tue 2 Mar|10:30|11:30|B|20|30 min from 10:00|Saw|finished|Tue 9 Mar|blue\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if !slices.ContainsFunc(book.GetDefinedName(), func(n excelize.DefinedName) bool {
		return n.Name == "_xlnm.Print_Titles" && n.Scope == "List Paint" && n.RefersTo == "'List Paint'!$1:$2"
	}) {
		t.Errorf("the machine's name does not head each page: %v", book.GetDefinedName())
	}
}

func TestEveryPageOfAnUnfitPlanSaysSoFirst(t *testing.T) {
	four := must(reopen(t, []byte(fourJobs)))
	if bytes.Contains(four.as(Worklist), []byte("Do not run")) {
		t.Error("a fit plan has a warning")
	}
	four[0].Broken = []plan.Breach{{Job: four[0].Orders[0].Job, Late: 1}}
	if !bytes.Contains(four.as(Worklist), []byte("It breaks 1 rule")) {
		t.Error("a plan that breaks a rule has no warning")
	}
	plans := must(reopen(t, []byte(twoOrders), "--by=M", "--duration-column=Hours"))
	heads := strings.Split(string(plans.as(Worklist)), "<thead>")[1:]
	if len(heads) != 2 {
		t.Fatalf("%d lists", len(heads))
	}
	for _, head := range heads {
		if before, _, _ := strings.Cut(head, "<h1>"); !strings.Contains(before, "Do not run") {
			t.Errorf("no warning in %s", before)
		}
	}
	book := must(excelize.OpenReader(bytes.NewReader(plans.as(XLSX))))
	if first := must(book.GetCellValue("List Saw", "A1")); !strings.HasPrefix(first, "Do not run") {
		t.Errorf("the sheet begins with %q", first)
	}
}

func TestAWorklistKeepsTextAsText(t *testing.T) {
	const text = "<i>\x1b"
	jobs := "id,M,p,d,Note" + text + ",Part" + text + "\n" + text + "," + text + ",1,2," + text + "," + text + "\n"
	var page strings.Builder
	must(0, must(reopen(t, []byte(jobs), "--by=M")).Write(&page, Worklist, Options{Source: text}))
	if got := page.String(); strings.Contains(got, "<i>") || strings.Contains(got, "\x1b") || strings.Count(got, "&lt;i&gt;") != 8 {
		t.Error(got)
	}
}

func TestTheFloorGetsTheColumnsThatItNeeds(t *testing.T) {
	jobs := "id,p,d,Plant,Customer no,Customer name,Customer city,Part price,Entered,Material date,Empty,Part,Description,Qty,Material,Shop notes\n" +
		"A,1,5,X,7,Acme,Ulm,5,Jo,2027-03-01,,P1,Pin,3,Steel,\nB,1,6,X,8,Bolt,Rom,6,Al,2027-03-02,,P2,Nut,4,Steel,Hot\n"
	list := words.WorklistOf(must(reopen(t, []byte(jobs)))...)
	got := fmt.Sprint(each(list.Columns, func(c words.WorkColumn) string { return c.Name }), list.Notes, list.LeftOut)
	const want = "[Start Stop Job d Customer name Part Description Qty Material] [Shop notes] " +
		"[The worklist leaves out these columns: Customer city, Entered, Customer no, Material date, Plant, Part price.]"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestNoNameOfAListSuggestsJobs(t *testing.T) {
	names := []string{"✓", "Job"}
	for _, c := range words.WorklistOf(twoOrdersPlanned(t)...).Columns {
		if c.Name != "Ship date" {
			names = append(names, c.Name)
		}
	}
	for _, role := range []column.Role{column.Duration, column.Due} {
		if found, score := column.NewHeader(names).Best(role); score > 0 {
			t.Errorf("%s suggests a %s", names[found[0]], role.Spec().Noun)
		}
	}
}

// byMachine has one job for each.
func byMachine(machines []string) []byte {
	rows := [][]string{{"id", "M", "p", "d", "Time left"}}
	for i, name := range machines {
		rows = append(rows, []string{fmt.Sprint("J", i), name, fmt.Sprint(1 + i%7), "3", fmt.Sprint(i)})
	}
	var text bytes.Buffer
	return must(text.Bytes, csv.NewWriter(&text).WriteAll(rows))()
}

func TestAnyMachineGetsASheetAndThePlanReadsBack(t *testing.T) {
	const mostMachines = 1000
	long := strings.Repeat("🔧", 20)
	machines := []string{"Plan", "Summary", saved.Sheet, "History", "Changeovers", "", "a/b", "a:b", "'q'", "_x0041_", "<&>", "\x01", long + "1", long + "2"}
	for len(machines) < mostMachines {
		machines = append(machines, fmt.Sprint("A machine with a very long name, number ", len(machines)))
	}
	first := must(reopen(t, byMachine(machines), "--by=M"))
	data := first.as(XLSX)
	sheets, scratch := must(excelize.OpenReader(bytes.NewReader(data))).GetSheetList(), excelize.NewFile()
	for _, name := range sheets {
		if _, err := scratch.GetSheetIndex(name); err != nil {
			t.Errorf("%q: %v", name, err)
		}
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(each(sheets, strings.ToLower))))
	if len(distinct) != len(machines)+3 {
		t.Errorf("%d different sheets for %d machines", len(distinct), len(machines))
	}
	if again := must(reopen(t, data)); !bytes.Equal(again.as(CSV), first.as(CSV)) {
		t.Error("the plan changed")
	}
}

func TestAListGivesWayToThePlannersSheets(t *testing.T) {
	source := excelize.NewFile()
	must(source.NewSheet("list saw"))
	for sheet, rows := range map[string][][]any{
		"Sheet1":   {{"id", "M", "p", "d", "f"}, {"A", "Saw", 1, 1, "x"}, {"B", "Saw", 1, 2, "y"}},
		"list saw": {{"", "x", "y"}, {"x", 0, 5}, {"y", 7, 0}},
	} {
		for i, row := range rows {
			must(0, source.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
	}
	first := must(reopen(t, must(source.WriteToBuffer()).Bytes(), "--by=M", "--family-column=f", "--changeovers=list saw"))
	data := first.as(XLSX)
	if sheets := must(excelize.OpenReader(bytes.NewReader(data))).GetSheetList(); !slices.Contains(sheets, "List Saw (2)") {
		t.Error(sheets)
	}
	listFirst := inWorkbook(data, func(f *excelize.File) { must(0, f.MoveSheet("List Saw (2)", planSheet)) })
	for _, data := range [][]byte{data, listFirst} {
		if again := must(reopen(t, data)); again[0].Score != first[0].Score {
			t.Errorf("the score %v became %v", first[0].Score, again[0].Score)
		}
	}
}

func TestAHugePlanListsEachMachinesFirstJobs(t *testing.T) {
	jobs := "M,p,d\nSmall,1,1\n" + strings.Repeat("Large,1,1\n", 25_000)
	list := words.WorklistOf(must(reopen(t, []byte(jobs), "--by=M", "-k=1"))...)
	got := each(list.Machines, func(m words.MachineList) string { return fmt.Sprintf("%s %d %s", m.Name, len(m.Rows), m.Rest) })
	slices.Sort(got)
	if want := []string{"Large 19999 Not listed: 5,001 later jobs.", "Small 1 "}; !slices.Equal(got, want) || len(list.LeftOut) != 1 {
		t.Errorf("got %q with %q", got, list.LeftOut)
	}
}
