package web

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var (
	recordFlag = flag.String("record", "", "the folder in "+storedFolder+" to fill from the page of -binary")
	binaryFlag = flag.String("binary", "", "absolute path of a release's ksum")
)

// TestRecordStoredWork works on a release's own page, and keeps what that stores.
func TestRecordStoredWork(t *testing.T) {
	if *recordFlag == "" {
		t.Skip("it runs only with -record and -binary")
	}
	url := serveRelease(t)
	p := openPage(t)
	folder := filepath.Join(storedFolder, *recordFlag)
	must(t, os.MkdirAll(folder, 0o777))
	record := func(name string) {
		shown := p.shown(url)
		content, err := json.MarshalIndent(storedWork{p.storage(), shown}, "", "\t")
		must(t, err)
		must(t, os.WriteFile(filepath.Join(folder, name), append(content, '\n'), 0o666))
	}

	p.openWith(url, noStorage)
	p.openOrders()
	p.workOnOrders()
	record("edited.json")

	workbook := p.workbook("orders.csv")
	p.openWith(url, noStorage)
	p.upload("monday.xlsx", string(workbook))
	p.settle()
	// Only the stored work knows that the workbook's own promise and setting are gone.
	p.press("#release button", "Drop 1 promise")
	p.setAndPlan("current-family", "")
	record("workbook.json")

	// With no start given, the page stores the time of the first plan.
	p.openWith(url, noStorage)
	p.paste("Job\tHours\tDue\nA\t9\t2026-03-02\nB\t3\t2026-03-03\n")
	p.settle()
	p.setAndPlan("timezone", "Asia/Tokyo")
	record("pasted.json")
}

func serveRelease(t *testing.T) (url string) {
	command := exec.CommandContext(t.Context(), *binaryFlag, "serve", "--addr", "127.0.0.1:0")
	stdout, err := command.StdoutPipe()
	must(t, err)
	must(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() }) // the test's context has ended it
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+`)
	for lines := bufio.NewScanner(stdout); url == "" && lines.Scan(); {
		url = address.FindString(lines.Text())
	}
	if url == "" {
		t.Fatal("ksum serve printed no address")
	}
	return url
}

func (p tab) setAndPlan(name, value string) {
	p.set(name, value)
	p.settle()
}

// openOrders gives the page jobs, each kind of second file, and settings.
func (p tab) openOrders() {
	p.upload("orders.csv", `Order,Part,Hours,Due,Priority,Material date,Colour,Customer
WO-1,Axle,6,2027-03-02,High,,red,Müller
WO-2,Bush,3,2027-03-01,Low,,blue,Alder
WO-3,Axle,5,2027-03-04,Low,2027-03-02,blue,Corvid
WO-4,Bush,2,2027-03-01,High,,red,Alder
WO-5,Axle,4,2027-03-02,Low,,red,Corvid
WO-6,Bush,7,2027-03-04,High,,blue,Müller
`)
	p.settle()
	p.choose("#join-file", "setups.csv", "Part,Setup\nAxle,0.5\nBush,0.25\n")
	p.await("#grid", "Setup (joined)")
	p.choose("#settings-file", "shop.toml", `version = 1
k = 2
objective = 'tardiness'
hours = ['Mon-Thu 08:00-16:00', 'Fri 08:00-12:00']
timezone = 'Europe/Berlin'
setup-column = 'Setup'
weight-column = 'Priority'
weights = 'High=5,Low=1'
family-column = 'Colour'
`)
	p.await("#told", "shop.toml")
	p.choose("#changeovers-file", "times.csv", "from,to,time\nred,blue,45 min\nblue,red,15 min\n")
	p.await("#others", "times.csv")
	p.choose("#closed-file", "shut.ics", "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;VALUE=DATE:20270303\nEND:VEVENT\nEND:VCALENDAR\n")
	p.await("#others", "shut.ics")
	p.setAndPlan("start", "2027-03-01T08:00")
	p.setAndPlan("current-family", "blue")
}

// workOnOrders edits, adds, finishes, pins and promises, and accepts an assumption.
func (p tab) workOnOrders() {
	const addedRow = 8
	p.click(inRow(2, "own-2"), "")
	p.do(chromedp.KeyEvent(kb.F2 + "7.5" + kb.Enter))
	p.settle()
	p.click("#add", "")
	for column, text := range []string{"Rush", "Bush", "1.5", "2027-03-02", "Low", "", "red", "=Dunmore"} {
		p.do(chromedp.Focus(fmt.Sprintf(`#adding [name="%d"]`, column)), chromedp.KeyEvent(text))
	}
	p.press("#adding button", "Add and plan")
	act := func(row int, action string) {
		p.click(inRow(row, "more"), "")
		p.press("#job button", action)
	}
	act(5, "Mark it done")
	act(3, "Run it first")
	act(6, "Run it first")
	act(addedRow, "Promise its due date")
	p.click(`#assumed .accept[aria-label*="Material date"]`, "")
}
