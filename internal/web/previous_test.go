package web

import (
	"strings"
	"testing"
)

func TestAPreviousPlanIsGivenBackByTodaysRows(t *testing.T) {
	_, url := start(t, roomy)
	monday := askForm(t, url+"/api/v1/solve?format=xlsx&k=all&first=B&promise-row=5=9",
		[2]string{jobsPart, "id,p,d\nA,1,5\nB,2,9\nC,3,7\n"}, [2]string{editsPart, `{"cells": {"2": {"1": "2"}, "5": {"0": "Rush", "1": "1", "2": "4"}}, "done": [4]}`})
	tuesday := [][2]string{{jobsPart, "id,p,d\nC,3,7\nD,1,8\nB,2,9\nA,1,5\n"}, {"previous", monday}}
	for route, want := range map[string]string{
		"plans": `"previous":{"settings":{"k":["all"]},"edits":{"cells":{"5":{"1":"2"},"6":{"0":"Rush","1":"1","2":"4"}},"done":[2]},` +
			`"added":[6],"pins":[4],"frozen":[],"promises":[{"row":6,"date":"9"}]}`,
		"plans?forget=edits,pins,promises": `"edits":{"cells":{},"done":[]},"added":[],"pins":[],"frozen":[],"promises":[]`,
		"solve":                            "\"new\": [\n      {\"id\":\"D\",\"row\":3}\n    ]",
		"solve?format=fragment":            "<li>New (1): D.</li>",
		"solve?format=table":               "Since the previous plan\nNewly late (1): A.\nNew (1): D.",
	} {
		if got := askForm(t, url+"/api/v1/"+route, tuesday...); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", route, want, got)
		}
	}
}
