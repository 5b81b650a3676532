package sheet

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ksum/ksum/internal/calendar"
)

var inDecember = Format{Zone: time.UTC, Start: time.Date(2026, 12, 1, 8, 0, 0, 0, time.UTC).Unix()}

// In these, ! stands for an error, and ? for a note.
var closedLists = map[string]string{
	"2026-12-24..2026-12-26,2027-01-01":            "2026-12-24..2026-12-26 2027-01-01",
	"October 7, 2026":                              "2026-10-07",
	"Thu, Dec 24, 2026 - Jan 2, 2027, May 1, 2027": "2026-12-24..2027-01-02 2027-05-01",
	"mar 16 mar 2027":                              "2027-03-16",
	"Mon, 21/12/26":                                "2026-12-21 ?",
	"24-Dec-26":                                    "2026-12-24 ?",
	"Oct 7, 26":                                    "2026-10-07 ?",
	"Mar 17, 27":                                   "2027-03-17 ?",
	"Mar 17, Mar 18":                               "2027-03-17 2027-03-18 ?",
	"Dec 25, Jan 1":                                "2026-12-25 2027-01-01 ?",
	"Dec 1; Nov 30; Feb 29":                        "2026-12-01 2027-11-30 2028-02-29 ?",
	"Dec 25, 26, 31":                               "2026-12-25 2026-12-26 2026-12-31 ?",
	"24, 25, 31 December":                          "2026-12-24 2026-12-25 2026-12-31 ?",
	"24.12., 31.12.":                               "2026-12-24 2026-12-31 ?",
	"Dec 24-26":                                    "2026-12-24..2026-12-26 ?",
	"24-26 Dec 2027":                               "2027-12-24..2027-12-26",
	"Dec 24-Jan 2":                                 "2026-12-24..2027-01-02 ?",
	"24.12.-2.1.":                                  "2026-12-24..2027-01-02 ?",
	"Nov 30 12:00 to Dec 2":                        "2026-11-30..2026-12-02 ?",
	"Dec 24 - Jan 2, 2029":                         "2028-12-24..2029-01-02 ?",
	"Dec 26-24":                                    "!",
	"Dec 25 Jan 1":                                 "!",
	"3/4":                                          "!",
	"March 2027":                                   "!",
	"25":                                           "!",
}

func TestClosures(t *testing.T) {
	for text, want := range closedLists {
		closed, note, err := inDecember.Closures(text)
		var got []string
		for _, c := range closed {
			got = append(got, c.Days())
		}
		if note != nil {
			got = append(got, "?")
		}
		if err != nil {
			got = append(got, "!")
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q gives %v (%v), want %s", text, got, err, want)
		}
	}
}

var datedHours = map[string]string{
	"2027-03-06 8-12":                         "03-06",
	"Mon-Fri 8-16, Sat 6 March 2027 8-12":     "03-06",
	"Mar 6, 2027, 13.03.2027: 8-12; Mon 8-16": "03-06 03-13",
	"2027-03-06..2027-03-08 22-2,02:30-06:00": "03-06 03-07 03-08",
	"Sun 2027-03-06 8-12":                     "is a Saturday",
	"Mar 6 8-12":                              "date with its year",
	"3/6/2027 8-12":                           "not a clear date",
	"2027-03-06":                              "times are missing",
	"2027-03-06..2027-03-01 8-12":             "is before",
	"1900-01-01..2999-01-01 8-12":             "more than 5,000",
}

func TestHoursOfDates(t *testing.T) {
	for text, want := range datedHours {
		rules, _, err := inDecember.Hours(text)
		var days []string
		for _, day := range slices.Sorted(maps.Keys(rules.Extra)) {
			days = append(days, day.Time().Format("01-02"))
		}
		if err == nil && strings.Join(days, " ") != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v (%v), want %s", text, days, err, want)
		}
	}
}

var repeatedDays = map[string]string{
	"Mon-Fri 8-17; Fri 8-13":                           "Mon-Thu 8-17; Fri 8-13",
	"Wed 8-12; Mon-Fri 8-12; Mon-Fri 13-17":            "Wed 8-12; Mon-Tue,Thu-Fri 8-12; Mon-Tue,Thu-Fri 13-17",
	"6-22; weekend 8-12; 2027-03-06..2027-03-07 13-15": "Mon-Fri 6-22; Sat-Sun 8-12; 2027-03-06..2027-03-07 13-15",
	"Mon-Fri 8-16; Fri 16-18":                          "",
	"Fri 8-17; Fri 8-13":                               "",
}

func TestADayNamedTwiceIsNoted(t *testing.T) {
	for text, want := range repeatedDays {
		_, notes, err := inDecember.Hours(text)
		if err != nil || len(notes) != 1 {
			t.Fatalf("%q gives %v (%v)", text, notes, err)
		}
		got := ""
		for _, fix := range notes[0].Fixes {
			got = fix.Settings["hours"]
		}
		if got != want {
			t.Errorf("for %q the offer is %q, want %q", text, got, want)
		}
	}
}

func FuzzHours(f *testing.F) {
	for _, texts := range []map[string]string{datedHours, repeatedDays} {
		for text := range texts {
			f.Add(text)
		}
	}
	f.Add("Mon-Fri 08:00-12:00,13:00-17:00; Sat 10pm-2am,2:30am-6am")
	f.Fuzz(func(t *testing.T, text string) {
		rules, notes, err := inDecember.Hours(text)
		if err != nil {
			return
		}
		c, err := calendar.New(rules, 0, 0, 0, 600)
		if err != nil || c.Working(c.Reaches(600)) != 600 {
			t.Errorf("%q cannot hold ten minutes of work: %v", text, err)
		}
		for _, n := range notes {
			for _, fix := range n.Fixes {
				if _, _, err := inDecember.Hours(fix.Settings["hours"]); err != nil {
					t.Errorf("the offer for %q is refused: %v", text, err)
				}
			}
		}
	})
}

func FuzzClosures(f *testing.F) {
	for text := range closedLists {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		closed, _, _ := inDecember.Closures(text)
		for _, c := range closed {
			if c.To <= c.From {
				t.Errorf("%q gives %+v, which is empty", text, c)
			}
		}
	})
}
