package ical

import (
	"strings"
	"testing"
	"time"

	"github.com/ksum/ksum/internal/calendar"
)

func wrap(event string) string {
	return "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VEVENT\r\nUID:1\r\nSUMMARY:Closed\r\n" + event + "\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n"
}

// closures lists those of 2027 and 2028 in Berlin.
func closures(text string) ([]Occurrence, error) {
	zone, _ := time.LoadLocation("Europe/Berlin")
	events, err := Read([]byte(text), zone)
	if err != nil {
		return nil, err
	}
	newYear := func(year int) calendar.Wall { return calendar.WallOf(time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC)) }
	return Between(events, zone, newYear(2027), newYear(2029))
}

var cases = []struct{ event, want string }{
	{"DTSTART;VALUE=DATE:20270302\nDTEND;VALUE=DATE:20270304", "2027-03-02 48h"},
	{"DTSTART:20270302\nDESCRIPTION" + strings.Repeat(";A=b", 100) + ":x", "2027-03-02 24h"},
	{"DTSTART:20270302\nDURATION:P1W", "2027-03-02 168h"},
	{"DTSTART:20270302T110000Z\nDURATION:PT4H", "2027-03-02 12:00 4h"},
	{"DTSTART;TZID=Eastern Standard Time:20270302T060000\nDTEND;TZID=America/New_York:20270302T080000", "2027-03-02 12:00 2h"},
	{"DTSTART;VALUE=DATE:19701225\nRRULE:FREQ=YEARLY", "2027-12-25 24h, 2028-12-25 24h"},
	{"DTSTART;VALUE=DATE:20201231\nDTEND;VALUE=DATE:20210102\nRRULE:FREQ=YEARLY;COUNT=7", "2026-12-31 48h"},
	{"DTSTART;VALUE=DATE:20200229\nRRULE:FREQ=YEARLY", "2028-02-29 24h"},
	{"DTSTART;VALUE=DATE:20250501\nRRULE:FREQ=YEARLY;INTERVAL=2", "2027-05-01 24h"},
	{"DTSTART;VALUE=DATE:20250501\nRRULE:FREQ=YEARLY;UNTIL=20270501", "2027-05-01 24h"},
	{"DTSTART;VALUE=DATE:20201126\nRRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=4TH", "2027-11-25 24h, 2028-11-23 24h"},
	{"DTSTART;VALUE=DATE:20200525\nRRULE:FREQ=YEARLY;BYDAY=MO;BYMONTH=5;BYSETPOS=-1", "2027-05-31 24h, 2028-05-29 24h"},
	{"DTSTART;VALUE=DATE:20270131\nRRULE:FREQ=MONTHLY;BYMONTHDAY=-1;COUNT=2", "2027-01-31 24h, 2027-02-28 24h"},
	{"DTSTART:20270305T140000\nDTEND:20270305T160000\nRRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR;COUNT=3", "2027-03-05 14:00 2h, 2027-03-15 14:00 2h, 2027-03-19 14:00 2h"},
	{"DTSTART;VALUE=DATE:20250501\nRRULE:FREQ=YEARLY\nEXDATE;VALUE=DATE:20270501\nRDATE;VALUE=DATE:20270503", "2027-05-03 24h, 2028-05-01 24h"},
	{"DTSTART:20250501\nRRULE:FREQ=YEARLY\nEND:VEVENT\nBEGIN:VEVENT\nUID:1\nRECURRENCE-ID:20270501\nDTSTART:20270430", "2028-05-01 24h, 2027-04-30 24h"},
	{"DTSTART:20250501\nRRULE:FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30", ""},

	{"DTSTART:20270302\nSTATUS:CANCELLED", "error: no event"},
	{"DTSTART:20270302\nRRULE:FREQ=SECONDLY", "error: does not follow"},
	{"DTSTART:20270230", `error: "20270230" for a date`},
	{"DTSTART:20270302\nDTEND:20270301", "error: no end after"},
	{"DTSTART;TZID=Atlantis:20270302T080000", "error: Atlantis"},
	{"DTEND:20270302", "error: needs one start"},
}

func TestEvents(t *testing.T) {
	for _, c := range cases {
		found, err := closures(wrap(c.event))
		var parts []string
		for _, o := range found {
			length := time.Duration(o.To-o.From) * time.Second
			parts = append(parts, strings.TrimSuffix(o.From.Time().Format("2006-01-02 15:04"), " 00:00")+" "+strings.TrimSuffix(length.String(), "0m0s"))
		}
		words, fails := strings.CutPrefix(c.want, "error: ")
		if got := strings.Join(parts, ", "); fails != (err != nil) || fails && !strings.Contains(err.Error(), words) || !fails && got != c.want {
			t.Errorf("%q gives %q (%v), want %q", c.event, got, err, c.want)
		}
	}
}

func TestCutFileIsRefused(t *testing.T) {
	if _, err := closures(strings.TrimSuffix(wrap("DTSTART:20270302"), "END:VCALENDAR\r\n")); err == nil {
		t.Error("half a calendar was read")
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases {
		f.Add(wrap(c.event))
	}
	f.Fuzz(func(t *testing.T, text string) {
		found, _ := closures(text)
		for _, o := range found {
			if o.To < o.From-calendar.Day {
				t.Errorf("%+v ends before it begins", o)
			}
		}
	})
}
