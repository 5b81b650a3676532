package jobfile

import (
	"fmt"
	"strings"
	"testing"
)

func TestBadSteps(t *testing.T) {
	const head, flags = "Order,Op,M,Hours,Due,X\n", inSteps + "|skip-bad-rows"
	checkShops(t, []shopCase{
		{"the rest is planned", head + "W,1,A,soon,5\nW,2,B,2,5\nV,1,A,soon,5\nU,1,A,1,3", flags, "W d=5 [2 B:2]; U d=3 [1 A:1]", "really end later: W."},
		{"its due date holds", head + "W,1,A,1,\nW,2,B,soon,5", flags, "W d=5 [1 A:1]", "really end later: W."},
		{"its release holds", head + "W,1,,1,,3\nW,2,B,2,5", flags + "|release-column X", "W d=5 r=3 [2 B:2]", "really end later: W."},
		{"its predecessor holds", head + "V,1,A,1,3\nW,1,A,soon,5,V\nW,2,B,2,5", flags + "|after-column X", "V d=3 [1 A:1]; W d=5 after V [2 B:2]", ""},
		{"the only due date is bad", head + "W,1,A,1,\nW,2,B,2,never\nV,1,A,1,3", flags, "V d=3 [1 A:1]", "rows 2 and 3|In row 3"},
	})
}

func TestBadAlternativeIsNoBadStep(t *testing.T) {
	options := shopOptions("skip-bad-rows|machine-times Machine,Recipe,Duration\nM1,r,soon\nM2,r,6")
	book, err := Read(t.Context(), []byte("Job,Recipe,Due\nA,r,4"), options)
	if err != nil {
		t.Fatal(err)
	}
	got, said := shopSummary(book), fmt.Sprint(book.Notices)
	if got != "A d=4 [1 M2:6]" || strings.Contains(said, "taken as done") {
		t.Errorf("got %s, with %s", got, said)
	}
}
