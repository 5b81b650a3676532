package web

import (
	"strings"
	"testing"
)

func TestAKnownPlanOnEveryRoute(t *testing.T) {
	_, url := start(t, roomy)
	const jobs, worse = "id,p,d\nA,5,20\nB,1,1\n", `[{"row":2},{"row":3}]`
	for _, c := range []struct{ route, from, want string }{
		{"plans?keep=true", worse, `"placements":` + worse},
		{"plans?", worse, `"placements":[{"row":3},{"row":2}]`},
		{"solve?keep=true", worse, `"value": 5,`},
		{"solve?keep=true", `[{"row":2}]`, `"value": 0,`},
		{"why?keep=true&row=3", worse, "the order that was chosen"},
		{"plans?keep=true", "null", `"placements":` + worse},
		{"solve?", `{"row":2}`, "The plan to start from cannot be read"},
	} {
		if got := askForm(t, url+"/api/v1/"+c.route+"&objective=tardiness", [2]string{jobsPart, jobs}, [2]string{fromPart, c.from}); !strings.Contains(got, c.want) {
			t.Errorf("%s from %s lacks %s:\n%s", c.route, c.from, c.want, got)
		}
	}
}

func TestAStepIsPinnedToAChosenMachine(t *testing.T) {
	_, url := start(t, roomy)
	const steps = "Order,Op,Machine,Hours,Due\nA,10,Saw,1,2\nA,20,M1;M2,1,2\nB,10,M2,1,1\n"
	const route = "/api/v1/solve?order-column=Order&step-column=Op&machine-column=Machine&objective=tardiness&k=all"
	for pins, want := range map[string]string{
		`[]`:                                     `"value": 0,`,
		`[{"row":3,"step":"20","machine":"M2"}]`: `"value": 2,`, // B waits behind it
		`[{"row":3,"step":"20","machine":"Saw"}]`: "which cannot run it",
		`[{"row":9,"step":"20","machine":"M2"}]`:  `"value": 0,`,
		`{}`:                                      "The pins cannot be read",
	} {
		if got := askForm(t, url+route, [2]string{jobsPart, steps}, [2]string{pinsPart, pins}); !strings.Contains(got, want) {
			t.Errorf("the pins %s do not give %s:\n%s", pins, want, got)
		}
	}
}

func TestAShortLimitIsNotPassedOn(t *testing.T) {
	_, url := start(t, roomy)
	_, workbook := ask(t, "POST", url+"/api/v1/solve?format=xlsx&k=2&within=1s", lemma)
	if _, got := ask(t, "POST", url+"/api/v1/settings", workbook); got != `{"settings":{"k":["2"]},"plan":true}`+"\n" {
		t.Errorf("the workbook has %s", got)
	}
}
