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
		{"solve?", `{"row":2}`, "The plan to start from cannot be read"},
	} {
		if got := askForm(t, url+"/api/v1/"+c.route+"&objective=tardiness", [2]string{jobsPart, jobs}, [2]string{fromPart, c.from}); !strings.Contains(got, c.want) {
			t.Errorf("%s from %s lacks %s:\n%s", c.route, c.from, c.want, got)
		}
	}
}
