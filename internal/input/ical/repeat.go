package ical

import (
	"cmp"
	"slices"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/notice"
)

// Each day is tried in turn, so that no rule can take longer than the limit, even one that never matches.
const maxDaysTried, maxClosures = 20_000_000, 500_000

// margin is more than two clocks are apart.
const margin = 2 * calendar.Day

var errTooMany = notice.New("The calendar's events repeat too often over the years of the plan. Export only the closed days, and check the due dates and the unit of the durations.")

// An effort is what following a file's rules has taken so far.
type effort struct{ tried, found int }

// An Occurrence is one time at which an event closes the machine.
type Occurrence struct {
	*Event
	calendar.Closure
}

// Between lists the occurrences that touch a stretch of a zone's clock.
func Between(events []*Event, zone *time.Location, from, to calendar.Wall) (found []Occurrence, err error) {
	var spent effort
	for _, e := range events {
		// The starts of the series that may matter lie between these.
		first, last := max(e.since, from-e.shift-e.length-margin), min(e.until, to-e.shift+margin)
		spent.tried += len(e.extra)
		if spent.tried > maxDaysTried {
			return nil, errTooMany
		}
		if e.flaw != nil && e.mayBegin(first, last) {
			return nil, e.refusal()
		}
		if e.flaw != nil {
			continue
		}
		starts, err := e.starts(first, last, &spent)
		if err != nil {
			return nil, err
		}
		for _, s := range starts {
			start := stamp{wall: s.wall + e.shift, zone: e.zone}
			end := stamp{wall: start.wall + cmp.Or(s.length, e.length), zone: e.zone}
			c := calendar.Closure{From: start.on(zone), To: end.on(zone)}
			if e.since <= s.wall && s.wall < e.until && c.From < to && c.To > from {
				found = append(found, Occurrence{e, c})
			}
		}
	}
	return found, nil
}

// mayBegin needs no rule that can be followed.
func (s *series) mayBegin(from, to calendar.Wall) bool {
	last := s.start.wall
	if s.rule != nil {
		last = max(last, s.rule.last)
	}
	return s.start.wall < to && last >= from || slices.ContainsFunc(s.extra, func(x stamp) bool { return x.wall < to && x.wall+x.length >= from })
}

// starts lists those in a stretch of the series' own clock, and may list others.
func (s *series) starts(from, to calendar.Wall, spent *effort) ([]stamp, error) {
	repeats, err := s.repeats(from, to, spent)
	if err != nil {
		return nil, err
	}
	starts := slices.Concat([]stamp{s.start}, s.extra, repeats)
	return slices.DeleteFunc(starts, func(x stamp) bool { return s.except[x.wall.Midnight()] }), nil
}

func (s *series) repeats(from, to calendar.Wall, spent *effort) (repeats []stamp, err error) {
	r := s.rule
	if r == nil {
		return nil, nil
	}
	to = min(to, r.last+1)
	clock, count, n := s.start.wall-s.start.wall.Midnight(), 1, 0
	if r.Count == 0 { // nothing to count, so the past need not be tried
		n = r.periodBefore(from)
	}
	for ; count != r.Count; n += r.Interval {
		begins, ends := r.period(n)
		if calendar.WallOf(begins) >= to {
			break
		}
		days, tried := r.daysIn(begins, ends)
		for _, day := range days {
			next := day + clock
			if next <= s.start.wall || next >= to || count == r.Count {
				continue
			}
			count++
			if next >= from {
				repeats = append(repeats, stamp{wall: next})
				spent.found++
			}
		}
		spent.tried += tried
		if spent.tried > maxDaysTried || spent.found > maxClosures {
			return nil, errTooMany
		}
	}
	return repeats, nil
}
