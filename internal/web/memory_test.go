package web

import (
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
)

func (p tab) anotherTab() tab {
	ctx, cancel := chromedp.NewContext(p.ctx)
	p.Cleanup(cancel)
	other := tab{p.TB, ctx, p.folder}
	other.do(chromedp.Navigate(evaluateIn[string](p, "location.href")))
	other.watchFaults()
	return other
}

func TestWorkIsNeverLostInABrowser(t *testing.T) {
	first := openPage(t)
	first.paste("Job\tDuration\tDue\nA\t2\t1\n")
	first.await("#verdict h2", "by 1")
	first.paste("Job\tDuration\tDue\nB\t3\t1\n")
	first.await("#verdict h2", "by 2")
	first.reload()

	second := first.anotherTab()
	second.await("#verdict h2", "by 2")
	second.paste("Job\tDuration\tDue\nC\t4\t1\n")
	second.await("#verdict h2", "by 3")
	second.reload()
	second.await("#verdict h2", "by 3")
	first.reload()
	first.await("#verdict h2", "by 2")
	first.await("#other-work", "pasted.txt")
	evaluateIn[bool](first, `document.querySelector("#undo").click(); true`)
	first.await("#verdict h2", "by 1")
	first.settle()

	evaluateIn[bool](first, `IDBObjectStore.prototype.put = () => { throw new DOMException("full", "QuotaExceededError") }; true`)
	first.paste("Job\tDuration\tDue\nD\t5\t1\n")
	first.await("#unsaved:not([hidden])", "has not saved")
	first.settle()
	evaluateIn[bool](first, `onbeforeunload = null; true`) // as if the user had agreed to leave
	first.reload()
	first.await("#verdict h2", "by 1")
	first.await("#told", "had no room for the changes after that")
}

func TestASavedPlanIsShownAsItWasInABrowser(t *testing.T) {
	p := openPage(t)
	p.upload("jobs.csv", ruledFile(300))
	p.await("#reason", "changeovers")
	p.set("changeover", "20")
	p.await("#choices", "Fewest late") // while the search goes on
	// A longer search may replace the choices at any time, so one is read and taken at once.
	offered := evaluateIn[[]int](p, `{ const choice = document.querySelector("#choices button");
		choice.click();
		JSON.parse(choice.dataset.placements).map(({ row }) => row) }`)
	picked := func() []int {
		return evaluateIn[[]int](p, `[...document.querySelectorAll("#timeline .bar")].map((bar) => Number(bar.dataset.row))`)
	}
	if p.settle(); !slices.Equal(picked(), offered) {
		t.Error("taking an alternative gave another plan")
	}

	p.reload()
	if p.settle(); !slices.Equal(picked(), offered) {
		t.Error("a reload gave another plan")
	}
	headline := p.text("#verdict h2")
	p.upload("jobs-plan.xlsx", string(p.workbook("jobs.csv")))
	p.await("#told", "is a written plan")
	if p.settle(); !slices.IsSorted(picked()) || p.text("#verdict h2") != headline {
		t.Errorf("the download was planned afresh: %s, against %s", p.text("#verdict h2"), headline)
	}
}
