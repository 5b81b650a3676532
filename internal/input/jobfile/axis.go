package jobfile

import (
	"errors"
	"math"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// ErrTooLarge refuses numbers whose sums could overflow.
var ErrTooLarge = notice.New("The numbers are too large: the number of jobs times any weight times (total duration + latest due date) must stay within 10^18. Use a larger unit of time, or smaller weights.")

// An axis is values with one tick of working time that measures them all.
type axis struct {
	values
	scaler   cell.Scaler
	weigher  cell.Scaler // makes whole numbers of the weights
	scale    cell.Scale
	calendar *calendar.Calendar // nil unless dated
}

// ticks is the amount of planned row i, or 0 for a role that no column serves.
func (a *axis) ticks(amounts []cell.Amount, i int) int64 {
	if amounts == nil {
		return 0
	}
	return a.scaler.Ticks(amounts[i])
}

// moment is what planned row i has in a column of moments.
func (a *axis) moment(m *moments, i int) (at Moment) {
	if at.Given = m.given != nil && m.given[i]; at.Given {
		at.Ticks = a.ticks(m.amounts, i)
	}
	if m.dates != nil {
		at.Instant = m.instants[i]
	}
	return at
}

// layAxis finds the tick, and maps the dates onto working time.
func layAxis(v values, set *settings, log *notes) (a axis, err error) {
	if err := v.checkDays(set, log); err != nil {
		return a, err
	}
	unit := v.resultUnit(log)
	seconds := int64(max(1, unit))
	if a = (axis{values: v, scaler: cell.NewScaler(seconds, seconds)}); v.dated() {
		a.scaler = cell.NewScaler(seconds, 1)
	}
	for _, c := range v.amountColumns() {
		for _, amount := range c.amounts {
			a.scaler.Admit(amount)
		}
	}
	work := a.work()
	if v.dated() {
		if a.calendar, err = a.layCalendar(work, set, log); err != nil {
			return a, err
		}
	}
	span := work + largest(&a.scaler, a.releases.amounts) + max(largest(&a.scaler, a.dues.amounts), largest(&a.scaler, a.deadlines.amounts))
	// This check is rough, and only keeps the conversion from overflowing.
	if span > 2*sequence.MaxMagnitude {
		return a, ErrTooLarge
	}
	// A job without a due date may run first and push the others' back, hence twice.
	a.fit(2*float64(len(v.planned))*span, log)
	if a.scale.PerUnit = a.scaler.PerUnit(); unit != 0 {
		a.scale.Unit = cell.UnitName(unit)
	}
	if unit != 0 && unit == set.day && !v.dated() {
		a.scale.Unit = cell.UnitName(cell.Day)
	}
	return a, nil
}

func largest(scaler *cell.Scaler, amounts []cell.Amount) (size float64) {
	for _, amount := range amounts {
		size = max(size, scaler.Size(amount))
	}
	return size
}

// work is the most that the jobs can take, with the longest changeover before each.
func (a *axis) work() (work float64) {
	for _, amounts := range [][]cell.Amount{a.setups.amounts, a.durations.amounts, a.changeovers.amounts} {
		for _, amount := range amounts {
			work += a.scaler.Size(amount)
		}
	}
	return work + a.changes.longest(&a.scaler)
}

// fit drops decimal places until a sum of times of the given size can be weighted
// without overflow. Weights and times each keep up to half of the places that fit.
func (a *axis) fit(size float64, log *notes) {
	a.weigher = cell.NewScaler(1, 1)
	for _, weight := range a.weights {
		a.weigher.Admit(weight)
	}
	most := sequence.MaxMagnitude / max(1, largest(&a.weigher, a.weights))
	room := most / max(size, a.scaler.Size(cell.Amount{Decimal: cell.Decimal{Digits: 1}}))
	if a.weigher.Fit(1, room/min(math.Pow10(a.scaler.Places()), math.Sqrt(room))) {
		log.add(notice.New("The weights were rounded to %s, because sums of more digits could overflow.", notice.Count(a.weigher.Places(), "decimal place")))
	}
	if a.scaler.Fit(size, most/float64(a.weigher.PerUnit())) {
		log.add(notice.New("The numbers were rounded to %s, because sums of more digits could overflow.", notice.Count(a.scaler.Places(), "decimal place")))
	}
}

// givenDates yields the instant of each date that is given, by its planned row.
func (m *moments) givenDates(yield func(int, int64) bool) {
	for i, instant := range m.instants {
		if m.given[i] && !yield(i, instant) {
			return
		}
	}
}

// layCalendar gives the dates their amounts of working time. work is in seconds.
func (a *axis) layCalendar(work float64, set *settings, log *notes) (*calendar.Calendar, error) {
	earliest, latest, lastRelease := set.start, set.start, set.start
	for _, m := range a.momentColumns() {
		for _, instant := range m.givenDates {
			if earliest, latest = min(earliest, instant), max(latest, instant); m.role == column.Release {
				lastRelease = max(lastRelease, instant)
			}
		}
	}
	// Rounding may add up to a second to each job, and to its changeover.
	seconds := int64(min(work, math.MaxInt64/4)) + 2*int64(len(a.planned))
	c, err := set.withEvents(earliest, latest, log, func(rules calendar.Rules) (c *calendar.Calendar, end int64, err error) {
		total := seconds
		if c, err = calendar.New(rules, set.start, earliest, latest, total); err == nil && lastRelease > set.start { // all the work may wait for it
			total += c.Working(lastRelease)
			c, err = calendar.New(rules, set.start, earliest, latest, total)
		}
		if err != nil {
			return nil, 0, err
		}
		return c, c.Reaches(total), nil
	})
	if err != nil && !errors.Is(err, calendar.ErrTooLong) {
		return nil, err
	} else if err != nil {
		return nil, notice.New("With %.3g hours of work, %v. Check the unit of the durations, and the working hours.", work/cell.Hour, err).UseTo("set the unit", "unit", "min")
	}
	for _, m := range a.momentColumns() {
		for i, instant := range m.givenDates {
			m.amounts[i] = cell.Amount{Decimal: cell.Decimal{Digits: c.Working(instant)}, Seconds: 1}
		}
	}
	if set.Start == "" || set.Start == "now" {
		now := time.Unix(set.start, 0).In(set.rules.Zone)
		log.add(notice.New("The plan starts now, %s.", now.Format("2006-01-02 15:04 MST")).
			Offer("Start tomorrow", "start", now.AddDate(0, 0, 1).Format(time.DateOnly)+" 00:00").UseTo("change that", "start", "DATE"))
	}
	if set.rules.Week == nil {
		log.add(notice.New("The machine is taken to run day and night.").Offer("Work Mon-Fri 08:00-17:00", "hours", "Mon-Fri 08:00-17:00").
			Offer("Other hours", "hours", "").UseTo("set working hours", "hours", "'Mon-Fri 08:00-17:00'"))
	} else {
		hours := notice.Quantity(cell.Scale{PerUnit: cell.Hour}.Rounded(set.rules.Week.Seconds(), 2), "hours")
		log.add(&notice.Notice{Text: "The machine works " + hours + " a week.", Flag: "hours"})
	}
	return c, nil
}
