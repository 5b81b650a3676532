package web

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestAnotherShopsFileInABrowser(t *testing.T) {
	p := openPage(t)
	p.upload("monday.csv", mondaysExport)
	p.press("#offer button", "Plan the whole shop")
	p.click("#machines-too", "")
	p.press("#machines button", "Plan with these")
	p.upload("presses.csv", "Order,Press,Hours,Due\nA,P1,4,4\nB,P2,4,4\nC,Any,1,9\n")
	p.await("#told", "and your table of machines with it")
	p.await("#offer:not([hidden])", `The column "Press"`)
	p.press("#offer button", "Plan the whole shop")
	p.await("#verdict h2", "All 3 orders are on time")
}

func TestTheCursorStaysWithItsFileInABrowser(t *testing.T) {
	p := openPage(t)
	p.upload("monday.csv", mondaysExport)
	p.press("#offer button", "Plan the whole shop")
	p.click("#list-steps", "")
	p.do(chromedp.Focus(inRow(3, "own-3")))
	p.await("#route:not([hidden])", "Frame")
	p.upload("tuesday.csv", strings.ReplaceAll(mondaysExport, "Frame", "Hinge"))
	p.await("#since", "New (1): Hinge")
	if p.settle(); !p.holds(`document.querySelector("#route").hidden`) {
		t.Errorf("nobody chose %s", p.text("#route"))
	}
}
