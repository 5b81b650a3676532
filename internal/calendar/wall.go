package calendar

import (
	"time"
	_ "time/tzdata" // zone names must work where the system has no database, as on Windows
)

// Day is the length of a day on the clock, in seconds.
const Day = 24 * 60 * 60

// The years that a calendar covers.
const (
	FirstYear = 1900
	LastYear  = 2999
)

// A Wall is a reading of a local clock, in seconds since it showed 1970-01-01
// 00:00. It is not an instant: clocks skip some readings and repeat others.
type Wall int64

// WallOf is what t's own clock reads.
func WallOf(t time.Time) Wall {
	_, offset := t.Zone()
	return Wall(t.Unix() + int64(offset))
}

// Time shows the reading as a UTC time, for formatting.
func (w Wall) Time() time.Time { return time.Unix(int64(w), 0).UTC() }

// Midnight is the start of the reading's day.
func (w Wall) Midnight() Wall { return w - (w%Day+Day)%Day }

// In is the first instant, in Unix seconds, at which the zone's clock reads w or
// later. time.Date leaves open which side of a clock change it picks.
func (w Wall) In(zone *time.Location) int64 {
	// No zone is more than a day off UTC, so its clock reads less than w here.
	t := time.Unix(int64(w)-Day, 0).In(zone)
	for {
		_, offset := t.Zone()
		instant := max(t.Unix(), int64(w)-int64(offset))
		_, change := t.ZoneBounds()
		if change.IsZero() || instant < change.Unix() || !change.After(t) {
			return instant
		}
		t = change
	}
}

// InRange reports whether the reading is in the years that a calendar covers.
func (w Wall) InRange() bool {
	year := w.Time().Year()
	return year >= FirstYear && year <= LastYear
}
