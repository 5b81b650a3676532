// Package ical reads the events of an iCalendar file as the times at which a
// machine is closed.
package ical

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/notice"
)

// MaxBytes is the size of some ten thousand events.
const MaxBytes = 4 << 20

const never = calendar.Wall(math.MaxInt64 / 4)

// An Event closes the machine once, or again and again.
type Event struct {
	Name string
	// Observance is whether the file marks it as a day that is only observed, or as free time.
	Observance bool

	*series
	length calendar.Wall
	// A series that was changed from some day on is several events. Each has the starts
	// from since and before until, which it moves by a shift and onto the clock of a zone.
	since, until, shift calendar.Wall
	zone                *time.Location

	// A flaw is an error only for a plan that the event may touch.
	flaw      error
	flawReach reach
}

// A series is the times at which an event begins. All are on the clock of start.
type series struct {
	start  stamp
	rule   *rule // or nil
	extra  []stamp
	except map[calendar.Wall]bool // the days on which it does not begin
}

// A reach says which plans a flaw may touch.
type reach int

const (
	inItsTime reach = iota // those between the event's start and its last repeat
	anyTime
)

var errNoEnd = errors.New("has no end after its start")

func (e *Event) spoil(flaw error, r reach) {
	if e.flaw == nil || r > e.flawReach {
		e.flaw, e.flawReach = flaw, r
	}
}

func (e *Event) refusal() error {
	return notice.New("The event %s %s. Correct it, or remove it.", notice.Quote(e.Name), notice.Short(e.flaw.Error(), 200))
}

// A reader reads one calendar.
type reader struct {
	plan        *time.Location
	zones       map[string]*time.Location // nil within a definition
	definitions map[string]*component
	effort      effort
}

// Read lists a file's events. Those that name no zone are in the given one.
func Read(data []byte, zone *time.Location) (events []*Event, err error) {
	if len(data) > MaxBytes {
		return nil, notice.New("The calendar is larger than %d MiB, which is the most that ksum reads. Export only the closed days.", MaxBytes>>20)
	}
	calendars, err := parse(data)
	if err != nil {
		return nil, notice.New("The file is not a whole iCalendar file (%s). Export it again.", notice.Short(err.Error(), 100))
	}
	r := reader{plan: zone, zones: map[string]*time.Location{}, definitions: map[string]*component{}}
	for _, c := range calendars {
		events = append(events, r.events(c)...)
	}
	for _, e := range events {
		if e.flawReach == anyTime {
			return nil, e.refusal()
		}
	}
	if len(events) == 0 {
		return nil, notice.New("The calendar has no event that takes any time. Add one for each closed day.")
	}
	return events, nil
}

// An amendment is an event that replaces one start of a series, or all from that on.
type amendment struct {
	*Event
	id       string
	replaces stamp
	onward   bool
}

func (r *reader) events(file *component) (events []*Event) {
	for _, c := range file.children {
		if c.kind == "VTIMEZONE" {
			r.definitions[c.text("TZID")] = c
		}
	}
	isObservance := observances(file)
	latest := map[string]*Event{} // part of each series, by its id
	var amendments []amendment
	for _, written := range file.children {
		if written.kind != "VEVENT" {
			continue
		}
		e, id := r.event(written), written.text("UID")
		e.Observance = isObservance(written)
		if replaces := r.stamps(e, written, "RECURRENCE-ID"); replaces == nil {
			latest[id] = e
		} else {
			onward := strings.EqualFold(written.properties["RECURRENCE-ID"][0].parameter("RANGE"), "THISANDFUTURE")
			amendments = append(amendments, amendment{e, id, replaces[0], onward})
		}
		if !written.says("STATUS", "CANCELLED") && (e.length > 0 || e.flaw != nil) {
			events = append(events, e)
		}
	}
	slices.SortStableFunc(amendments, func(a, b amendment) int { return cmp.Compare(a.replaces.wall, b.replaces.wall) })
	for _, a := range amendments {
		if before := latest[a.id]; before != nil && a.amend(before, r.plan) {
			latest[a.id] = a.Event
		}
	}
	return events
}

// amend reports whether the amendment takes over the rest of the series.
func (a amendment) amend(before *Event, plan *time.Location) bool {
	if a.Name == unnamed {
		a.Name = before.Name
	}
	at := before.onOwnClock(a.replaces, plan).wall
	if !a.onward {
		before.except[at.Midnight()] = true
		return false
	}
	before.until, a.since, a.shift = at, at, a.start.wall-at
	a.series = before.series
	if before.flaw != nil {
		a.spoil(before.flaw, before.flawReach)
	}
	return true
}

// onOwnClock is a further start, or one that is left out, as the series would write it.
func (s *series) onOwnClock(other stamp, plan *time.Location) stamp {
	own := s.start
	switch own.length = other.length; {
	case s.start.allDay && other.length == 0:
		own.wall = other.day(plan)
	case other.allDay:
		own.wall += other.wall - own.wall.Midnight()
	default:
		own.wall = other.on(own.zone)
	}
	return own
}

const unnamed = "without a name"

func (r *reader) event(written *component) *Event {
	e := &Event{Name: cmp.Or(written.text("SUMMARY"), unnamed), since: -never, until: never}
	e.series = &series{start: stamp{zone: r.plan}, except: map[calendar.Wall]bool{}}
	starts, ends := r.stamps(e, written, "DTSTART"), r.stamps(e, written, "DTEND")
	if len(starts) != 1 {
		e.spoil(errors.New("needs one start"), anyTime)
		return e
	}
	e.start = starts[0]
	if written.says("X-MICROSOFT-CDO-ALLDAYEVENT", "TRUE") {
		e.start = stamp{wall: e.start.day(r.plan), allDay: true}
	}
	e.zone = cmp.Or(e.start.zone, r.plan)
	e.start.zone = e.zone
	e.length = r.lengthOf(e, ends, written)
	if e.length < 0 {
		e.length = 0
		e.spoil(errNoEnd, inItsTime)
	}
	for _, s := range r.stamps(e, written, "RDATE") {
		e.extra = append(e.extra, e.onOwnClock(s, r.plan))
	}
	for _, s := range r.stamps(e, written, "EXDATE") {
		e.except[e.onOwnClock(s, r.plan).wall.Midnight()] = true
	}
	r.readRule(e, written)
	return e
}

func (r *reader) lengthOf(e *Event, ends []stamp, written *component) calendar.Wall {
	own := length(written.text("DURATION"))
	if ends != nil {
		end := ends[0].on(e.zone)
		if e.start.allDay && written.says("X-MICROSOFT-CDO-ALLDAYEVENT", "TRUE") {
			end = ends[0].dayAfter(r.plan)
		}
		own = end - e.start.wall
	}
	if own == 0 && e.start.allDay {
		return calendar.Day
	}
	return own
}

func (r *reader) readRule(e *Event, written *component) {
	rules := slices.Concat(written.properties["RRULE"], written.properties["EXRULE"])
	if len(rules) == 0 {
		return
	}
	var isFollowed bool
	e.rule, isFollowed = parseRule(rules[0].value, e.start, r.plan)
	if len(rules) > 1 || written.properties["RRULE"] == nil {
		e.rule.last, isFollowed = never, false
	}
	if !isFollowed {
		e.spoil(fmt.Errorf("repeats by a rule that ksum does not follow, %s", rules[len(rules)-1].value), inItsTime)
	}
}
