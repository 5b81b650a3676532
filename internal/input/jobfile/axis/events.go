package axis

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/ical"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/notice"
)

// Calendars are the iCalendar files that --closed names.
type Calendars struct {
	Files           []string
	SkipObservances bool
}

// Events are the closures in those files.
type Events struct {
	Calendars
	list []*ical.Event
}

// ReadEvents reads them.
func ReadEvents(calendars Calendars, zone *time.Location, fetch source.Fetch) (Events, error) {
	e := Events{Calendars: calendars}
	for _, name := range e.Files {
		data, err := fetch(name)
		if errors.Is(err, fs.ErrNotExist) {
			return e, notice.New("No file called %s was found.", notice.Quote(name)).Use("closed", "with an iCalendar file, or with dates")
		}
		if err != nil {
			return e, err
		}
		events, err := ical.Read(data, zone)
		if err != nil {
			return e, source.BlameFile("closed", name, err)
		}
		e.list = append(e.list, events...)
	}
	return e, nil
}

// closeFor lays a calendar that is closed for the events. lay also returns the
// instant by which the work ends. An event may repeat for ever, so they are listed
// further and further ahead, until that is past the end.
func (a *Axis) closeFor(e Events, own calendar.Rules, earliest, latest int64, log *sheet.Log, lay func(calendar.Rules) (int64, error)) error {
	const margin = 2 * calendar.Day // more than a clock is ahead of UTC
	for ahead := int64(365 * calendar.Day); ; ahead *= 4 {
		found, err := ical.Between(e.list, own.Zone, calendar.Wall(earliest-margin), calendar.Wall(latest+ahead+margin))
		if err != nil {
			return source.BlameFile("closed", strings.Join(e.Files, ", "), err)
		}
		rules := own
		rules.Closed = slices.Clone(rules.Closed)
		for _, o := range found {
			if !e.skips(o) {
				rules.Closed = append(rules.Closed, o.Closure)
			}
		}
		end, err := lay(rules)
		if err != nil || e.list == nil {
			return err
		}
		if end <= latest+ahead {
			a.Holidays = rules.Closed[len(own.Closed):]
			log.Add(e.describe(found, own.Zone, earliest, max(latest, end))...)
			return nil
		}
	}
}

func (e Events) skips(o ical.Occurrence) bool { return e.SkipObservances && o.Observance }

// describe names those in the time of the plan, since a calendar of
// holidays may also have days on which people work.
func (e Events) describe(found []ical.Occurrence, zone *time.Location, from, to int64) (notes sheet.Log) {
	slices.SortStableFunc(found, func(a, b ical.Occurrence) int { return cmp.Compare(a.From, b.From) })
	var closed, observances []ical.Occurrence
	for _, o := range found {
		if o.To.In(zone) <= from || o.From.In(zone) >= to {
			continue
		}
		if !e.skips(o) {
			closed = append(closed, o)
		}
		if o.Observance {
			observances = append(observances, o)
		}
	}
	n := notice.New("Closed by %s: %s.", notice.List(e.Files), listEvents(closed))
	if closed == nil {
		n = notice.New("No event of %s closes the time of the plan.", notice.List(e.Files))
	}
	n.Flag = "closed"
	notes.Add(n)
	if observances == nil {
		return notes
	}
	const flag = "skip-observances"
	if e.SkipObservances {
		return append(notes, &notice.Notice{Text: "Work goes on during the observances and free time: " + listEvents(observances) + ".", Flag: flag})
	}
	warning := notice.New("The calendar marks these as observances or as free time, yet no work is planned in them: %s.", listEvents(observances))
	warning.Flag, warning.Hint = flag, "To work then, use --"+flag+"."
	return append(notes, warning.Offer("Work on those days", flag, "true"))
}

// A list has room for the holidays of some years, and for the first repeats of each event.
const mostListed, mostRepeats = 100, 8

func listEvents(found []ical.Occurrence) string {
	var items []string
	times := map[string]int{}
	for _, o := range found {
		times[o.Name]++
		if times[o.Name] <= mostRepeats && len(items) < mostListed {
			items = append(items, o.Days()+" ("+notice.Short(o.Name, 40)+")")
		}
	}
	list := strings.Join(items, ", ")
	if len(items) < len(found) {
		list += " and " + notice.Number(len(found)-len(items)) + " more"
	}
	return list
}
