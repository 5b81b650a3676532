package ical

import (
	"fmt"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
)

// A stamp is a reading of the clock of a zone.
type stamp struct {
	wall   calendar.Wall
	zone   *time.Location // nil for a date, and for a time that holds on any clock
	allDay bool
	length calendar.Wall // of a period, or 0
}

// on is what another zone's clock reads then.
func (s stamp) on(zone *time.Location) calendar.Wall {
	if s.zone == zone || s.zone == nil {
		return s.wall
	}
	return calendar.WallOf(time.Unix(s.wall.In(s.zone), 0).In(zone))
}

// day is the midnight that a stamp stands for where a date belongs. Outlook writes
// its user's midnight: with that zone, or in UTC, and then the plan's clock is the best guide.
func (s stamp) day(plan *time.Location) calendar.Wall {
	const farthestEast = 10 * cell.Hour // that the user may be from the plan
	if s.zone != time.UTC || s.wall == s.wall.Midnight() {
		return s.wall.Midnight()
	}
	return (s.on(plan) + farthestEast).Midnight()
}

// dayAfter is day for an end, which may be written as the last minute or second before it.
func (s stamp) dayAfter(plan *time.Location) calendar.Wall {
	if s.wall.Time().Minute() == 59 {
		s.wall += calendar.Wall(cell.Minute - s.wall.Time().Second())
	}
	return s.day(plan)
}

// parseStamp reads a date or a time. The zone is for a time that is not in UTC.
func parseStamp(text string, zone *time.Location) (stamp, error) {
	const layout, dateLayout = "20060102T150405", "20060102"
	digits, isUTC := strings.CutSuffix(strings.ToUpper(strings.TrimSpace(text)), "Z")
	t, err := time.Parse(layout[:min(len(layout), max(len(dateLayout), len(digits)))], digits)
	if err != nil {
		return stamp{}, fmt.Errorf("has %q for a date", text)
	}
	s := stamp{wall: calendar.WallOf(t), zone: zone}
	if len(digits) == len(dateLayout) {
		s.zone, s.allDay = nil, true
	} else if isUTC {
		s.zone = time.UTC
	}
	return s, nil
}

// stamps reads all the properties with a name. What it cannot read is the event's flaw.
func (r *reader) stamps(e *Event, written *component, name string) (stamps []stamp) {
	for _, p := range written.properties[name] {
		var zone *time.Location
		zoneName := p.parameter("TZID")
		if zoneName != "" && r.zones != nil {
			zone = r.zone(zoneName)
		}
		for text := range strings.SplitSeq(strings.TrimSuffix(p.value, ","), ",") {
			text, end, isPeriod := strings.Cut(text, "/")
			s, err := parseStamp(text, zone)
			if err != nil {
				e.spoil(err, anyTime)
				continue
			}
			if zoneName != "" && s.zone == nil && !s.allDay {
				e.spoil(fmt.Errorf("is in the time zone %q, which is not known, and which the file does not define", zoneName), inItsTime)
			}
			if until, err := parseStamp(end, zone); isPeriod && err == nil {
				s.length = until.wall - s.wall
			} else if isPeriod {
				s.length = length(end)
			}
			if s.length < 0 {
				e.spoil(errNoEnd, anyTime)
			}
			stamps = append(stamps, s)
		}
	}
	return stamps
}

// length reads a duration such as PT4H or P2W, or is negative.
func length(text string) calendar.Wall {
	factor := calendar.Wall(1)
	text = strings.ToUpper(strings.TrimPrefix(text, "+"))
	if weeks, ok := strings.CutSuffix(text, "W"); ok {
		text, factor = weeks+"D", 7
	}
	if strings.Trim(text, "PTDHMS0") == "" {
		return 0
	}
	if seconds, ok := cell.ParseUnit(text); ok {
		return factor * calendar.Wall(seconds)
	}
	return -1
}
