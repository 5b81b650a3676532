package jobfile

import (
	"slices"
	"strings"
	"testing"
)

// fuzzedFlags each have a %s for a setting's text or a second file's.
var fuzzedFlags = []string{
	"machines %s", onM + "|machines %s", inSteps + "|machines %s|hours Mon-Fri 8-16", inSteps + "|wait %s|where Op!=1|skip-bad-rows",
	"machines 2|after-column X", "order-column Order|after-column X|after-key M", "routing %s|" + onM, "machine-times %s|step-column Op",
	"step-columns %s", "choice-columns %s|order-column Order", "form jobshop", "form flexible", onM + "|family-column X|changeovers %s",
}

func FuzzShop(f *testing.F) {
	const steps = "Order,Op,M,Hours,Due,X\nA,1,P;Q,1,2027-03-02,B\nA,2,P/Q,2,,\nB,1,Q,1:30,2027-03-03,A FS+4h"
	const lots = "Order,Op,Due\nA,1,3\nB,2,4"
	for i, seed := range [][2]string{
		{steps, "2"}, {steps, "P=2,Q=unlimited"}, {steps, "Machine,Speed,Hours,Closed,Free from\nP,3,Sat 6-22,2027-03-06,\nQ,,,,2027-03-02"}, {steps, "4h"},
		{"Job,Hours,Due,X\n12,1,1,\nB,1,1,12FS+4h", ""}, {steps, ""}, {lots, "Order,M,Hours\nA,P,1\nA,Q,2\nB,P,1"}, {lots, "Op,Machine,Hours\n1,P,1\n1,Q,2\n2,P,1"},
		{lots, "Op"}, {steps, "Op,Hours"}, {"2 2\n0 1 1 2\n1 3", ""}, {"1 2\n1 2 1 3 2 4", ""}, {"M,Hours,Due,X\nP,1,1,x\nP,1,1,y", "M,from,to,time\nP,x,y,1\n,y,x,2"},
	} {
		f.Add(seed[0], seed[1], uint8(i))
	}
	f.Fuzz(func(t *testing.T, text, second string, flags uint8) {
		o := shopOptions(strings.Replace(fuzzedFlags[int(flags)%len(fuzzedFlags)], "%s", strings.ReplaceAll(second, "|", "/"), 1))
		book, err := Read(t.Context(), []byte(text), o)
		if err == nil && o.IsShop() {
			checkWhole(t, book)
		}
	})
}

// checkWhole holds a book to what the solver takes for granted.
func checkWhole(t *testing.T, book *Book) {
	s, group := book.Shop, book.Groups[0]
	if len(s.Steps) != len(group.Jobs) || len(group.Rules) != len(group.Jobs) {
		t.Fatalf("%d orders have %d routes and %d rules", len(group.Jobs), len(s.Steps), len(group.Rules))
	}
	for o, steps := range s.Steps {
		if len(steps) == 0 || group.Jobs[o].ID == "" || slices.ContainsFunc(s.Waits[o], func(wait int64) bool { return wait < 0 }) {
			t.Fatalf("read the order %+v", group.Jobs[o])
		}
		for _, step := range steps {
			machines := map[int]bool{}
			for _, mode := range step.Modes {
				machines[mode.Machine] = mode.Duration >= 0 && s.Machines[mode.Machine].Name != ""
				book.Typed(Job{Row: step.RowOn(mode.Machine)}, len(book.Header)-1)
			}
			isSound := len(machines) == len(step.Modes) && machines[step.Modes[0].Machine] && (step.Given < 0 || machines[int(step.Given)])
			if !isSound || step.Wait < 0 || step.Changeover < 0 {
				t.Fatalf("read the step %+v", step)
			}
		}
	}
	for m := range s.Machines {
		breaks, _ := book.Closed(m, 500*book.Scale.PerUnit) // hours that are too few are an error
		for i, p := range breaks {
			if p.From < 0 || p.From >= p.To || i > 0 && breaks[i-1].To >= p.From {
				t.Fatalf("machine %d is closed in %v", m, breaks)
			}
		}
	}
}
