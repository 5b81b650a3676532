package calendar

import (
	"cmp"
	"slices"
)

// NewUnion is New for the time in which any of several machines is open. It also
// returns each one's own calendar, which reaches at least as far.
func NewUnion(rules []Rules, start, earliest, latest, work int64) (union *Calendar, each []*Calendar, err error) {
	if len(rules) == 1 {
		union, err = New(rules[0], start, earliest, latest, work)
		return union, []*Calendar{union}, err
	}
	if work > int64(endOfTime)-start {
		return nil, nil, ErrTooLong
	}
	for horizon := max(latest, start+work) + Day; ; horizon = min(horizon+horizon-start, int64(endOfTime)) {
		each = each[:0]
		for _, own := range rules {
			c, err := New(own, start, earliest, horizon, 0)
			if err != nil {
				return nil, nil, err
			}
			each = append(each, c)
		}
		union = unite(each, horizon)
		if len(union.open) > 0 && union.Working(horizon) > work {
			return union, each, nil
		}
		if horizon >= int64(endOfTime) {
			return nil, nil, ErrTooLong
		}
	}
}

// unite merges open time up to the horizon, past which some of the calendars end. The
// result's rules only describe it: all the shifts, and the fewest closures that any has.
func unite(each []*Calendar, horizon int64) *Calendar {
	union := &Calendar{Rules: Rules{Zone: each[0].Zone, Week: new(Week), Closed: each[0].Closed}, Start: each[0].Start}
	var periods []Period
	for _, c := range each {
		periods = append(periods, c.open...)
		if len(c.Closed) < len(union.Closed) {
			union.Closed = c.Closed
		}
		if c.Week == nil || union.Week == nil {
			union.Week = nil
			continue
		}
		for day, shifts := range c.Week {
			union.Week[day] = append(union.Week[day], shifts...)
		}
	}
	slices.SortFunc(periods, func(a, b Period) int { return cmp.Compare(a.From, b.From) })
	reached := periods[0].From
	for _, p := range periods {
		union.add(max(reached, p.From), min(p.To, horizon))
		reached = max(reached, p.To)
	}
	if len(union.open) > 0 {
		union.count()
	}
	return union
}

// Breaks lists the stretches of c's working time in which one of the machines that it
// unites is closed. They are those that begin from 0 and before until.
func (c *Calendar) Breaks(machine *Calendar, until int64) (breaks []Period) {
	var reached int64
	for _, open := range machine.open {
		if reached >= until {
			return breaks
		}
		if from := c.Working(open.From); from > reached {
			breaks = append(breaks, Period{reached, from})
		}
		reached = max(reached, c.Working(open.To))
	}
	if reached < until {
		breaks = append(breaks, Period{reached, until})
	}
	return breaks
}
