package web

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestAWholeMorningInABrowser(t *testing.T) {
	const markup, badRow, rushRow = "<img src=x>", 3, 30
	example, _ := os.ReadFile("static/orders.csv")
	p := openPage(t)
	p.checkAccess("the empty page")
	p.upload("orders.csv", strings.NewReplacer("Alder Pumps", markup, "Lathe,20,1,4,", "Lathe,20,1,four,").Replace(string(example)))

	p.await(inRow(badRow, "own-6")+"[aria-invalid]", "four")
	p.checkAccess("a bad cell")
	p.click(inRow(badRow, "own-6"), "")
	p.do(chromedp.KeyEvent("4" + kb.Enter))
	p.await("#verdict .assuming", "28 orders")
	p.await("#choices", "late")
	p.checkAccess("the assumptions")
	if !p.holds(`document.querySelector("#verdict").getBoundingClientRect().bottom < innerHeight`) {
		t.Error("the assumptions and the verdict do not fit on the first screen")
	}

	for _, fix := range []string{"Plan each on its own", "Work Mon-Fri", "Add it to the durations", "Weigh High=5", "Start no job before it", "Allow 30 min"} {
		p.press(":is(#offer, #assumed) button", fix)
	}
	p.click("#assumed button", "Another time")
	p.await(`label:has(:focus)`, "The plan starts")
	p.set("start", "2027-03-01T08:00")
	p.await("#verdict .proved", "of 28 orders are late")
	p.settle()
	p.await("#k-each", "Lathe 2, Mill 1")

	// The rush order repeats an id, and all that follows must act on its own row.
	p.click("#add", "")
	p.checkAccess("the form for a job")
	for column, text := range map[int]string{0: "WO-2101", 1: "=1+1", 3: "Lathe", 6: "5", 7: "2027-03-01", 8: "Low", 10: "Steel"} {
		p.do(chromedp.Focus(fmt.Sprintf(`#adding [name="%d"]`, column)), chromedp.KeyEvent(text))
	}
	p.press("#adding button", "Add and plan")
	p.await("#verdict h2", "of 29 orders")
	p.click(inRow(rushRow, "more"), "")
	p.await("#why", "The date to quote is")
	p.checkAccess("a quote")
	quoted := strings.TrimPrefix(p.text("#promise-end"), "Promise it for ")
	p.press("#promise-end", "")
	p.await(inRow(rushRow, "more"), "Promised")
	if quoted == "" || p.text(inRow(rushRow, "own-7")) != "2027-03-01" || strings.Contains(p.text(inRow(2, "more")), "Promised") {
		t.Error("the promise replaced the due date, or the promise went to the first row with its id")
	}
	p.await("#cost", "against the best plan")

	p.do(chromedp.Focus("#grid thead th"), chromedp.KeyEvent(kb.ArrowDown))
	before, verdict := p.order(), p.text("#verdict")
	p.drag(inRow(before[2], "position"), inRow(before[0], "position"))
	p.await("#cost", "Machine Lathe: Your choices add")
	if moved := p.order(); !slices.Equal(moved[:3], []int{before[2], before[0], before[1]}) {
		t.Errorf("dragging the third of %v to the top gave %v", before, moved)
	}
	p.checkAccess("a moved job")
	p.press("#undo", "")
	if !slices.Equal(p.order(), before) || p.text("#verdict") != verdict {
		t.Errorf("undo gave %v, want %v", p.order(), before)
	}
	p.do(chromedp.Focus(inRow(before[1], "position")), chromedp.KeyEvent(kb.ArrowUp, chromedp.KeyModifiers(kb.ModifierAlt)))
	p.settle()
	p.click(inRow(before[0], "more"), "")
	p.press("#job button", "Mark it done")
	p.press("#undo", "")
	p.press("#redo", "")
	p.await("#verdict h2", "of 28 orders")
	p.await(inRow(before[1], "more"), "Pinned")

	verdict = p.text("#verdict")
	p.reload()
	p.await("#verdict", verdict)
	p.await("#grid", markup)
	p.click("#details summary", "")
	p.await("#figures", markup)
	p.checkAccess("the details")
	if jargon := regexp.MustCompile(`(?i)tardiness|\btail\b|latest jobs`).FindString(evaluateIn[string](p, "document.body.innerText")); jargon != "" || p.holds(`document.querySelector("main img")`) {
		t.Errorf("the page says %q, or a cell became markup", jargon)
	}

	workbook := p.download("Download workbook", "orders-plan.xlsx")
	var reopened struct {
		Machines []struct {
			Value    json.Number
			Schedule []struct{ Deadline *string }
		}
	}
	if err := json.Unmarshal(p.ksum(p.text("#command")+" --format json"), &reopened); err != nil || len(reopened.Machines) != 2 {
		t.Fatalf("got %v, %v", reopened, err)
	}
	promises := 0
	for i, m := range reopened.Machines {
		p.await(fmt.Sprintf("#verdict li:nth-child(%d)", i+1), ": "+m.Value.String()+" weighted working hours, proved optimal")
		for _, job := range m.Schedule {
			if job.Deadline != nil {
				promises++
			}
		}
	}
	if promises != 1 {
		t.Errorf("the workbook has %d promises", promises)
	}

	evaluateIn[bool](p, `window.confirm = () => true; document.querySelector("#forget").click(); true`)
	p.do(chromedp.WaitVisible("body.empty"))
	p.eventually("the scripts to have run", func() bool { return p.holds(`document.readyState === "complete"`) })
	p.watchFaults()
	p.upload("again.xlsx", string(workbook))
	p.await("#verdict", verdict)
	p.press("#release button", "Drop 1 promise")
	if strings.Contains(p.text("#grid"), "Promised") {
		t.Error("the workbook's own promise came back")
	}

	p.do(chromedp.EmulateViewport(380, 800))
	p.checkAccess("a phone")
	if p.holds(`document.documentElement.scrollWidth > 380 || document.querySelector("#verdict").getBoundingClientRect().top + scrollY > 400`) {
		t.Error("on a phone the page is too wide, or its result is far down")
	}
}
