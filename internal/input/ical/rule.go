package ical

import (
	"slices"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"

	"github.com/ksum/ksum/internal/calendar"
)

// A rule chooses the days on which an event repeats. The library parses one, but does not follow it.
type rule struct {
	*ics.RecurrenceRule
	first time.Time     // the midnight of the event's start
	last  calendar.Wall // no start is later
}

const (
	longestRule     = 300
	longestInterval = 1 << 20 // which is past the last year even in days
)

var weekdays = []ics.Weekday{"SU", "MO", "TU", "WE", "TH", "FR", "SA"}

// parseRule also reports whether the rule can be followed. If not, only its last start is known.
func parseRule(text string, start stamp, plan *time.Location) (r *rule, isFollowed bool) {
	text = strings.ToUpper(strings.ReplaceAll(text, " ", ""))
	parts := map[string]string{}
	for part := range strings.SplitSeq(text, ";") {
		key, value, _ := strings.Cut(part, "=")
		parts[key] = value
	}
	r = &rule{first: start.wall.Midnight().Time(), last: lastStart(parts["UNTIL"], start, plan)}
	parsed, err := ics.ParseRecurrenceRule(text)
	if err != nil || len(text) > longestRule {
		return r, false
	}
	r.RecurrenceRule = parsed
	r.Interval = min(r.Interval, longestInterval)
	isOnly := func(list []int, own int) bool { return list == nil || slices.Equal(list, []int{own}) }
	hour, minute, second := start.wall.Time().Clock()
	onceADay := isOnly(r.ByHour, hour) && isOnly(r.ByMinute, minute) && isOnly(r.BySecond, second)
	// The library passes over RSCALE and SKIP, which change the days.
	isGregorian := slices.Contains([]string{"", "GREGORIAN"}, parts["RSCALE"]) && slices.Contains([]string{"", "OMIT"}, parts["SKIP"])
	byDays := slices.Contains([]ics.Frequency{"YEARLY", "MONTHLY", "WEEKLY", "DAILY"}, r.Freq)
	return r, byDays && onceADay && isGregorian && r.Interval >= 1 && r.Count >= 0 && r.ByWeekNo == nil
}

// lastStart is a rule's UNTIL on the clock of the event.
func lastStart(text string, start stamp, plan *time.Location) calendar.Wall {
	until, err := parseStamp(text, nil)
	switch {
	case err != nil:
		return never
	case until.allDay:
		return until.wall + calendar.Day - 1
	case !start.allDay || until.zone == nil:
		return until.on(start.zone)
	case until.wall.Time().Minute() == 59:
		return until.dayAfter(plan) - 1
	}
	return until.day(plan)
}

// period is the year, month, week or day that is so many after that of the first start.
func (r *rule) period(n int) (from, to time.Time) {
	switch r.Freq {
	case "YEARLY":
		from = time.Date(r.first.Year()+n, 1, 1, 0, 0, 0, 0, time.UTC)
		return from, from.AddDate(1, 0, 0)
	case "MONTHLY":
		from = time.Date(r.first.Year(), r.first.Month()+time.Month(n), 1, 0, 0, 0, 0, time.UTC)
		return from, from.AddDate(0, 1, 0)
	case "WEEKLY":
		weekStart := time.Monday
		if r.Wkst != "" {
			weekStart = time.Weekday(slices.Index(weekdays, r.Wkst))
		}
		from = r.first.AddDate(0, 0, 7*n-int(r.first.Weekday()+7-weekStart)%7)
		return from, from.AddDate(0, 0, 7)
	}
	from = r.first.AddDate(0, 0, n)
	return from, from.AddDate(0, 0, 1)
}

var longestPeriods = map[ics.Frequency]calendar.Wall{"YEARLY": 366, "MONTHLY": 31, "WEEKLY": 7, "DAILY": 1}

// periodBefore is one of the rule's periods that begins no later than a reading of the clock, or its first.
func (r *rule) periodBefore(w calendar.Wall) int {
	n := int(max(0, w-calendar.WallOf(r.first)) / calendar.Day / longestPeriods[r.Freq])
	return n - n%r.Interval
}

// daysIn lists the midnights that the rule chooses in a period, and counts the days that it tried.
func (r *rule) daysIn(from, to time.Time) (days []calendar.Wall, tried int) {
	for day := from; day.Before(to); tried++ {
		if r.ByMonth != nil && !slices.Contains(r.ByMonth, int(day.Month())) {
			day = day.AddDate(0, 1, 1-day.Day())
			continue
		}
		if r.chooses(day) {
			days = append(days, calendar.WallOf(day))
		}
		day = day.Add(calendar.Day * time.Second)
	}
	var placed []calendar.Wall
	for i, day := range days {
		if allows(r.BySetPos, i+1, len(days)) {
			placed = append(placed, day)
		}
	}
	return placed, tried
}

// allows reports whether a list is empty or has a place, counted from 1 or back from −1.
func allows(list []int, place, places int) bool {
	return list == nil || slices.Contains(list, place) || slices.Contains(list, place-places-1)
}

// chooses takes a day in one of the rule's months. What the rule leaves open is as on the first day.
func (r *rule) chooses(day time.Time) bool {
	year, month, date := day.Date()
	if r.ByDay == nil && r.ByMonthDay == nil && r.ByYearDay == nil {
		switch r.Freq {
		case "YEARLY":
			return date == r.first.Day() && (r.ByMonth != nil || month == r.first.Month())
		case "MONTHLY":
			return date == r.first.Day()
		case "WEEKLY":
			return day.Weekday() == r.first.Weekday()
		}
	}
	inMonth := time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
	inYear := time.Date(year, time.December, 31, 0, 0, 0, 0, time.UTC).YearDay()
	if !allows(r.ByMonthDay, date, inMonth) || !allows(r.ByYearDay, day.YearDay(), inYear) {
		return false
	}
	place, places := date, inMonth
	if r.Freq == "YEARLY" && r.ByMonth == nil {
		place, places = day.YearDay(), inYear
	}
	return r.ByDay == nil || slices.ContainsFunc(r.ByDay, func(w ics.WeekdayNum) bool {
		return w.Day == weekdays[day.Weekday()] && (w.OrdWeek == 0 || w.OrdWeek == (place+6)/7 || w.OrdWeek == -((places-place)/7+1))
	})
}
