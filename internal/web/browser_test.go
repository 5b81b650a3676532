package web

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"
)

func TestPlanningInABrowser(t *testing.T) {
	p := openPage(t)
	orders := excelize.NewFile()
	due := func(day int) time.Time { return time.Date(2026, 10, day, 0, 0, 0, 0, time.UTC) }
	for i, row := range [][]any{
		{"Order", "Hours", "Wanted"}, {"<b>x</b>", 14, due(5)}, {"=B1", 3, due(6)}, {"Shaft", 4.5, due(6)}, {"Hub", 6, due(6)}, {"Pin", 2, due(7)},
	} {
		orders.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row)
	}
	content, _ := orders.WriteToBuffer()
	p.upload("orders.xlsx", content.String())

	p.await(`[data-setting="due-column"] .error`, "No column looks like the due date")
	p.set("due-column", "Wanted")
	p.await("#verdict .proved", "worst delay")
	p.set("hours", "whenever")
	p.await(`[data-setting="hours"] .error`, "not working hours")
	p.set("hours", "Mon-Fri 08:00-16:00")
	p.set("start", "2026-10-05T08:00")
	p.await("#command", "2026-10-05 08:00")

	p.do(chromedp.Focus("#k"), chromedp.KeyEvent(kb.ArrowRight), chromedp.KeyEvent(kb.ArrowRight))
	p.await(".verdict.proved", "the 3 worst")
	p.settle()
	p.do(chromedp.Focus(inRow(2, "more")), chromedp.KeyEvent(kb.F2))
	p.await("#why", "<b>x</b> is due")
	p.press("#job button", "Run it first")
	p.await("#command", "--first-row 2")
	// Pinned, it is 6 hours late. Then 1, 5.5 and 11.5 for those due on Tuesday, and 5.5.
	p.await(".verdict.proved", ": 23 working hours")
	p.await("#announcement", ": 23 working hours")
	p.await("#choices", "Best for each k")
	for _, selector := range []string{"#grid", "#timeline"} {
		p.await(selector, "<b>x</b>")
	}
	if evaluateIn[bool](p, `document.querySelector("b") !== null || !document.activeElement.matches('[data-row="2"] .more')`) {
		t.Error("an id became markup, or the keyboard's place was lost")
	}

	p.ksum(p.text("#command") + " -o command.xlsx")
	p.download("Download workbook", "orders-plan.xlsx")
	var sheets [2][][]string
	for i, name := range []string{"orders-plan.xlsx", "command.xlsx"} {
		file, err := excelize.OpenFile(filepath.Join(p.folder, name))
		if err != nil {
			t.Fatal(err)
		}
		sheets[i], _ = file.GetRows("Plan")
	}
	if len(sheets[0]) != 6 || sheets[0][1][0] != "<b>x</b>" || !slices.EqualFunc(sheets[0], sheets[1], slices.Equal) {
		t.Errorf("the page gave\n%v\nand its command\n%v", sheets[0], sheets[1])
	}
	if report := string(p.download("Report", "orders-plan.html")); strings.Contains(report, "<b>") || !strings.Contains(report, "23 working hours") {
		t.Error("the report has an id as markup, or another value")
	}

	p.do(chromedp.EmulateViewport(380, 800))
	if evaluateIn[bool](p, "document.documentElement.scrollWidth > 380") {
		t.Error("the page is too wide for a narrow window")
	}
}

func TestPastingAndTheExampleInABrowser(t *testing.T) {
	p := openPage(t)
	p.paste("Job\tDuration\tDue\nA\t2\t1\n")
	p.await(".verdict.proved", "of 1 job: 1,")
	p.do(chromedp.Click("#example"))
	p.await(".verdict.proved", "the 3 worst of 18 jobs")
	p.click(`#choices [data-last-k="18"]`, "")
	p.await("#verdict h2", "5 of 18 orders are late, the worst by 60.5 working hours.")
	p.await("#choices [aria-pressed=true]", "5 late 60.5 Worst")
	p.set("id-column", "none")
	p.await("#verdict h2", "of 18 jobs")
	if !p.holds(`document.querySelector("[name=id-column]").selectedOptions[0].text === "Row number"`) {
		t.Error("the menu went back to the guessed id")
	}
}

func TestRulesInABrowser(t *testing.T) {
	p := openPage(t)
	p.upload("paint.csv", "Job,Duration,Due,Priority,Colour\nA,1,1,Low,<b>red\nB,1,1,High,blue\n")
	p.await("#assumed", "Colour")
	p.do(chromedp.Click("#rules summary"))
	p.set("weight-column", "Priority")
	p.await(`[data-setting="weights"] .error`, "is not a weight")
	p.set("weights", "High=5,Low=1.5")
	p.await(".verdict.proved", "worst weighted delay of 2 jobs: 1.5,")
	p.set("family-column", "Colour")
	p.await("#changeovers .error", "need the time that a changeover takes")
	p.set("changeover", "2")
	p.await(".verdict.proved", ": 4.5,")

	evaluateIn[bool](p, `{ const menu = document.querySelector("#changeover-source"); menu.value = "file"; menu.dispatchEvent(new Event("change")) }`)
	p.choose("#changeovers-file", "times.csv", "from,to,time\nblue,<b>red,3\n<b>red,blue,9\n")
	p.await(".verdict.proved", ": 6,")
	p.await("#command", "--family-column Colour --changeovers times.csv")
	p.await("#choices", "Average weighted delay")
	p.await("#grid", "<b>red")
	for _, row := range []int{3, 2} {
		p.click(inRow(row, "more"), "")
		p.press("#job button", "Promise its due date")
	}
	p.await("#reason", "cannot both be kept")
	p.press("#remedies button", "Undo promising A")
	p.await("#cost", "add nothing")
}

func TestNewJobsKeepTheSettingsInABrowser(t *testing.T) {
	p := openPage(t)
	p.paste("Job\tHours\tSetup\tDue\nA\t9\t1\t2099-03-02\n")
	p.await("#verdict", "on time")
	p.set("start", "2099-03-02T08:00") // a Monday
	p.set("hours", "Mon-Fri 08:00-16:00")
	p.set("setup-column", "Setup")
	p.await("#verdict h2", "by 2 working hours")
	shop := p.download("Save settings", "shop.toml")

	p.paste("Job\tHours\tDue\nA\t9\t2099-03-02\nB\t3\t2099-03-02\n")
	p.await("#verdict h2", "by 4 working hours")
	p.await("#told", "setup-column was dropped")

	p.choose("#join-file", "setups.csv", "Job,Setup\nA,1\nB,1\n")
	p.await("#grid", "Setup (joined)")
	p.choose("#closed-file", "shut.ics", "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;VALUE=DATE:20990302\nEND:VEVENT\nEND:VCALENDAR\n")
	p.await("#verdict h2", "by 12 working hours")
	p.press("#others button", "shut.ics")
	p.set("hours", "")
	p.await("#verdict h2", "on time")
	p.choose("#settings-file", "again.toml", string(shop))
	p.await("#verdict h2", "by 6 working hours")
}

func TestALongListInABrowser(t *testing.T) {
	p := openPage(t)
	var jobs strings.Builder
	jobs.WriteString("Job,Duration,Due\n")
	for j := 1; j <= 5000; j++ {
		fmt.Fprintf(&jobs, "J%d,1,%d\n", j, min(j, 4997))
	}
	p.upload("jobs.csv", jobs.String())
	p.await("#verdict h2", "3 of 5,000 jobs are late")
	p.settle()
	p.do(chromedp.Focus(inRow(2, "position")), chromedp.KeyEvent(kb.End, chromedp.KeyModifiers(kb.ModifierCtrl)))
	if p.await("#grid :focus", "5000"); len(p.order()) > 60 {
		t.Errorf("%d rows are drawn", len(p.order()))
	}
	p.click("#only-late", "")
	p.await("#row-count", "3 of 5,000 rows")
	p.click("#grid thead .late", "")
	p.await("#grid tbody tr .late", "+3")
	p.click("#only-late", "")
	p.do(chromedp.Focus("#search"), chromedp.KeyEvent("j1234"))
	if rows := p.order(); !slices.Equal(rows, []int{1235}) {
		t.Errorf("the search found the rows %v", rows)
	}
	p.click("#zoom-in", "")
	if !p.holds(`document.querySelector("#timeline svg").clientWidth > 1.9 * document.querySelector("#timeline").clientWidth`) {
		t.Error("the chart did not zoom")
	}
}
