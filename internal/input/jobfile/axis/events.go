package axis

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/ical"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/notice"
)

// Events are the closures in iCalendar files.
type Events struct {
	files []string
	list  []*ical.Event
}

// ReadEvents reads the events of the files that --closed names.
func ReadEvents(files []string, zone *time.Location, fetch source.Fetch) (Events, error) {
	e := Events{files: files}
	for _, name := range files {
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
			return err
		}
		rules := own
		rules.Closed = slices.Clone(rules.Closed)
		for _, o := range found {
			rules.Closed = append(rules.Closed, o.Closure)
		}
		end, err := lay(rules)
		if err != nil || e.list == nil {
			return err
		}
		if end <= latest+ahead {
			a.Holidays = rules.Closed[len(own.Closed):]
			log.Add(e.describe(found, own.Zone, earliest, max(latest, end)))
			return nil
		}
	}
}

// describe names those in the time of the plan, since a calendar of
// holidays may also have days on which people work.
func (e Events) describe(found []ical.Occurrence, zone *time.Location, from, to int64) *notice.Notice {
	slices.SortStableFunc(found, func(a, b ical.Occurrence) int { return cmp.Compare(a.From, b.From) })
	var names []string
	for _, o := range found {
		if o.To.In(zone) > from && o.From.In(zone) < to {
			names = append(names, o.From.Time().Format(time.DateOnly)+" ("+notice.Short(o.Name, 40)+")")
		}
	}
	n := notice.New("Closed by %s: %s.", notice.List(e.files), notice.List(names))
	if len(names) == 0 {
		n = notice.New("No event of %s falls in the time of the plan.", notice.List(e.files))
	}
	n.Flag = "closed"
	return n
}
