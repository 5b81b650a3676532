package ical

import (
	"fmt"
	"hash/crc32"
	"os"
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

const next = "\nEND:VEVENT\nBEGIN:VEVENT\nUID:1\n"

// newYork is the zone as Outlook defines it.
const newYork = `BEGIN:VTIMEZONE
TZID:(UTC-05:00) Own\, Zone
BEGIN:STANDARD
DTSTART:16011104T020000
RRULE:FREQ=YEARLY;BYDAY=1SU;BYMONTH=11
TZOFFSETFROM:-0400
TZOFFSETTO:-0500
END:STANDARD
BEGIN:DAYLIGHT
DTSTART:16010311T020000
RRULE:FREQ=YEARLY;BYDAY=2SU;BYMONTH=3
TZOFFSETFROM:-0500
TZOFFSETTO:-0400
END:DAYLIGHT
END:VTIMEZONE`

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
	{"DTSTART:20270129\nRRULE:FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1;COUNT=2", "2027-01-29 24h, 2027-02-26 24h"},
	{"dtstart;value=date:2027\r\n 0302\nnot a property\nRRULE:\nBEGIN:VALARM\nDURATION:PT5M\nEND:VALARM", "2027-03-02 24h"},
	{"DTSTART:20270302T080000\nDURATION:PT1H\nRDATE;VALUE=PERIOD:20270303T090000Z/PT2H,20270304T090000/20270304T120000\nRDATE;VALUE=DATE:20270305",
		"2027-03-02 08:00 1h, 2027-03-03 10:00 2h, 2027-03-04 09:00 3h, 2027-03-05 08:00 1h"},
	// Outlook gives whole days as its user's midnights.
	{"DTSTART;TZID=Tokyo Standard Time:20270302T000000\nDTEND;TZID=Tokyo Standard Time:20270302T235900\nX-MICROSOFT-CDO-ALLDAYEVENT:TRUE", "2027-03-02 24h"},
	{"DTSTART:20270302T050000Z\nDTEND:20270304T050000Z\nX-MICROSOFT-CDO-ALLDAYEVENT:TRUE", "2027-03-02 48h"},
	{"DTSTART:20270301\nRRULE:FREQ=DAILY;UNTIL=20270303T230000Z\nEXDATE:20270301T230000Z\nEXDATE;TZID=Tokyo Standard Time:20270303T000000", "2027-03-01 24h, 2027-03-04 24h"},
	{"DTSTART:20270301\nRRULE:FREQ=DAILY;UNTIL=20270302T235959Z", "2027-03-01 24h, 2027-03-02 24h"},
	{"DTSTART:20270301T080000\nDURATION:PT4H\nRRULE:FREQ=WEEKLY;COUNT=5" +
		next + "RECURRENCE-ID;RANGE=THISANDFUTURE:20270329T080000\nDTSTART:20270329T080000\nSTATUS:CANCELLED" +
		next + "RECURRENCE-ID;RANGE=THISANDFUTURE:20270308T080000\nDTSTART:20270310T090000\nDURATION:PT2H" +
		next + "RECURRENCE-ID:20270315T070000Z\nDTSTART:20270316T100000\nDURATION:PT1H",
		"2027-03-01 08:00 4h, 2027-03-10 09:00 2h, 2027-03-24 09:00 2h, 2027-03-16 10:00 1h"},
	{"DTSTART;TZID=(UTC-05:00) Own, Zone:20270312T080000\nDURATION:PT1H\nRRULE:FREQ=WEEKLY;COUNT=2\nEND:VEVENT\n" + newYork + "\nBEGIN:VEVENT\nDTSTART:20200101",
		"2027-03-12 14:00 1h, 2027-03-19 13:00 1h"},
	// What cannot be followed does no harm outside the time of the plan.
	{"DTSTART:20120302\nRRULE:FREQ=HOURLY;UNTIL=20121231" + next + "DTSTART;TZID=Atlantis:20120302T080000" + next + "DTSTART:20270302", "2027-03-02 24h"},

	{"DTSTART:20260217\nRRULE:RSCALE=CHINESE;FREQ=YEARLY", "error: does not follow"},
	{"DTSTART:20260217\nRRULE:FREQ=DAILY;UNTIL=20260301\nRRULE:FREQ=YEARLY", "error: does not follow"},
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

// testdata/rules.py writes the file.
func TestRulesAgreeWithDateutil(t *testing.T) {
	data, err := os.ReadFile("testdata/rules.tsv")
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")[1:]
	if err != nil || len(lines) == 0 {
		t.Fatal("no rules:", err)
	}
	for _, line := range lines {
		fields := strings.Fields(line)
		found, err := closures(wrap("DTSTART:" + fields[0] + "\nDURATION:PT1H\nRRULE:" + fields[1]))
		var dates []string
		for _, o := range found {
			dates = append(dates, o.Days())
		}
		got := fmt.Sprint(len(dates), crc32.ChecksumIEEE([]byte(strings.Join(dates, ","))))
		if err != nil || got != fields[2]+" "+fields[3] {
			t.Errorf("%s gives %v (%v)", line, dates, err)
		}
	}
}

func TestADefinedZoneAgreesWithTheDatabase(t *testing.T) {
	files, err := parse([]byte("BEGIN:VCALENDAR\n" + newYork + "\nEND:VCALENDAR"))
	if err != nil {
		t.Fatal(err)
	}
	defined := new(reader).define(files[0].children[0])
	known, _ := time.LoadLocation("America/New_York")
	for at := time.Date(2008, 1, 1, 0, 0, 0, 0, time.UTC); at.Year() < 2045; at = at.Add(time.Hour) {
		if calendar.WallOf(at.In(defined)) != calendar.WallOf(at.In(known)) {
			t.Fatalf("%v is %v, want %v", at, at.In(defined), at.In(known))
		}
	}
}

func TestObservances(t *testing.T) {
	const googleTip = next + `DTSTART:20270317` + "\n" + `DESCRIPTION:Gedenktag\nWenn du Gedenktage ausblenden möchtest\, rufe die Google Kalender-Einstellungen auf > Feiertage`
	for marks, want := range map[string]bool{
		"":                                       false,
		"DESCRIPTION:Observance":                 true,
		"CATEGORIES:Holidays,Observances":        true,
		"TRANSP:TRANSPARENT":                     true,
		"X-MICROSOFT-CDO-BUSYSTATUS:FREE":        true,
		"DESCRIPTION:Closed in observance of it": false,
		"TRANSP:TRANSPARENT\nX-MICROSOFT-CDO-BUSYSTATUS:OOF":                false,
		"TRANSP:TRANSPARENT\nDESCRIPTION:Public holiday":                    false,
		"TRANSP:TRANSPARENT\nDESCRIPTION:Gesetzlicher Feiertag" + googleTip: false,
		strings.TrimPrefix(googleTip, next+"DTSTART:20270317\n"):            true,
	} {
		found, err := closures(strings.Replace(wrap("DTSTART:20270302\n"+marks), "VERSION:2.0", "PRODID:-//Google Inc//Google Calendar//EN", 1))
		if err != nil || found[0].Observance != want {
			t.Errorf("%q: want an observance to be %v (%v)", marks, want, err)
		}
	}
}

func TestALineMayBeFoldedInsideACharacter(t *testing.T) {
	found, err := closures(strings.Replace(wrap("DTSTART:20270302"), "Closed", "Mari\xc3\r\n \xa4\\, frei", 1))
	if err != nil || found[0].Name != "Mariä, frei" {
		t.Errorf("got %v (%v)", found, err)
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
