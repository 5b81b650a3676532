// Package measure reads the cells of the planned rows: each as a number with its
// unit, or as an instant. They are not yet on a common scale.
package measure

import (
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/ledger"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// Settings say how to read the cells, and what to do about bad ones.
type Settings struct {
	sheet.Format
	HasRate    bool        // durations are quantities over a rate
	Rate       cell.Amount // for all jobs, unless a column has it
	RateInDays bool
	Default    *cell.Amount            // stands for a blank duration, or nil
	Weights    map[string]cell.Decimal // from ParseWeights; nil if the column holds the weights themselves

	HasHours, HasClosures bool
	SkipBadRows           bool
}

// Values are the columns that were read, with one entry for each of Rows.
type Values struct {
	// Promises are the dates that promises have of their own. They go by no row.
	Promises Moments

	Rows                                  []int32 // the planned ones, without any that were skipped as bad
	Units                                 sheet.Units
	Durations, Setups, Changeovers, Waits sheet.Lengths
	Dues, Releases, Deadlines             Moments
	Weights                               []cell.Amount
	// DatesNeedContext says that the dates would not read alike without the rest of the file.
	DatesNeedContext bool
}

// Moments are a column of points in time, which may be blank: either numbers
// counted from the start, or dates.
type Moments struct {
	sheet.Amounts
	Unit     int32 // of bare numbers, or 0
	Given    []bool
	Dates    *sheet.Dates // nil for numbers
	Instants []int64      // of the dates, in Unix seconds
}

// MomentColumns lists the due dates, release dates and deadlines.
func (v *Values) MomentColumns() []*Moments { return []*Moments{&v.Dues, &v.Releases, &v.Deadlines} }

// DateColumns lists those of them that hold dates.
func (v *Values) DateColumns() (columns []*sheet.Dates) {
	for _, m := range v.MomentColumns() {
		if m.Dates != nil {
			columns = append(columns, m.Dates)
		}
	}
	return columns
}

// Dated reports whether any does.
func (v *Values) Dated() bool { return len(v.DateColumns()) > 0 }

// mostPasses is how often the rows are read, each time without the bad ones of the last.
const mostPasses = 3

// Read reads the planned rows, and reports all bad cells at once or leaves
// their rows out. It then says what became of each row of the table.
func Read(s sheet.View, numbers *sheet.Numbers, rest ledger.Ledger, set Settings, log *sheet.Log) (v Values, err error) {
	// Without some rows a column may read otherwise, so the rest are read afresh.
	for range mostPasses {
		r := reader{Reader: sheet.Reader{Sheet: &s.Sheet, Numbers: numbers, Log: new(sheet.Log)}, view: &s, set: set}
		var faults ledger.Faults
		if v, faults, err = r.readRows(); err != nil {
			return v, err
		}
		if len(faults) == 0 && (len(rest.Faults) == 0 || set.SkipBadRows) && len(s.Planned) > 0 {
			log.Add(rest.Account(&s))
			log.Add(*r.Log...)
			return v, nil
		}
		s.Planned = rest.Reject(faults, s.Planned)
		if !set.SkipBadRows || len(s.Planned) == 0 {
			break
		}
	}
	return v, rest.Faults.Refuse(!set.SkipBadRows && len(s.Planned) > 0)
}

// A reader makes one pass over the planned rows.
type reader struct {
	sheet.Reader
	view *sheet.View
	set  Settings

	defaulted, urgent []string // the ids of the jobs without a duration, and of those due at once
}

// readRows reads from the top, until it has more faults than an error would list.
func (r *reader) readRows() (v Values, faults ledger.Faults, err error) {
	v = Values{Rows: r.view.Planned, Weights: r.newAmounts(column.Weight).Values}
	v.Durations.Amounts = r.newAmounts(r.WorkRole())
	v.Durations.Role = column.Duration
	v.Setups.Amounts = r.newAmounts(column.Setup)
	v.Changeovers.Amounts = r.newAmounts(column.Changeover)
	v.Waits.Amounts = r.newAmounts(column.Wait)
	v.Dues = r.newMoments(r.DueRole(), sheet.EndOfDay)
	v.Releases = r.newMoments(column.Release, sheet.StartOfDay)
	v.Deadlines = r.newMoments(column.Deadline, sheet.EndOfDay)
	if err := r.settleDates(&v); err != nil {
		return v, nil, err
	}
	if r.Units, err = findUnits(r.view, v.Dated(), r.set, r.Log); err != nil {
		return v, nil, err
	}
	v.Units = r.Units
	hasRules := max(r.Columns[column.Release], r.Columns[column.Deadline], r.Columns[column.Changeover], r.Columns[column.Weight], r.Columns[column.Wait]) >= 0
	for i := 0; i < len(v.Rows) && (r.set.SkipBadRows || !faults.Overflow()); i++ {
		row := int(v.Rows[i])
		if err := r.Fault(row); err != nil {
			faults.Add(row, err)
			continue
		}
		var errs [9]error
		errs[0], errs[1] = r.readWork(&v.Durations, i)
		errs[2], errs[3] = r.readLength(&v.Setups, i), r.readMoment(&v.Dues, i)
		if hasRules {
			errs[4], errs[5] = r.readMoment(&v.Releases, i), r.readMoment(&v.Deadlines, i)
			errs[6], errs[7] = r.readLength(&v.Changeovers, i), r.readWeight(v.Weights, i)
			errs[8] = r.readLength(&v.Waits, i)
		}
		for _, err := range errs {
			if err == nil {
				continue
			}
			if ledger.IsQuestion(err) {
				return v, nil, err
			}
			faults.Add(row, err)
		}
	}
	r.settleReleases(&v)
	r.noteGuesses(v.Dated())
	return v, faults, nil
}

func (r *reader) newAmounts(role column.Role) sheet.Amounts {
	if r.Columns[role] < 0 {
		return sheet.Amounts{Role: role}
	}
	return sheet.Amounts{Role: role, Values: make([]cell.Amount, len(r.view.Planned))}
}

func (r *reader) noteGuesses(dated bool) {
	r.Log.Add(r.Numbers.Guess)
	if len(r.defaulted) > 0 {
		r.Log.Add(&notice.Notice{Text: "No duration, so given the default one: " + notice.List(slices.Compact(r.defaulted)) + ".", Flag: "default-duration"})
	}
	if len(r.urgent) > 0 {
		r.Log.Add(notice.New("Wanted at once, so due at the start of the plan: %s.", notice.List(slices.Compact(r.urgent))))
	}
	if !dated && (r.set.StartGiven || r.set.HasHours || r.set.HasClosures) {
		r.Log.Add(notice.New("The due dates are not calendar dates, so the start and the working hours were not used."))
	}
}

// readLength reads planned row i's length. A blank one is 0, but for a duration.
func (r *reader) readLength(l *sheet.Lengths, i int) error {
	if l.Role != column.Duration && cell.IsBlank(r.TextOf(int(r.view.Planned[i]), l.Role)) {
		return nil
	}
	a, err := r.Length(l, int(r.view.Planned[i]))
	l.Put(i, a)
	return err
}
