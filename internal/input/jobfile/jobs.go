package jobfile

import (
	"cmp"
	"errors"
	"math"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// measures holds the numbers of the jobs, before they have a common scale.
type measures struct {
	durations, setups, dues []amount // setups may be nil

	hasUnits, hasDays       bool
	bareDurations, bareDues bool
}

// readJobs reads the rows' cells, and puts all times on one axis of whole ticks.
func (r *reader) readJobs(rows []int32) ([]Job, error) {
	u, err := r.findUnits(rows)
	if err != nil {
		return nil, err
	}
	jobs := make([]Job, len(rows))
	m := &measures{durations: make([]amount, len(rows)), dues: make([]amount, len(rows))}
	if r.book.Columns.Setup >= 0 {
		m.setups = make([]amount, len(rows))
	}
	for i, row := range rows {
		jobs[i].Row = row
		if err := cmp.Or(r.readWork(m, u, i, int(row)), r.readDue(m, u, i, &jobs[i])); err != nil {
			return nil, err
		}
	}
	r.noteGuesses(m)

	unit := r.resultUnit(u, m)
	s := scaler{unit: int64(max(1, unit)), common: int64(max(1, unit))}
	if r.book.Dated {
		s.common = 1
	}
	for _, amounts := range [][]amount{m.durations, m.setups, m.dues} {
		for _, a := range amounts {
			s.admit(a)
		}
	}
	var work, farthest float64
	for _, a := range append(m.setups, m.durations...) {
		work += s.size(a)
	}
	if r.book.Dated {
		if err := r.layCalendar(jobs, m, work); err != nil {
			return nil, err
		}
	}
	for _, a := range m.dues {
		farthest = max(farthest, s.size(a))
	}
	// This check is rough, and only keeps the conversion from overflowing.
	if work+farthest > 2*sequence.MaxMagnitude {
		return nil, ErrTooLarge
	}
	if s.fit(len(jobs), work+farthest) {
		r.note(notice.New("The numbers were rounded to %s, because sums of more digits could overflow.", notice.Count(s.places, "decimal place")))
	}
	for i := range jobs {
		if jobs[i].Duration, jobs[i].Due = s.ticks(m.durations[i]), s.ticks(m.dues[i]); m.setups != nil {
			jobs[i].Duration += s.ticks(m.setups[i])
		}
	}
	if r.book.Scale.PerUnit = s.perUnit(); unit != 0 {
		r.book.Scale.Unit = unitName(unit)
	}
	return jobs, nil
}

// ErrTooLarge refuses numbers whose sums could overflow.
var ErrTooLarge = notice.New("The numbers are too large: the number of jobs times (total duration + latest due date) must stay within 10^18. Use a larger unit of time.")

func (r *reader) readWork(m *measures, u columnUnits, i, row int) (err error) {
	c := r.book.Columns
	if m.durations[i], err = r.readAmount(row, c.Duration, "a duration. Write a number, or a time such as 2h30m or 1:45"); err != nil {
		return err
	}
	hasSetup := !isBlank(r.book.Table.Cell(row, c.Setup).Text)
	if hasSetup {
		if m.setups[i], err = r.readAmount(row, c.Setup, "a setup time. Write a number, or a time such as 15 min"); err != nil {
			return err
		}
	}
	settle := func(a *amount, column int, unit int32) (err error) {
		if a.digits < 0 {
			return r.cellError(row, column, "is negative, but work cannot take less than no time. Correct it")
		}
		m.hasDays = m.hasDays || a.seconds == day
		if a.seconds = cmp.Or(a.seconds, unit); a.seconds == 0 {
			a.seconds, err = r.rowUnit(u, row)
		}
		m.hasUnits, m.bareDurations = m.hasUnits || a.seconds != 0, m.bareDurations || a.seconds == 0 && a.digits != 0
		return err
	}
	if err = settle(&m.durations[i], c.Duration, 0); err != nil || !hasSetup {
		return err
	}
	return settle(&m.setups[i], c.Setup, u.setup)
}

func (r *reader) readDue(m *measures, u columnUnits, i int, job *Job) (err error) {
	c, row := r.book.Columns, int(job.Row)
	if job.HasDue = !isBlank(r.book.Table.Cell(row, c.dueColumn()).Text); !job.HasDue {
		return nil
	}
	if r.dates != nil {
		job.DueAt, err = r.dates.read(row)
		return err
	}
	due := &m.dues[i]
	if *due, err = r.readAmount(row, c.dueColumn(), "a due date. Write a number, or a date with its year such as 2026-10-05, or leave it blank"); err != nil {
		return err
	}
	due.seconds = cmp.Or(due.seconds, u.due)
	m.hasUnits, m.bareDues = m.hasUnits || due.seconds != 0, m.bareDues || due.seconds == 0
	if c.Delivery >= 0 {
		due.digits = -due.digits
	}
	return nil
}

// readAmount reads a number or a duration. want says what it should be, and how.
func (r *reader) readAmount(row, column int, want string) (amount, error) {
	cell := r.book.Table.Cell(row, column)
	a, err := r.numbers.duration(r.asClock(cell, column), column)
	switch {
	case err == nil:
		return a, nil
	case cell.Text == "":
		return a, r.cellError(row, column, "is empty. Fill it in, with 0 if the job takes no time, or remove the row")
	case errors.Is(err, errWhichMark):
		return a, r.cellError(row, column, err.Error()+", and no other number settles it").Use("decimal", "point or --decimal comma")
	case errors.Is(err, errTooLarge):
		return a, r.cellError(row, column, "is too large: numbers must stay within 10^18. Use a larger unit of time")
	case cell.Kind == table.Date || cell.Kind == table.DateTime:
		return a, r.cellError(row, column, "is a date, not "+want)
	}
	return a, r.cellError(row, column, "is not "+want)
}

func (r *reader) noteGuesses(m *measures) {
	n, o := r.numbers, r.options
	r.book.DecimalComma = n.sawComma && !n.sawPoint || r.book.Table.Separator == ';' && !n.sawPoint
	if n.guess != nil {
		r.note(n.guess)
	}
	if m.hasDays && r.rules.Week != nil {
		r.note(notice.New("A day in a duration counts as 24 hours of work. If a working day is meant, write it in hours."))
	}
	if !r.book.Dated && (o.Start != "" || len(o.Hours)+len(o.Closed) > 0) {
		r.note(notice.New("The due dates are not calendar dates, so the start and the working hours were not used."))
	}
}

// layCalendar maps the due dates onto working time. work is in seconds.
func (r *reader) layCalendar(jobs []Job, m *measures, work float64) (err error) {
	earliest, latest := r.start, r.start
	for _, job := range jobs {
		if job.HasDue {
			earliest, latest = min(earliest, job.DueAt), max(latest, job.DueAt)
		}
	}
	// Rounding may add up to a second to each job.
	seconds := int64(min(work, math.MaxInt64/4)) + int64(len(jobs))
	if r.book.Calendar, err = calendar.New(r.rules, r.start, earliest, latest, seconds); err != nil {
		return notice.New("With %.3g hours of work, %v. Check the unit of the durations, and the working hours.", work/hour, err).UseTo("set the unit", "unit", "min")
	}
	for i, job := range jobs {
		if job.HasDue {
			m.dues[i] = amount{decimal{digits: r.book.Calendar.Working(job.DueAt)}, 1}
		}
	}
	if r.options.Start == "" || r.options.Start == "now" {
		now := time.Unix(r.start, 0).In(r.rules.Zone).Format("2006-01-02 15:04 MST")
		r.note(notice.New("The plan starts now, %s.", now).UseTo("change that", "start", "DATE"))
	}
	if r.rules.Week == nil {
		r.note(notice.New("The machine is taken to run day and night.").UseTo("set working hours", "hours", "'Mon-Fri 08:00-17:00'"))
	}
	return nil
}
