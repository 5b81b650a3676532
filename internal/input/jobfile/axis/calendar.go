package axis

import (
	"errors"
	"math"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// layCalendar gives the dates their amounts of working time. work is in seconds.
func (a *Axis) layCalendar(v *measure.Values, work float64, events Events, set Settings, log *sheet.Log) error {
	earliest, latest, lastRelease := set.Start, set.Start, set.Start
	for _, m := range v.MomentColumns() {
		for _, instant := range m.GivenDates {
			earliest, latest = min(earliest, instant), max(latest, instant)
			if m.Role == column.Release {
				lastRelease = max(lastRelease, instant)
			}
		}
	}
	// Rounding may add up to a second to each job, and to its changeover.
	seconds := int64(min(work, math.MaxInt64/4)) + 2*int64(len(v.Rows))
	err := a.closeFor(events, set.Rules, earliest, latest, log, func(rules calendar.Rules) (c *calendar.Calendar, end int64, err error) {
		total := seconds
		c, err = calendar.New(rules, set.Start, earliest, latest, total)
		if err == nil && lastRelease > set.Start { // all the work may wait for it
			total += c.Working(lastRelease)
			c, err = calendar.New(rules, set.Start, earliest, latest, total)
		}
		if err != nil {
			return nil, 0, err
		}
		return c, c.Reaches(total), nil
	})
	if errors.Is(err, calendar.ErrTooLong) {
		return notice.New("With %.3g hours of work, %v. Check the unit of the durations, and the working hours.", work/cell.Hour, err).UseTo("set the unit", "unit", "min")
	}
	if err != nil {
		return err
	}
	for _, m := range v.MomentColumns() {
		for i, instant := range m.GivenDates {
			m.Values[i] = cell.Amount{Decimal: cell.Decimal{Digits: a.Calendar.Working(instant)}, Seconds: 1}
		}
	}
	if set.StartsNow {
		now := time.Unix(set.Start, 0).In(set.Rules.Zone)
		log.Add(notice.New("The plan starts now, %s.", now.Format("2006-01-02 15:04 MST")).
			Offer("Start tomorrow", "start", now.AddDate(0, 0, 1).Format(time.DateOnly)+" 00:00").UseTo("change that", "start", "DATE"))
	}
	if set.Rules.Week == nil {
		log.Add(notice.New("The machine is taken to run day and night.").Offer("Work Mon-Fri 08:00-17:00", "hours", "Mon-Fri 08:00-17:00").
			Offer("Other hours", "hours", "").UseTo("set working hours", "hours", "'Mon-Fri 08:00-17:00'"))
	} else {
		hours := notice.Quantity(cell.Scale{PerUnit: cell.Hour}.Rounded(set.Rules.Week.Seconds(), 2), "hours")
		log.Add(&notice.Notice{Text: "The machine works " + hours + " a week.", Flag: "hours"})
	}
	return nil
}
