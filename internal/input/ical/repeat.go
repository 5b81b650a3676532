package ical

import (
	"errors"
	"slices"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/notice"
)

// The library parses a rule but does not follow it. Here each day is tried in
// turn, so that no rule can take longer than the limit, even one that never matches.
const maxDaysTried, maxClosures = 20_000_000, 500_000

var errTooMany = notice.New("The calendar's events repeat too often over the years of the plan. Export only the closed days, and check the due dates and the unit of the durations.")

var weekdays = []ics.Weekday{"SU", "MO", "TU", "WE", "TH", "FR", "SA"}

// parseRule takes the rules that choose days by month, day of the month and weekday.
func parseRule(text string) (*ics.RecurrenceRule, error) {
	const longestRule = 300
	r, err := ics.ParseRecurrenceRule(strings.ToUpper(strings.TrimSpace(text)))
	if err != nil {
		return nil, err
	}
	// Outlook writes the last Monday as BYDAY=MO;BYSETPOS=-1.
	if inOneMonth := r.Freq == "MONTHLY" || r.Freq == "YEARLY" && len(r.ByMonth) == 1; inOneMonth &&
		len(r.BySetPos) == 1 && len(r.ByDay) == 1 && r.ByDay[0].OrdWeek == 0 && r.ByMonthDay == nil {
		r.ByDay[0].OrdWeek, r.BySetPos = r.BySetPos[0], nil
	}
	if !slices.Contains([]ics.Frequency{"YEARLY", "MONTHLY", "WEEKLY", "DAILY"}, r.Freq) || r.Interval < 1 || len(text) > longestRule ||
		len(slices.Concat(r.BySecond, r.ByMinute, r.ByHour, r.ByYearDay, r.ByWeekNo, r.BySetPos)) > 0 {
		return nil, errors.ErrUnsupported
	}
	return r, nil
}

// An Occurrence is one time at which an event closes the machine.
type Occurrence struct {
	Name string
	calendar.Closure
}

// Between lists the occurrences that touch a stretch of a zone's clock.
func Between(events []*Event, zone *time.Location, from, to calendar.Wall) (found []Occurrence, err error) {
	tried := 0
	for _, e := range events {
		add := func(s stamp) {
			end := s
			end.wall += e.length
			if c := (calendar.Closure{From: s.on(zone), To: end.on(zone)}); c.From < to && c.To > from && !e.except[s.on(e.start.zone).Midnight()] {
				found = append(found, Occurrence{e.Name, c})
			}
		}
		add(e.start)
		for _, s := range e.extra {
			add(s)
		}
		if e.rule == nil {
			continue
		}
		next, count := e.start, 1
		if e.rule.Count == 0 { // nothing to count, so the past need not be tried
			next.wall += max(0, (from-e.length-next.wall)/calendar.Day-2) * calendar.Day
		}
		for next.wall += calendar.Day; next.wall < to+calendar.Day && count != e.rule.Count && !e.isOver(next); next.wall += calendar.Day {
			if e.repeatsOn(next.wall.Time()) {
				add(next)
				count++
			}
			if tried++; tried > maxDaysTried || len(found) > maxClosures {
				return nil, errTooMany
			}
		}
	}
	return found, nil
}

func (e *Event) isOver(next stamp) bool {
	until := calendar.WallOf(e.rule.Until)
	switch {
	case e.rule.Until.IsZero() || next.wall < until-calendar.Day:
		return false
	case e.rule.UntilDateOnly:
		return next.wall.Midnight() > until
	}
	return next.wall.In(next.zone) > int64(until)
}

// repeatsOn reports whether the rule chooses a day. What it leaves open is as on the first day.
func (e *Event) repeatsOn(day time.Time) bool {
	r, first := e.rule, e.start.wall.Time()
	year, month, date := day.Date()
	if r.ByMonth != nil && !slices.Contains(r.ByMonth, int(month)) {
		return false
	}
	days, likeFirst := int((day.Unix()-first.Unix())/calendar.Day), true
	periods := days
	switch r.Freq {
	case "YEARLY":
		periods, likeFirst = year-first.Year(), date == first.Day() && (r.ByMonth != nil || month == first.Month())
	case "MONTHLY":
		periods, likeFirst = 12*(year-first.Year())+int(month-first.Month()), date == first.Day()
	case "WEEKLY":
		weekStart := time.Monday
		if r.Wkst != "" {
			weekStart = time.Weekday(slices.Index(weekdays, r.Wkst))
		}
		periods, likeFirst = (days+int(first.Weekday()+7-weekStart)%7)/7, day.Weekday() == first.Weekday()
	}
	if periods%r.Interval != 0 || r.ByDay == nil && r.ByMonthDay == nil {
		return periods%r.Interval == 0 && likeFirst
	}
	place, places := date, time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
	if r.ByMonthDay != nil && !slices.Contains(r.ByMonthDay, place) && !slices.Contains(r.ByMonthDay, place-places-1) {
		return false
	}
	if r.Freq == "YEARLY" && r.ByMonth == nil {
		place, places = day.YearDay(), time.Date(year, time.December, 31, 0, 0, 0, 0, time.UTC).YearDay()
	}
	return r.ByDay == nil || slices.ContainsFunc(r.ByDay, func(w ics.WeekdayNum) bool {
		return w.Day == weekdays[day.Weekday()] && (w.OrdWeek == 0 || w.OrdWeek == (place+6)/7 || w.OrdWeek == -((places-place)/7+1))
	})
}
