package jobfile

import (
	"math"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// ErrTooLarge refuses numbers whose sums could overflow.
var ErrTooLarge = notice.New("The numbers are too large: the number of jobs times (total duration + latest due date) must stay within 10^18. Use a larger unit of time.")

// An axis is values with one tick of working time that measures them all.
type axis struct {
	values
	scaler   cell.Scaler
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

// layAxis finds the tick, and maps the dates onto working time.
func layAxis(v values, set *settings, log *notes) (a axis, err error) {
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
	var work, farthest float64
	for _, amounts := range [][]cell.Amount{v.setups.amounts, v.durations.amounts} {
		for _, amount := range amounts {
			work += a.scaler.Size(amount)
		}
	}
	if v.dated() {
		if a.calendar, err = layCalendar(&a.dues, work, set, log); err != nil {
			return a, err
		}
	}
	for _, amount := range a.dues.amounts {
		farthest = max(farthest, a.scaler.Size(amount))
	}
	// This check is rough, and only keeps the conversion from overflowing.
	if work+farthest > 2*sequence.MaxMagnitude {
		return a, ErrTooLarge
	}
	// A job without a due date may run first and push the others' back, hence twice.
	if a.scaler.Fit(2*float64(len(v.planned))*(work+farthest), sequence.MaxMagnitude) {
		log.add(notice.New("The numbers were rounded to %s, because sums of more digits could overflow.", notice.Count(a.scaler.Places(), "decimal place")))
	}
	if a.scale.PerUnit = a.scaler.PerUnit(); unit != 0 {
		a.scale.Unit = cell.UnitName(unit)
	}
	return a, nil
}

// layCalendar gives the dates their amounts of working time. work is in seconds.
func layCalendar(dues *moments, work float64, set *settings, log *notes) (*calendar.Calendar, error) {
	earliest, latest := set.start, set.start
	for i, instant := range dues.instants {
		if dues.given[i] {
			earliest, latest = min(earliest, instant), max(latest, instant)
		}
	}
	// Rounding may add up to a second to each job.
	seconds := int64(min(work, math.MaxInt64/4)) + int64(len(dues.given))
	c, err := calendar.New(set.rules, set.start, earliest, latest, seconds)
	if err != nil {
		return nil, notice.New("With %.3g hours of work, %v. Check the unit of the durations, and the working hours.", work/cell.Hour, err).UseTo("set the unit", "unit", "min")
	}
	for i, instant := range dues.instants {
		if dues.given[i] {
			dues.amounts[i] = cell.Amount{Decimal: cell.Decimal{Digits: c.Working(instant)}, Seconds: 1}
		}
	}
	if set.Start == "" || set.Start == "now" {
		now := time.Unix(set.start, 0).In(set.rules.Zone).Format("2006-01-02 15:04 MST")
		log.add(notice.New("The plan starts now, %s.", now).UseTo("change that", "start", "DATE"))
	}
	if set.rules.Week == nil {
		log.add(notice.New("The machine is taken to run day and night.").UseTo("set working hours", "hours", "'Mon-Fri 08:00-17:00'"))
	}
	return c, nil
}
