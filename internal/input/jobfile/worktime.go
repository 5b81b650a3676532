package jobfile

import (
	"cmp"
	"regexp"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

var (
	closureBreak = regexp.MustCompile(`\s*(\.\.+|\s(to|-|–)\s)\s*`)
	calendarName = regexp.MustCompile(`(?i)\.(ics|ical)$`)
	isoRange     = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)[/:-](\d{4}-\d\d-\d\d)$`)
)

// parseWorkingTime also lists the calendar files among the closures.
func (o *Options) parseWorkingTime(format sheet.Format) (s axis.Settings, calendars []string, err error) {
	s = axis.Settings{StartsNow: o.Start == "" || o.Start == "now", Day: format.Day, InDays: cell.Unit(o.Unit) == cell.Day}
	if s.Rules.Zone, err = time.LoadLocation(cmp.Or(o.Timezone, "Local")); err != nil {
		return s, nil, notice.Setting("timezone", o.Timezone, "a time zone, such as Europe/Berlin or UTC")
	}
	s.Start = time.Now().Truncate(time.Minute).Unix()
	if !s.StartsNow {
		written, midnight, err := format.ParseDay("start", o.Start)
		if err != nil {
			return s, nil, err
		}
		s.Start = written.Instant(midnight, 0, s.Rules.Zone)
	}
	for _, text := range o.Hours {
		s.Rules.Week = cmp.Or(s.Rules.Week, new(calendar.Week))
		if err := cell.AddHours(s.Rules.Week, text); err != nil {
			return s, nil, notice.Setting("hours", text, "working hours such as Mon-Fri 08:00-12:00,13:00-17:00 ("+notice.Short(err.Error(), 80)+")")
		}
	}
	for _, text := range o.Closed {
		if calendarName.MatchString(text) {
			calendars = append(calendars, text)
			continue
		}
		items := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' })
		if _, ok := cell.ParseDate(text); ok { // October 7, 2026
			items = []string{text}
		}
		for _, item := range items {
			closure, err := parseClosure(format, isoRange.ReplaceAllString(strings.TrimSpace(item), "$1..$2"), s.Rules.Zone)
			if err != nil {
				return s, nil, err
			}
			s.Rules.Closed = append(s.Rules.Closed, closure)
		}
	}
	return s, calendars, nil
}

// parseClosure reads a day, or a range that includes both its ends.
func parseClosure(format sheet.Format, text string, zone *time.Location) (calendar.Closure, error) {
	ends := closureBreak.Split(text, 2)
	var walls [2]calendar.Wall
	for i, end := range [2]string{ends[0], ends[len(ends)-1]} {
		written, midnight, err := format.ParseDay("closed", end)
		if err != nil {
			return calendar.Closure{}, err
		}
		walls[i] = calendar.WallOf(time.Unix(written.Instant(midnight, i*cell.Day, zone), 0).In(zone))
	}
	if walls[1] <= walls[0] {
		return calendar.Closure{}, notice.Setting("closed", text, "a day, or a range that ends after it begins, such as 2026-12-24..2026-12-31")
	}
	return calendar.Closure{From: walls[0], To: walls[1]}, nil
}

// weekOfWork is as many days' work as have a shift.
func weekOfWork(week *calendar.Week, day int32) (seconds int32) {
	for weekday := 0; week != nil && weekday < len(week); weekday++ {
		if len(week[weekday]) > 0 {
			seconds += day
		}
	}
	return seconds
}
