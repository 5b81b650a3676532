package cli

import (
	"strings"
	"testing"
)

func TestStepsThatMayNumberAnOutlineGetANote(t *testing.T) {
	for steps, want := range map[[2]string]bool{{"1.2", "1.10"}: true, {"1.02", "1.10"}: false} {
		file := written(t, "Order,Op,Machine,Hours,Due", 2, func(i int) string { return "A," + steps[i] + ",Saw,1,5" })
		r := solved(t, "solve", file, "--order-column", "Order", "--step-column", "Op", "--machine-column", "Machine")
		if notes := strings.Join(r.Notices, "\n"); strings.Contains(notes, "read as decimals") != want {
			t.Errorf("%v: the notes are %q", steps, notes)
		}
	}
}
