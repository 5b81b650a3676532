package jobfile

import (
	"cmp"
	"errors"
	"regexp"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

var calendarName = regexp.MustCompile(`(?i)\.(ics|ical)$`)

// parseWorkingTime also lists the calendar files among the closures.
func (o *Options) parseWorkingTime(format sheet.Format) (s axis.Settings, calendars axis.Calendars, err error) {
	s = axis.Settings{StartsNow: o.Start == "" || o.Start == "now", Day: format.Day, InDays: cell.Unit(o.Unit) == cell.Day}
	if s.Rules.Zone, err = time.LoadLocation(cmp.Or(o.Timezone, "Local")); err != nil {
		return s, calendars, notice.Setting("timezone", o.Timezone, "a time zone, such as Europe/Berlin or UTC")
	}
	s.Start = time.Now().Truncate(time.Minute).Unix()
	if !s.StartsNow {
		written, midnight, err := format.ParseDay("start", o.Start)
		if err != nil {
			return s, calendars, err
		}
		s.Start = written.Instant(midnight, 0, s.Rules.Zone)
	}
	format.Zone, format.Start = s.Rules.Zone, s.Start
	s.Rules, s.Notes, err = format.Hours(o.Hours...)
	if wrong, ok := errors.AsType[*sheet.HoursError](err); ok {
		return s, calendars, notice.Setting("hours", wrong.Text, "working hours such as Mon-Fri 08:00-12:00,13:00-17:00 ("+notice.Short(err.Error(), 80)+")")
	}
	calendars.SkipObservances = o.SkipObservances
	var dates []string
	for _, text := range o.Closed {
		if calendarName.MatchString(text) {
			calendars.Files = append(calendars.Files, text)
		} else {
			dates = append(dates, text)
		}
	}
	closed, guessed, err := format.Closures(dates...)
	s.Rules.Closed = closed
	s.Notes.Add(guessed)
	return s, calendars, err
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
