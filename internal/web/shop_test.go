package web

import (
	"os"
	"strings"
	"testing"
)

func TestAWholeShopOnEveryRoute(t *testing.T) {
	steps, err := os.ReadFile("../../examples/steps.csv")
	if err != nil {
		t.Fatal(err)
	}
	_, url := start(t, roomy)
	const flags = "order-column=Order&step-column=Op&machine-column=Machine&objective=tardiness&k=all"
	for route, want := range map[string]string{
		"solve?":            `"value": 3,`,
		"solve?format=csv&": "Frame,20,Weld,4,9,2,Weld,7,11,2,true",
		"evaluate?":         `"excess": 6,`,
		"frontier?":         `{"k":1,"value":2,`,
		"why?row=3&":        `"cost": 4,`,
		"plans?page=true&":  `{"row":3,"id":"Frame","cells":["Frame","20","Weld","4","9"],"machine":1,"position":2,"start":"7","end":"11","lateness":"+2"`,
	} {
		if _, got := ask(t, "POST", url+"/api/v1/"+route+flags, string(steps)); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", route, want, got)
		}
	}
}

func TestAWholeShopInABrowser(t *testing.T) {
	workbook, err := os.ReadFile("../../examples/shop.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	p := openPage(t)
	p.upload("shop.xlsx", string(workbook))
	p.await("#verdict", "6.1 weighted working hours, proved optimal")
	p.await("#verdict", "The bottleneck is")
	p.await(".lanes", "Weld bay 2")
	p.await("#row-count", "33 rows")
	p.await("#grid", "Laser")
	p.click(inRow(2, "more"), "")
	p.await("#why", "SO-401 is due at")
	p.press("#job-actions button", "Run it first")
	p.await("#told", "cannot be moved")
}
