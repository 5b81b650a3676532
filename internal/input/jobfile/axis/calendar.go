package axis

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// layCalendar gives the dates their amounts of working time. work is in seconds.
func (a *Axis) layCalendar(moments []*measure.Moments, whole *Shop, work float64, rows int, events Events, set Settings, log *sheet.Log) error {
	earliest, latest, lastRelease := set.Start, set.Start, set.Start
	for _, m := range moments {
		for _, instant := range m.GivenDates {
			earliest, latest = min(earliest, instant), max(latest, instant)
			if m.Role == column.Release {
				lastRelease = max(lastRelease, instant)
			}
		}
	}
	hours := []calendar.Rules{{}}
	// Rounding may add up to a second to each job, and to its changeover.
	seconds := int64(min(work, math.MaxInt64/4)) + 2*int64(rows)
	if whole != nil {
		hours, seconds = whole.Hours, min(seconds, firstCover)
	}
	a.lay = func(a *Axis, seconds int64, log *sheet.Log) error {
		err := a.closeFor(events, set.Rules, earliest, latest, log, func(rules calendar.Rules) (end int64, err error) {
			each := within(rules, hours)
			err = a.cover(each, set.Start, earliest, latest, seconds)
			if err == nil && lastRelease > set.Start { // all the work may wait for it
				err = a.cover(each, set.Start, earliest, latest, seconds+a.Calendar.Working(lastRelease))
			}
			if err != nil {
				return 0, err
			}
			return a.Calendar.Reaches(a.covered), nil
		})
		if errors.Is(err, calendar.ErrTooLong) {
			return notice.New("With %.3g hours of work, %v. Check the unit of the durations, and the working hours.", work/cell.Hour, err).UseTo("set the unit", "unit", "min")
		}
		return err
	}
	if err := a.lay(a, seconds, log); err != nil {
		return err
	}
	for _, m := range moments {
		for i, instant := range m.GivenDates {
			m.Values[i] = cell.Amount{Decimal: cell.Decimal{Digits: a.Calendar.Working(instant)}, Seconds: 1}
		}
	}
	if set.StartsNow {
		now := time.Unix(set.Start, 0).In(set.Rules.Zone)
		log.Add(notice.New("The plan starts now, %s.", now.Format("2006-01-02 15:04 MST")).
			Offer("Start tomorrow", "start", now.AddDate(0, 0, 1).Format(time.DateOnly)+" 00:00").UseTo("change that", "start", "DATE"))
	}
	log.Add(describeHours(set.Rules.Week, whole, a.lacksDay))
	log.Add(set.Notes...)
	log.Add(describeExtra(a.Own)...)
	return nil
}

// firstCover is the most seconds of a whole shop's work that are laid out before its
// plan asks for more. Its machines share the work, so their sum says little.
const firstCover = 20_000 * cell.Hour

// within gives each machine's hours what they take from those of the shop.
func within(all calendar.Rules, hours []calendar.Rules) (each []calendar.Rules) {
	for _, own := range hours {
		each = append(each, calendar.Rules{
			Zone:   all.Zone,
			Week:   cmp.Or(own.Week, all.Week),
			Extra:  all.Extra.With(own.Extra),
			Closed: slices.Concat(all.Closed, own.Closed),
		})
	}
	return each
}

func (a *Axis) cover(each []calendar.Rules, start, earliest, latest, seconds int64) error {
	union, own, err := calendar.NewUnion(each, start, earliest, latest, seconds)
	if err == nil {
		a.Calendar, a.Own, a.covered = union, own, seconds
	}
	return err
}

// Reach lays the calendars anew, unless they hold so many seconds of work.
func (a *Axis) Reach(seconds int64) error {
	if seconds <= a.covered {
		return nil
	}
	return a.lay(a, seconds, new(sheet.Log))
}

// describeHours is nil if every machine has its own. lacksDay says that hours would need the length of a day.
func describeHours(week *calendar.Week, whole *Shop, lacksDay bool) *notice.Notice {
	subject := "The machine"
	if whole != nil {
		subject = "Each machine"
		if !slices.ContainsFunc(whole.Hours, func(own calendar.Rules) bool { return own.Week == nil }) {
			return nil
		}
		if slices.ContainsFunc(whole.Hours, func(own calendar.Rules) bool { return own.Week != nil }) {
			subject = "A machine with no hours of its own"
		}
	}
	if week == nil {
		usual := []string{"hours", "Mon-Fri 08:00-17:00"}
		if lacksDay {
			usual = append(usual, "day", "9h")
		}
		return notice.New("%s is taken to run day and night.", subject).Advise("set working hours", "Work "+usual[1], usual...).Offer("Other hours", "hours", "")
	}
	hours := notice.Quantity(cell.Scale{PerUnit: cell.Hour}.Rounded(week.Seconds(), 2), "hours")
	return &notice.Notice{Text: subject + " works " + hours + " a week.", Flag: "hours"}
}

// describeExtra lists the dates that have hours of their own. It warns of those that
// do less than they seem to: hours add up, so a date cannot shorten its day.
func describeExtra(machines []*calendar.Calendar) (notes sheet.Log) {
	var added, within, closed []string
	for _, c := range machines {
		for day, shifts := range c.Extra {
			date := day.Time().Format(time.DateOnly)
			switch {
			case slices.ContainsFunc(shifts, func(s calendar.Shift) bool { return c.Closes(day+s.From, day+s.To) }):
				closed = append(closed, date)
			case c.Week == nil || calendar.Overlap(shifts, c.Week[day.Time().Weekday()]):
				within = append(within, date)
			default:
				added = append(added, date)
			}
		}
	}
	list := func(dates []string) string { return notice.List(slices.Compact(slices.Sorted(slices.Values(dates)))) }
	if added != nil {
		notes.Add(&notice.Notice{Text: "There are extra hours on " + list(added) + ".", Flag: "hours"})
	}
	if within != nil {
		notes.Add(notice.New("The hours for %s overlap time that is worked anyway. They add to the usual hours, and do not replace them.", list(within)).
			Offer("Close part of a day", "closed", "").UseTo("shorten a day", "closed", "'"+slices.Min(within)+" 13:00.."+slices.Min(within)+"'"))
	}
	if closed != nil {
		notes.Add(notice.New("The extra hours on %s fall in closed time, which stays closed.", list(closed)).
			Offer("Change the closed days", "closed", "").UseTo("work then", "closed", "without that time"))
	}
	return notes
}
