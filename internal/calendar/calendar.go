// Package calendar maps clock time to working time and back.
//
// Working time is the number of seconds for which the machine has been open
// since the start, and is negative before it. It counts the time that really
// passes, so a shift over a clock change is an hour longer or shorter. A job
// pauses over a break, so on this axis the problem is the plain one, and its
// optimum is exact.
package calendar

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"sort"
	"time"
)

// A Shift is a stretch of work, in seconds from the midnight before its day.
// It may end on the next day, and after a night's break also begin there.
type Shift struct{ From, To Wall }

// A Week lists the shifts of each day, by time.Weekday.
type Week [7][]Shift

// A Closure is a stretch of the clock in which no shift runs.
type Closure struct{ From, To Wall }

// Rules say when the machine is open.
type Rules struct {
	Zone   *time.Location
	Week   *Week // nil for always
	Extra  Extra
	Closed []Closure
}

// Extra lists the shifts that single dates have beside those of the week, by their midnights.
type Extra map[Wall][]Shift

// With is both lists in one.
func (e Extra) With(other Extra) Extra {
	if len(other) == 0 {
		return e
	}
	both := maps.Clone(other)
	for day, shifts := range e {
		both[day] = slices.Concat(shifts, both[day])
	}
	return both
}

// beginningOn lists in order the shifts that begin on a day, from its midnight.
func (r Rules) beginningOn(midnight Wall) (shifts []Shift) {
	for _, day := range []Wall{midnight - Day, midnight} {
		earlier := midnight - day
		for _, list := range [][]Shift{r.Week[day.Time().Weekday()], r.Extra[day]} {
			for _, shift := range list {
				if shift.From.Midnight() == earlier {
					shifts = append(shifts, Shift{shift.From - earlier, shift.To - earlier})
				}
			}
		}
	}
	slices.SortFunc(shifts, func(a, b Shift) int { return cmp.Compare(a.From, b.From) })
	return shifts
}

// A Period is a stretch of open time, in Unix seconds.
type Period struct{ From, To int64 }

// A Calendar covers a range of time. It is read-only.
type Calendar struct {
	Rules
	Start int64 // in Unix seconds

	open   []Period
	worked []int64 // the working time at which each period begins
}

// ErrTooLong says that the work does not fit in the years that are covered.
var ErrTooLong = errors.New("the work does not end before the year 3000")

var endOfTime = WallOf(time.Date(LastYear+1, 1, 1, 0, 0, 0, 0, time.UTC))

// New lays out the open time from earliest to latest, and on from start until
// it holds the given seconds of work. Times are in Unix seconds.
func New(rules Rules, start, earliest, latest, work int64) (*Calendar, error) {
	c := &Calendar{Rules: rules, Start: start}
	closed := slices.SortedFunc(slices.Values(rules.Closed), func(a, b Closure) int { return cmp.Compare(a.From, b.From) })
	day := WallOf(time.Unix(min(start, earliest), 0).In(rules.Zone)).Midnight() - Day
	reached := day
	for done := int64(0); done <= work || int64(day) < latest+2*Day; {
		if day >= endOfTime+3*Day || work-done > int64(endOfTime-day)+4*Day {
			return nil, ErrTooLong
		}
		shifts, next := []Shift{{0, endOfTime + 3*Day - day}}, endOfTime+3*Day
		if rules.Week != nil {
			shifts, next = rules.beginningOn(day), day+Day
		}
		for _, shift := range shifts {
			// reached keeps overlapping shifts from counting twice.
			for from, to := max(reached, day+shift.From), day+shift.To; from < to; from = reached {
				for len(closed) > 0 && closed[0].From <= from {
					from, closed = max(from, closed[0].To), closed[1:]
				}
				if reached = max(from, to); len(closed) > 0 {
					reached = min(reached, closed[0].From)
				}
				done += c.add(from.In(rules.Zone), reached.In(rules.Zone))
			}
		}
		day = next
	}
	c.count()
	return c, nil
}

// count gives each open period its working time.
func (c *Calendar) count() {
	c.worked = make([]int64, len(c.open))
	for i := 1; i < len(c.open); i++ {
		c.worked[i] = c.worked[i-1] + c.open[i-1].To - c.open[i-1].From
	}
	origin := c.Working(c.Start)
	for i := range c.worked {
		c.worked[i] -= origin
	}
}

// add appends open time, and returns how much of it is after the start.
func (c *Calendar) add(from, to int64) int64 {
	switch last := len(c.open) - 1; {
	case from >= to:
		return 0
	case last >= 0 && c.open[last].To == from:
		c.open[last].To = to
	default:
		c.open = append(c.open, Period{from, to})
	}
	return max(0, to-max(from, c.Start))
}

// Working is the working time at an instant.
func (c *Calendar) Working(instant int64) int64 {
	i := max(0, sort.Search(len(c.open), func(i int) bool { return c.open[i].From > instant })-1)
	return c.worked[i] + max(0, min(instant, c.open[i].To)-c.open[i].From)
}

// Resumes is the instant at which work goes on from the given working time: after
// a break, if one falls there.
func (c *Calendar) Resumes(working int64) int64 {
	i := max(0, sort.Search(len(c.open), func(i int) bool { return c.worked[i] > working })-1)
	return c.open[i].From + working - c.worked[i]
}

// Reaches is the instant at which the given working time is complete: before a
// break, if one falls there.
func (c *Calendar) Reaches(working int64) int64 { return c.Resumes(working-1) + 1 }

// Open lists the open periods that touch from..to.
func (c *Calendar) Open(from, to int64) []Period {
	first := sort.Search(len(c.open), func(i int) bool { return c.open[i].To > from })
	last := sort.Search(len(c.open), func(i int) bool { return c.open[i].From >= to })
	return c.open[first:max(first, last)]
}

// Pauses reports whether the machine is ever closed.
func (r Rules) Pauses() bool { return r.Week != nil || len(r.Closed) > 0 }

// Seconds is the working time in a week without closures or a change of the clock.
func (w *Week) Seconds() int64 {
	const week = 7 * Day
	c, err := New(Rules{Zone: time.UTC, Week: w}, 0, 0, week, 0)
	if err != nil { // no shift at all
		return 0
	}
	return c.Working(week)
}

// Closes reports whether a closure touches a stretch of the clock.
func (r Rules) Closes(from, to Wall) bool {
	return slices.ContainsFunc(r.Closed, func(c Closure) bool { return c.From < to && from < c.To })
}

// Overlap reports whether two lists of one day's shifts share any time.
func Overlap(a, b []Shift) bool {
	return slices.ContainsFunc(a, func(s Shift) bool {
		return slices.ContainsFunc(b, func(t Shift) bool { return s.From < t.To && t.From < s.To })
	})
}

// Days names the days that a closure touches, as in 2026-12-24..2026-12-26.
func (c Closure) Days() string {
	first, last := c.From.Time().Format(time.DateOnly), max(c.From, c.To-1).Time().Format(time.DateOnly)
	if first == last {
		return first
	}
	return first + ".." + last
}
