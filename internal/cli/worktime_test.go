package cli

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"
)

func TestAWorkbookCarriesItsWorkingTime(t *testing.T) {
	t.Chdir("testdata/faults/hours")
	for _, args := range [][]string{
		{"extra-saturday.csv", "--hours", "Mon-Fri 08:00-16:00", "--hours", "2027-03-06 08:00-12:00"},
		{"two-machines.csv", "--machine-column", "Machine", "--machines", "machines.csv", "--hours", "Mon-Fri 08:00-16:00; 2027-03-05 16:00-17:00"},
		{"one.csv", "--hours", "Wed 08:00-12:00", "--closed", "google.ics", "--closed", "Mar 10, Mar 24", "--skip-observances"},
	} {
		args = slices.Concat([]string{"solve"}, args, []string{"--timezone", "UTC", "--start", "2027-03-05"})
		want, written := solved(t, args...), filepath.Join(t.TempDir(), "plan.xlsx")
		run(t, append(args, "-o", written)...)
		if got := solved(t, "solve", written); got.Value != want.Value || !reflect.DeepEqual(got.Schedule, want.Schedule) {
			t.Errorf("%v reopens as\n%s, want\n%s", args, got.Schedule, want.Schedule)
		}
	}
}
