package web

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	mondaysExport = `Order,Op,Machine,Hours,Due,Status
Frame,10,Saw,3,2099-03-02,Open
Frame,20,Weld,6,2099-03-02,Open
Gate,10,Saw,2,2099-03-03,Open
Gate,20,Weld,7,2099-03-03,Open
Rail,10,Saw,6,2099-03-03,Open
Rail,20,Weld,5,2099-03-03,Open
Post,10,Saw,4,2099-03-06,Open
Stair,10,Saw,2,2099-03-06,Open
`
	// The rows have moved, Frame is done, Hinge is new, and the export has changed Stair's hours itself.
	tuesdaysExport = `Order,Op,Machine,Hours,Due,Status
Hinge,10,Weld,2,2099-03-03,Open
Stair,10,Saw,5,2099-03-06,Open
Post,10,Saw,4,2099-03-06,Open
Rail,10,Saw,1,2099-03-03,Running
Rail,20,Weld,5,2099-03-03,Open
Gate,20,Weld,7,2099-03-03,Open
`
)

func (p tab) edit(row int, column, text string) {
	p.do(chromedp.Focus(inRow(row, column)), chromedp.KeyEvent(kb.F2+text+kb.Enter))
	p.settle()
}

func TestTwoDaysInABrowser(t *testing.T) {
	const hours, due = "own-3", "own-4"
	p := openPage(t)
	p.upload("monday.csv", mondaysExport)
	p.press("#offer button", "Plan the whole shop")
	p.setAndPlan("start", "2099-03-02T08:00")
	p.setAndPlan("hours", "Mon-Fri 08:00-16:00")
	p.await("#verdict h2", "of 5 orders are late")

	p.click(inRow(7, "more"), "") // Rail, by its last step
	p.await("#promise-end", "Promise it for 2099-03-0")
	promised := strings.TrimPrefix(p.text("#promise-end"), "Promise it for ")
	p.checkAccess("an order")
	p.press("#promise-end", "")
	p.click("#list-steps", "")
	p.edit(8, hours, "4.5")
	p.edit(9, hours, "3")
	p.click("#add", "")
	for column, text := range []string{"Rush", "10", "Saw", "1", "2099-03-05"} {
		p.do(chromedp.Focus(fmt.Sprintf(`#adding [name="%d"]`, column)), chromedp.KeyEvent(text))
	}
	p.press("#adding button", "Add and plan")
	p.click(inRow(5, "more"), "")
	p.press("#job button", "Run it first") // Gate's welding
	p.await("#release", "Drop 1 pin")
	p.press("#undo", "")
	p.click(inRow(3, "more"), "")
	p.press("#job button", "Pin down to here") // Frame's
	p.await("#verdict h2", "of 6 orders")

	p.reload() // overnight
	p.settle()
	p.upload("tuesday.csv", tuesdaysExport)
	p.await("#since", "New (1): Hinge")
	p.settle()
	p.setAndPlan("start", "2099-03-03T08:00")
	p.press("#assumed button", "Run them first")
	p.click("#list-steps", "")
	for selector, want := range map[string]string{
		"#changes": "Finished (1): Frame", "#carried": "edits were dropped: Hours of Stair", "#grid": "Rush", "#release": "Drop 1 promise",
		inRow(4, hours): "4.5", inRow(3, hours): "5", inRow(5, "more"): "Pinned", inRow(6, "more"): "Promised", inRow(6, due): "2099-03-03",
	} {
		p.await(selector, want)
	}
	p.checkAccess("the second day")
	p.click(inRow(6, "more"), "")
	p.await("#promises", "Drop the promise for "+promised)
	p.do(chromedp.KeyEvent(kb.Escape))

	evaluateIn[bool](p, `{ const menu = document.querySelector("#freeze"); menu.value = "8h"; menu.dispatchEvent(new Event("change")) }`)
	p.await("#changes", "Frozen for 8 working hours")
	p.settle()
	verdict := p.text("#verdict h2")
	p.download("Download workbook", "tuesday-plan.xlsx")
	if said := string(p.ksum(p.text("#command"))); !strings.Contains(said, verdict) || !strings.Contains(said, "Rush") {
		t.Errorf("the page says %q, and its command:\n%s", verdict, said)
	}
	p.press("#release button", "Drop 1 promise")
	if strings.Contains(p.text("#grid"), "Promised") {
		t.Error("the previous plan's promise came back")
	}

	p.upload("other.csv", "Order,Op,Machine,Hours,Due,Status\nX,10,Saw,1,2099-03-09,Open\n")
	p.await("#told", "could not be carried over")
	if p.settle(); !p.holds(`document.querySelector("#since").hidden`) || strings.Contains(p.text("#grid"), "Rush") {
		t.Error("a file with other orders took over from the last")
	}
}

func TestAReopenedPlanPassesOnItsTablesInABrowser(t *testing.T) {
	const export = "Job,Machine,Hours,Due,Colour\nA,Saw,4,1,red\nB,Saw,4,1,blue\n"
	p := openPage(t)
	workbook := askForm(t, evaluateIn[string](p, "location.origin")+"/api/v1/solve?format=xlsx&k=1&objective=tardiness&machine-column=Machine&family-column=Colour",
		[2]string{jobsPart, export}, [2]string{"machines", "Machine,Speed\nSaw,2\n"}, [2]string{"changeovers", "from,to,time\nred,blue,3\nblue,red,5\n"})
	p.upload("monday-plan.xlsx", workbook)
	p.await("#verdict h2", "the worst by 6 hours")
	p.settle()
	p.upload("tuesday.csv", export+"C,Saw,2,1,blue\n")
	p.await("#verdict h2", "the worst by 7 hours")
	p.settle()
	p.press("#plan-afresh", "")
	p.upload("wednesday.csv", export+"C,Saw,4,1,blue\n")
	p.await("#verdict h2", "the worst by 8 hours")
}
