package jobfile

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/ical"
	"github.com/ksum/ksum/internal/notice"
)

// readCalendars reads the events of the files that --closed names.
func (s *settings) readCalendars() error {
	for _, name := range s.calendars {
		data, err := s.fetch(name)
		if errors.Is(err, fs.ErrNotExist) {
			return notice.New("No file called %s was found.", notice.Quote(name)).Use("closed", "with an iCalendar file, or with dates")
		} else if err != nil {
			return err
		}
		events, err := ical.Read(data, s.rules.Zone)
		if err != nil {
			return source{flag: "closed", name: name, sheet: -1}.blame(err)
		}
		s.events = append(s.events, events...)
	}
	return nil
}

// withEvents lays a calendar that is closed for the events. lay also returns the
// instant by which the work ends. An event may repeat for ever, so they are listed
// further and further ahead, until that is past the end.
func (s *settings) withEvents(earliest, latest int64, log *notes, lay func(calendar.Rules) (*calendar.Calendar, int64, error)) (*calendar.Calendar, error) {
	const margin = 2 * calendar.Day // more than a clock is ahead of UTC
	for ahead := int64(365 * calendar.Day); ; ahead *= 4 {
		found, err := ical.Between(s.events, s.rules.Zone, calendar.Wall(earliest-margin), calendar.Wall(latest+ahead+margin))
		if err != nil {
			return nil, err
		}
		rules := s.rules
		rules.Closed = slices.Clone(rules.Closed)
		for _, o := range found {
			rules.Closed = append(rules.Closed, o.Closure)
		}
		c, end, err := lay(rules)
		if err != nil || s.events == nil {
			return c, err
		}
		if end <= latest+ahead {
			s.holidays = rules.Closed[len(s.rules.Closed):]
			log.add(s.describeEvents(found, earliest, max(latest, end)))
			return c, nil
		}
	}
}

// describeEvents names those in the time of the plan, since a calendar of
// holidays may also have days on which people work.
func (s *settings) describeEvents(found []ical.Occurrence, from, to int64) *notice.Notice {
	slices.SortStableFunc(found, func(a, b ical.Occurrence) int { return cmp.Compare(a.From, b.From) })
	var names []string
	for _, o := range found {
		if o.To.In(s.rules.Zone) > from && o.From.In(s.rules.Zone) < to {
			names = append(names, o.From.Time().Format(time.DateOnly)+" ("+notice.Short(o.Name, 40)+")")
		}
	}
	n := notice.New("Closed by %s: %s.", notice.List(s.calendars), notice.List(names))
	if len(names) == 0 {
		n = notice.New("No event of %s falls in the time of the plan.", notice.List(s.calendars))
	}
	n.Flag = "closed"
	return n
}
