package web

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/xuri/excelize/v2"
)

func TestAWholeShopOnEveryRoute(t *testing.T) {
	steps, err := os.ReadFile("../../examples/steps.csv")
	if err != nil {
		t.Fatal(err)
	}
	_, url := start(t, roomy)
	const flags = "order-column=Order&step-column=Op&machine-column=Machine&objective=tardiness&k=all"
	for route, want := range map[string]string{
		"solve?":                 `"value": 3,`,
		"solve?format=csv&":      "Frame,20,Weld,4,9,2,Weld,7,11,2,true",
		"evaluate?":              `"excess": 6,`,
		"frontier?":              `{"k":1,"value":2,`,
		"solve?format=fragment&": `Saw <small>bottleneck</small></th><td class="used6">64%<small>7 of 11</small>`,
		"why?row=3&":             `"cost": 4,`,
		"plans?page=true&":       `{"row":3,"id":"Frame","cells":["Frame","20","Weld","4","9"],"machine":1,"position":2,"start":"7","end":"11","lateness":"+2"`,
	} {
		if _, got := ask(t, "POST", url+"/api/v1/"+route+flags, string(steps)); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", route, want, got)
		}
	}
}

// routedExport is the example of a whole shop as it would be exported, with no settings.
func routedExport(t *testing.T) string {
	workbook, err := excelize.OpenFile("../../examples/shop.xlsx")
	must(t, err)
	must(t, workbook.DeleteSheet(saved.Sheet))
	content, err := workbook.WriteToBuffer()
	must(t, err)
	return content.String()
}

func TestLoadGoesByEachMachinesOwnHours(t *testing.T) {
	_, url := start(t, roomy)
	const jobs, machines = "Job,Machine,Hours,Due\nA,Saw,6,2027-03-01\nB,Mill,9,2027-03-09\n", "Machine,Hours,Closed\nSaw,Mon-Fri 08:00-12:00,2027-03-02\nMill,Mon-Fri 08:00-16:00,\n"
	got := askForm(t, url+"/api/v1/solve?format=fragment&machine-column=Machine&start=2027-03-01", [2]string{jobsPart, jobs}, [2]string{"machines", machines})
	var cells []string
	for _, match := range regexp.MustCompile(`<small>([\d.]+ of [\d.]+)</small>|"shut">(closed)`).FindAllStringSubmatch(got, -1) {
		cells = append(cells, match[1]+match[2])
	}
	// In all, and then from Monday to Wednesday at 10:00.
	if want := []string{"6 of 6", "4 of 4", "closed", "2 of 2", "9 of 18", "8 of 8", "1 of 8", "0 of 2"}; !slices.Equal(cells, want) {
		t.Errorf("got %q, want %q", cells, want)
	}
}

// bar selects a step on the timeline.
func bar(row int, step string) string {
	return fmt.Sprintf(`#timeline [data-machine] .bar[data-row="%d"][data-step="%s"]`, row, step)
}

// lanes gives the steps of each machine on the timeline, by its index.
func (p tab) lanes() map[int][]string {
	return evaluateIn[map[int][]string](p, `Object.fromEntries([...document.querySelectorAll("#timeline [data-machine]")].map((lane) =>
		[lane.dataset.machine, [...lane.querySelectorAll(".bar")].map(({ dataset }) => dataset.row + "/" + dataset.step)]))`)
}

func (p tab) checkAxis() {
	p.Helper()
	if p.holds(`[...document.querySelectorAll("#timeline .note")].map((label) => label.getBoundingClientRect()).filter((box) => box.width > 0)
		.some((box, i, all) => i > 0 && box.left < all[i - 1].right)`) {
		p.Error("two labels of the axis collide")
	}
}

func TestAnExportWithRoutingsInABrowser(t *testing.T) {
	const newBrake, oldBrake, bracket = 1, 2, 3 // two machines, and the row of SO-402
	p := openPage(t)
	p.upload("export.xlsx", routedExport(t))
	p.await("#offer", `The sheet "Routing"`)
	p.checkAccess("the offer")
	p.press("#offer button", "Plan the whole shop")
	p.setAndPlan("start", "2027-03-01T07:00")
	p.setAndPlan("weight-column", "Priority")
	p.set("weights", "High=3,Normal=1")
	evaluateIn[bool](p, `{ const k = document.querySelector("#k-text"); k.value = 3; k.dispatchEvent(new Event("change")) }`)
	p.await("#verdict", "6.1 weighted working hours, proved optimal") // as with the example's own settings
	p.settle()
	p.await("#row-count", "10 orders")
	p.checkAxis()

	p.click(bar(bracket, "20"), "")
	p.await("#route", "Step 30: Paint")
	if lit := evaluateIn[int](p, `document.querySelectorAll(".lit :is(.on-route, .chosen)").length`); lit != 3 {
		t.Errorf("%d of the order's 3 steps are lit", lit)
	}
	p.checkAccess("a chosen order")

	from, to := newBrake, oldBrake
	if slices.Contains(p.lanes()[oldBrake], "3/20") {
		from, to = to, from
	}
	x, y := p.middle(bar(bracket, "20"), "")
	_, toY := p.middle(fmt.Sprintf(`#timeline [data-machine="%d"] .track`, to), "")
	p.dragTo(x, y, x, toY)
	p.await("#cost", "Your choices add")
	if lanes := p.lanes(); !slices.Contains(lanes[to], "3/20") {
		t.Fatalf("the step did not go to machine %d: %v", to, lanes)
	}
	p.do(chromedp.Focus("#timeline .scroll"), chromedp.KeyEvent(map[int]string{newBrake: kb.ArrowUp, oldBrake: kb.ArrowDown}[from], chromedp.KeyModifiers(kb.ModifierAlt)))
	if p.settle(); !slices.Contains(p.lanes()[from], "3/20") {
		t.Errorf("the keyboard did not take the step back: %v", p.lanes())
	}
	p.press("#undo", "")

	p.click("#ask-what-if", "")
	p.click("#kinds label", "a breakdown")
	p.click("#try", "")
	p.await("#trial", "(worse)")
	p.checkAccess("a breakdown")
	p.click("#kinds label", "one more machine")
	p.click("#try", "")
	p.await("#lanes-then", "Extra ")
	p.eventually("the trial to end", func() bool { return p.text("#trial-status") == "" })
	late := p.text("#trial tbody td:last-child")
	p.press("#keep-trial", "")
	p.await("#timeline", "Extra ")
	if count, _, _ := strings.Cut(late, " "); count != "0" && !strings.HasPrefix(p.text("#verdict h2"), count+" of 10") {
		t.Errorf("the trial had %s late, and the plan says: %s", late, p.text("#verdict h2"))
	}

	p.click("#machines-too", "")
	p.checkAccess("the machines")
	p.do(chromedp.Focus(`#machines [aria-label="Count of Paint"]`), chromedp.KeyEvent("2"))
	p.press("#machines button", "Plan with these")
	p.await("#timeline", "Paint 2")
	p.click("#view-load", "")
	p.checkAccess("the load")
	if list := string(p.download("Lists for the machines", "export-worklist.html")); !strings.Contains(list, "Paint 2") {
		t.Error("the lists lack a machine")
	}

	verdict, pins := p.text("#verdict"), p.text("#release")
	p.upload("export-plan.xlsx", string(p.workbook("export.xlsx")))
	p.await("#told", "is a written plan")
	p.settle()
	if p.text("#verdict") != verdict || p.text("#release") != pins {
		t.Errorf("the download says %s and %q, and the page said %s and %q", p.text("#verdict"), p.text("#release"), verdict, pins)
	}
}
