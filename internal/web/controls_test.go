package web

import (
	"testing"

	"github.com/chromedp/chromedp"
)

func TestEveryEndIsShownInFullInABrowser(t *testing.T) {
	p := openPage(t)
	p.do(chromedp.EmulateViewport(600, 768)) // so that the columns have no room to spare
	p.upload("jobs.csv", "Job,Hours,Due\nA,1,2027-03-05\nB,72,2027-03-08\nC,48,2027-03-10\n")
	p.settle()
	p.setAndPlan("start", "2027-03-05T08:00")
	p.await(inRow(4, "end"), "Wed")
	if p.holds(`[...document.querySelectorAll("#grid td.end")].some((cell) => cell.scrollWidth > cell.clientWidth)`) {
		t.Error("an end is cut short")
	}
}

func TestWhatIfOpensOnAQuestionThatCanBeTriedInABrowser(t *testing.T) {
	p := openPage(t)
	p.upload("jobs.csv", "Job,Machine,Hours,Due\nA,Saw,9,2099-03-02\nB,Mill,9,2099-03-02\nC,Saw,1,2099-03-03\n")
	p.press("#offer button", "Plan each on its own")
	p.setAndPlan("hours", "Mon-Fri 08:00-16:00")
	p.click("#ask-what-if", "")
	p.click("#try", "")
	p.await("#trial-title", "With a shift")
}

func TestALongerSearchKeepsABetterAlternativeInABrowser(t *testing.T) {
	p := openPage(t)
	// The three searches end with these totals.
	evaluateIn[bool](p, `{ const totals = [30, 20, 40], real = fetch;
		window.fetch = async (url, options) => !String(url).includes("frontier") ? real(url, options) : new Response(
			"<div data-unproved><button><span>Fewest late</span><span>1</span><span>9</span><span>" + totals.shift() + "</span></button></div>" + totals.length + " to come");
		true }`)
	p.upload("jobs.csv", lemma)
	p.await("#choices", "0 to come")
	if total := p.text("#choices button :last-child"); total != "20" {
		t.Errorf("the plan with the fewest late has the total %s, and one with 20 was found", total)
	}
}
