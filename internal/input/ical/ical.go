// Package ical reads the events of an iCalendar file as the times at which a
// machine is closed.
package ical

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	ics "github.com/arran4/golang-ical"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

// MaxBytes is the size of some ten thousand events.
const MaxBytes = 4 << 20

// An Event closes the machine once, or again and again.
type Event struct {
	Name string

	start  stamp
	length calendar.Wall
	rule   *ics.RecurrenceRule    // or nil
	extra  []stamp                // further starts
	except map[calendar.Wall]bool // the days, on the clock of start, on which it does not begin
}

// A stamp is a reading of the clock of a zone.
type stamp struct {
	wall   calendar.Wall
	zone   *time.Location
	allDay bool
}

// on is what another zone's clock reads then.
func (s stamp) on(zone *time.Location) calendar.Wall {
	if s.zone == zone || s.allDay {
		return s.wall
	}
	return calendar.WallOf(time.Unix(s.wall.In(s.zone), 0).In(zone))
}

// A reader knows the zones by name. The empty name is that of the plan.
type reader struct{ zones map[string]*time.Location }

// Read lists a file's events. Those that name no zone are in the given one.
func Read(data []byte, zone *time.Location) (events []*Event, err error) {
	if len(data) > MaxBytes {
		return nil, notice.New("The calendar is larger than %d MiB, which is the most that ksum reads. Export only the closed days.", MaxBytes>>20)
	}
	data = bytes.TrimSpace(bytes.TrimPrefix(data, []byte("\uFEFF")))
	parsed, err := ics.ParseCalendarWithOptions(bytes.NewReader(data), ics.WithPropertyParser(parseProperty))
	if err == nil && !bytes.HasSuffix(data, []byte("END:VCALENDAR")) {
		err = errors.New("it does not end with END:VCALENDAR")
	}
	if err != nil {
		return nil, notice.New("The file is not a whole iCalendar file (%s). Export it again.", notice.Short(err.Error(), 100))
	}
	r := reader{map[string]*time.Location{"": zone}}
	series, moved := map[string]*Event{}, map[string][]stamp{}
	for _, written := range parsed.Events() {
		e, replaces, err := r.event(written)
		if err != nil {
			return nil, notice.New("The event %s %s. Correct it, or remove it.", notice.Quote(e.Name), notice.Short(err.Error(), 160))
		}
		if id := value(written, ics.ComponentPropertyUniqueId); replaces == nil {
			series[id] = e
		} else {
			moved[id] = append(moved[id], replaces...)
		}
		if e.length > 0 && !strings.EqualFold(value(written, ics.ComponentPropertyStatus), "CANCELLED") {
			events = append(events, e)
		}
	}
	for id, stamps := range moved {
		if e := series[id]; e != nil {
			e.leaveOut(stamps)
		}
	}
	if len(events) == 0 {
		return nil, notice.New("The calendar has no event that takes any time. Add one for each closed day.")
	}
	return events, nil
}

// parseProperty passes over a line with longer parameters than any that matters
// has, since the library's time grows with their square.
func parseProperty(line ics.ContentLine) (*ics.BaseProperty, error) {
	const longestParameters = 300
	text := string(line)
	if len(text) > longestParameters {
		// Only a colon with no quote or escape before it is sure to end them.
		if end := strings.IndexAny(text[:longestParameters], `:"\`); end < 0 || text[end] != ':' {
			name, _, _ := strings.Cut(text[:longestParameters], ";")
			return &ics.BaseProperty{IANAToken: name}, nil
		}
	}
	return ics.ParseProperty(line)
}

func value(e *ics.VEvent, name ics.ComponentProperty) string {
	if p := e.GetProperty(name); p != nil {
		return strings.TrimSpace(p.Value)
	}
	return ""
}

func (e *Event) leaveOut(stamps []stamp) {
	for _, s := range stamps {
		e.except[s.on(e.start.zone).Midnight()] = true
	}
}

// event also returns the start in a series that the event replaces, if it does.
func (r reader) event(written *ics.VEvent) (e *Event, replaces []stamp, err error) {
	e = &Event{Name: cmp.Or(value(written, ics.ComponentPropertySummary), "without a name"), except: map[calendar.Wall]bool{}}
	stamps, rules := map[string][]stamp{}, 0
	for _, p := range written.Properties {
		switch name := strings.ToUpper(p.IANAToken); name {
		case "DTSTART", "DTEND", "RDATE", "EXDATE", "RECURRENCE-ID":
			found, err := r.stamps(p)
			if err != nil {
				return e, nil, err
			}
			stamps[name] = append(stamps[name], found...)
		case "RRULE", "EXRULE":
			if e.rule, err = parseRule(p.Value); err != nil || name == "EXRULE" || rules > 0 {
				return e, nil, fmt.Errorf("repeats by a rule that ksum does not follow, %s", p.Value)
			}
			rules++
		}
	}
	if len(stamps["DTSTART"]) != 1 {
		return e, nil, errors.New("needs one start")
	}
	e.start, e.extra = stamps["DTSTART"][0], stamps["RDATE"]
	e.leaveOut(stamps["EXDATE"])
	if ends := stamps["DTEND"]; len(ends) > 0 {
		e.length = ends[0].on(e.start.zone) - e.start.wall
	} else if text := value(written, ics.ComponentPropertyDuration); text != "" {
		e.length = length(text)
	}
	if e.length < 0 {
		return e, nil, errors.New("has no end after its start")
	}
	if e.length == 0 && e.start.allDay {
		e.length = calendar.Day
	}
	return e, stamps["RECURRENCE-ID"], nil
}

// length reads a duration such as PT4H or P2W, or is negative.
func length(text string) calendar.Wall {
	factor := calendar.Wall(1)
	text = strings.TrimPrefix(text, "+")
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

func (r reader) stamps(p ics.IANAProperty) (stamps []stamp, err error) {
	name := ""
	if names := p.ICalParameters["TZID"]; len(names) > 0 {
		name = names[0]
	}
	for text := range strings.SplitSeq(strings.TrimSpace(p.Value), ",") {
		digits, isUTC := strings.CutSuffix(text, "Z")
		const layout = "20060102T150405"
		s := stamp{zone: r.zones[""], allDay: len(digits) == len("20060102")}
		t, err := time.Parse(layout[:min(len(layout), max(8, len(digits)))], digits)
		if s.wall = calendar.WallOf(t); err != nil {
			return nil, fmt.Errorf("has %q for a date", text)
		}
		if isUTC && !s.allDay {
			s.zone = time.UTC
		} else if !s.allDay {
			if s.zone = r.zone(name); s.zone == nil {
				return nil, fmt.Errorf("is in the time zone %q, which is not known", name)
			}
		}
		stamps = append(stamps, s)
	}
	return stamps, nil
}

// zone is nil if the name is not known.
func (r reader) zone(name string) *time.Location {
	if r.zones[name] == nil {
		if r.zones[name], _ = time.LoadLocation(name); r.zones[name] == nil {
			r.zones[name] = ics.WindowsTimezoneToIANA(name)
		}
	}
	return r.zones[name]
}
