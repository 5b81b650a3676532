// Package axis finds one tick of working time that measures all the values of a
// file, and maps its dates onto that.
package axis

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// Settings say when work is done.
type Settings struct {
	Rules     calendar.Rules
	Start     int64 // in Unix seconds
	StartsNow bool
	Notes     sheet.Log // on how the rules were read
	Day       int32     // a day's work in seconds, or 0
	InDays    bool      // --unit names days
}

// ErrTooLarge refuses numbers whose sums could overflow.
var ErrTooLarge = notice.New("The numbers are too large: the number of jobs times any weight times (total duration + latest due date) must stay within 10^18. Use a larger unit of time, or smaller weights.")

// A Moment is a point in time that a job may have.
type Moment struct {
	Ticks   int64
	Instant int64 // in Unix seconds, in a dated book
	Given   bool
}

// An Axis turns amounts into whole ticks.
type Axis struct {
	Scale, WeightScale cell.Scale
	Calendar           *calendar.Calendar // nil unless dated
	Holidays           []calendar.Closure // the days of the events

	// Own has a calendar for each of a shop's Hours.
	Own []*calendar.Calendar

	scaler, weigher cell.Scaler
	unit            int32 // of results, in seconds, or 0
	covered         int64 // the seconds of work that the calendars hold
	lacksDay        bool  // some times are in days, whose length was not given
	lay             func(a *Axis, seconds int64, log *sheet.Log) error
}

// A Shop is what a whole shop adds to the values of its rows.
type Shop struct {
	Lengths []*sheet.Lengths // such as the times on machines of other speeds
	Free    *measure.Moments // when each machine is first free
	// Hours are the different ones of its machines. Their closures add to those of the
	// settings, and without a week they have that of the settings.
	Hours []calendar.Rules
	// Work is the most that the steps and their waits can take.
	Work func(*cell.Scaler) float64
}

// Ticks is an amount of time.
func (a *Axis) Ticks(amount cell.Amount) int64 { return a.scaler.Ticks(amount) }

// Spanning is the fewest ticks that hold a length which the tick need not measure. It fails
// for one with a unit, where the file has none.
func (a *Axis) Spanning(length cell.Amount) (ticks int64, ok bool) {
	if length.Seconds != 0 && a.unit == 0 {
		return 0, false
	}
	size := float64(length.Digits) * float64(a.Scale.PerUnit)
	if length.Seconds != 0 {
		size = size * float64(length.Seconds) / float64(a.unit)
	}
	return int64(min(math.Ceil(size/math.Pow10(int(length.Places))), sequence.MaxMagnitude)), true
}

// Length is entry i of a column, or 0 for a role that no column serves.
func (a *Axis) Length(l *sheet.Lengths, i int) int64 {
	if l.Values == nil {
		return 0
	}
	return a.Ticks(l.Values[i])
}

// Weight is entry i of the weights, or 1 if there are none.
func (a *Axis) Weight(weights []cell.Amount, i int) int64 {
	if weights == nil {
		return 1
	}
	return a.weigher.Ticks(weights[i])
}

// Moment is what planned row i has in a column of moments.
func (a *Axis) Moment(m *measure.Moments, i int) (at Moment) {
	if m.Given != nil && m.Given[i] {
		at.Given, at.Ticks = true, a.Ticks(m.Values[i])
	}
	if m.Dates != nil {
		at.Instant = m.Instants[i]
	}
	return at
}

// Lay finds the tick. It gives each date among the values its amount of working time. whole may be nil.
func Lay(v *measure.Values, families *changeover.Families, whole *Shop, events Events, set Settings, log *sheet.Log) (a Axis, err error) {
	times := []*sheet.Lengths{&v.Setups, &v.Durations, &v.Changeovers, &families.Times, &v.Waits}
	moments := append(v.MomentColumns(), &v.Promises)
	if whole != nil {
		times, moments = append(times, whole.Lengths...), append(moments, whole.Free)
	}
	if err := checkDays(times, v.Dated(), set, log); err != nil {
		return a, err
	}
	inDays := func(l *sheet.Lengths) bool { return l.HasDays }
	a.lacksDay = set.Day == 0 && (v.Units.Duration == cell.Day || slices.ContainsFunc(times, inDays))
	var columns []*sheet.Amounts
	for _, m := range moments {
		columns = append(columns, &m.Amounts)
	}
	for _, l := range times {
		columns = append(columns, &l.Amounts)
	}
	unit := resultUnit(v, columns, log)
	a.unit = unit
	seconds := int64(max(1, unit))
	a.scaler = cell.NewScaler(seconds, seconds)
	if v.Dated() {
		a.scaler = cell.NewScaler(seconds, 1)
	}
	for _, c := range columns {
		for _, amount := range c.Values {
			a.scaler.Admit(amount)
		}
	}
	work := a.work(v, whole) + families.Longest(&a.scaler) // the most that the jobs can take
	if v.Dated() {
		if err := a.layCalendar(moments, whole, work, len(v.Rows), events, set, log); err != nil {
			return a, err
		}
	}
	span := work + a.scaler.Largest(v.Releases.Values) + max(a.scaler.Largest(v.Dues.Values), a.scaler.Largest(v.Deadlines.Values), a.scaler.Largest(v.Promises.Values))
	if whole != nil {
		span += a.scaler.Largest(whole.Free.Values)
	}
	// This check is rough, and only keeps the conversion from overflowing.
	if span > 2*sequence.MaxMagnitude {
		return a, ErrTooLarge
	}
	// A job without a due date may run first and push the others' back, hence twice.
	a.fit(2*float64(len(v.Rows))*span, v.Weights, log)
	a.WeightScale.PerUnit = a.weigher.PerUnit()
	a.Scale.PerUnit = a.scaler.PerUnit()
	if unit != 0 {
		a.Scale.Unit = cell.UnitName(unit)
	}
	if unit != 0 && unit == set.Day && !v.Dated() {
		a.Scale.Unit = cell.UnitName(cell.Day)
	}
	return a, nil
}

// work is the sum of the jobs' own lengths.
func (a *Axis) work(v *measure.Values, whole *Shop) (work float64) {
	if whole != nil {
		return whole.Work(&a.scaler)
	}
	for _, amounts := range [][]cell.Amount{v.Setups.Values, v.Durations.Values, v.Changeovers.Values} {
		for _, amount := range amounts {
			work += a.scaler.Size(amount)
		}
	}
	return work
}

// fit drops decimal places until a sum of times of the given size can be weighted
// without overflow. Weights and times each keep up to half of the places that fit.
func (a *Axis) fit(size float64, weights []cell.Amount, log *sheet.Log) {
	a.weigher = cell.NewScaler(1, 1)
	for _, weight := range weights {
		a.weigher.Admit(weight)
	}
	most := sequence.MaxMagnitude / max(1, a.weigher.Largest(weights))
	room := most / max(size, a.scaler.Size(cell.Amount{Decimal: cell.Decimal{Digits: 1}}))
	if a.weigher.Fit(1, room/min(math.Pow10(a.scaler.Places()), math.Sqrt(room))) {
		log.Add(notice.New("The weights were rounded to %s, because sums of more digits could overflow.", notice.Count(a.weigher.Places(), "decimal place")))
	}
	if a.scaler.Fit(size, most/float64(a.weigher.PerUnit())) {
		log.Add(notice.New("The numbers were rounded to %s, because sums of more digits could overflow.", notice.Count(a.scaler.Places(), "decimal place")))
	}
}

// checkDays refuses or notes the days in cells, unless their length was given.
func checkDays(times []*sheet.Lengths, dated bool, set Settings, log *sheet.Log) error {
	switch inCells := slices.ContainsFunc(times, func(l *sheet.Lengths) bool { return l.HasDays }); {
	case set.Day != 0:
	case inCells && dated && set.Rules.Week != nil:
		return sheet.LengthOfDayError("Some times are")
	case inCells, set.InDays && set.Rules.Week != nil:
		log.Add(notice.New("A day counts as 24 hours of work.").UseTo("count a working day", "day", "8h"))
	}
	return nil
}

// resultUnit is the unit that results are given in, which is also that of the
// numbers that have none. It is 0 if no unit is named anywhere.
func resultUnit(v *measure.Values, columns []*sheet.Amounts, log *sheet.Log) int32 {
	hasUnits := slices.ContainsFunc(columns, func(c *sheet.Amounts) bool { return c.HasUnits })
	if v.Dated() {
		if v.Durations.HasBare {
			log.Add(notice.New("The durations have no unit, so they were read as hours.").UseTo("change that", "unit", "min"))
		}
		return cell.Hour
	}
	unit := cmp.Or(v.Dues.Unit, v.Units.Duration)
	if unit == 0 && hasUnits {
		unit = cell.Hour
	}
	if unit != 0 && (v.Durations.HasBare || v.Dues.HasBare) {
		flag := "due-unit"
		if v.Durations.HasBare {
			flag = "unit"
		}
		log.Add(notice.New("Numbers without a unit were read as %s.", cell.UnitName(unit)).UseTo("change that", flag, "UNIT"))
	}
	return unit
}
