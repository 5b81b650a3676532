package jobfile

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// values are the cells of the planned rows, read but not yet on a common scale.
type values struct {
	selection
	units                          columnUnits
	durations, setups, changeovers lengths
	dues, releases, deadlines      moments
	weights                        []cell.Amount
	changes                        changes // from outside the table of jobs
	datesNeedContext               bool
}

func (v *values) lengthColumns() []*lengths {
	return []*lengths{&v.setups, &v.durations, &v.changeovers, &v.changes.times}
}

func (v *values) momentColumns() []*moments { return []*moments{&v.dues, &v.releases, &v.deadlines} }

func (v *values) amountColumns() (columns []*amountColumn) {
	for _, l := range v.lengthColumns() {
		columns = append(columns, &l.amountColumn)
	}
	for _, m := range v.momentColumns() {
		columns = append(columns, &m.amountColumn)
	}
	return columns
}

func (v *values) dateColumns() (columns []*dateColumn) {
	for _, m := range v.momentColumns() {
		if m.dates != nil {
			columns = append(columns, m.dates)
		}
	}
	return columns
}

func (v *values) dated() bool { return len(v.dateColumns()) > 0 }

// An amountColumn is a column's numbers, one for each planned row. A role that no
// column serves has none.
type amountColumn struct {
	role    column.Role
	amounts []cell.Amount
	// Whether any has a unit, and whether any that matters has none.
	hasUnits, hasBare bool
}

// lengths are a column of durations. A blank one is 0, unless it is required.
type lengths struct {
	amountColumn
	required bool
	hasDays  bool
}

// moments are a column of points in time, which may be blank: either numbers
// counted from the start, or dates.
type moments struct {
	amountColumn
	given    []bool
	dates    *dateColumn // nil for numbers
	instants []int64     // of the dates, in Unix seconds
}

// readValues reads the planned rows from the top, so that an error is of the
// first bad one.
func readValues(s selection, set *settings, log *notes) (v values, err error) {
	v = values{selection: s, durations: s.newLengths(column.Duration), setups: s.newLengths(column.Setup),
		changeovers: s.newLengths(column.Changeover), weights: s.newAmounts(column.Weight).amounts,
		dues:      s.newMoments(s.dueRole(), endOfDay, set, log),
		releases:  s.newMoments(column.Release, startOfDay, set, log),
		deadlines: s.newMoments(column.Deadline, endOfDay, set, log)}
	v.durations.required = true
	if err := v.checkOneKind(); err != nil {
		return v, err
	}
	if set.DateOrder == "" {
		if v.datesNeedContext, err = settleOrder(v.dateColumns()); err != nil {
			return v, err
		}
	}
	v.datesNeedContext = v.datesNeedContext || s.From1904 && slices.ContainsFunc(v.dateColumns(), func(d *dateColumn) bool { return d.serials })
	if v.units, err = findUnits(&s, v.dated(), set, log); err != nil {
		return v, err
	}
	r, hasRules := valueReader{selection: &s, units: v.units, log: log}, s.uses(set).Any()
	for i := range s.planned {
		err := cmp.Or(r.readLength(&v.durations, i), r.readLength(&v.setups, i), r.readMoment(&v.dues, i))
		if err == nil && hasRules {
			err = cmp.Or(r.readMoment(&v.releases, i), r.readMoment(&v.deadlines, i), r.readLength(&v.changeovers, i), r.readWeight(v.weights, i, set))
		}
		if err != nil {
			return v, err
		}
	}
	v.noteGuesses(set, log)
	return v, nil
}

// checkOneKind refuses numbers in one column of moments beside dates in another.
func (v *values) checkOneKind() error {
	dates := v.dateColumns()
	for _, m := range v.momentColumns() {
		if len(dates) == 0 || m.dates != nil || m.given == nil {
			continue
		}
		for _, row := range v.planned {
			if !cell.IsBlank(v.text(int(row), m.role)) {
				return v.cellError(int(row), v.columns[m.role], "is not a date, but the column "+notice.Quote(v.name(dates[0].role))+
					" holds dates. Write dates in both columns, or numbers in both, and leave a cell blank for no "+m.role.Spec().Noun)
			}
		}
	}
	return nil
}

func (s *selection) newAmounts(role column.Role) amountColumn {
	if s.columns[role] < 0 {
		return amountColumn{role: role}
	}
	return amountColumn{role: role, amounts: make([]cell.Amount, len(s.planned))}
}

func (s *selection) newLengths(role column.Role) lengths {
	return lengths{amountColumn: s.newAmounts(role)}
}

// newMoments finds out whether a column holds dates. One without a time then
// has the given time of day.
func (s *selection) newMoments(role column.Role, clock int, set *settings, log *notes) moments {
	m := moments{amountColumn: s.newAmounts(role)}
	if s.columns[role] < 0 {
		return m
	}
	if m.given = make([]bool, len(s.planned)); role == column.Delivery { // a length of time, whatever it looks like
		return m
	}
	if m.dates = findDates(s, role, clock, set, log); m.dates != nil {
		m.instants = make([]int64, len(s.planned))
		m.dates.settle(log)
	}
	return m
}

func (v *values) noteGuesses(set *settings, log *notes) {
	if v.numbers.guess != nil {
		log.add(v.numbers.guess)
	}
	if v.heading(column.Weight).IsRank && set.weights == nil {
		log.add(notice.New("%s was read as weights, so a larger number counts for more. In a priority, 1 is often the most urgent.", notice.Quote(v.name(column.Weight))).
			UseTo("give each its weight", "weights", "'1=5,2=2,3=1'"))
	}
	if !v.dated() && (set.Start != "" || len(set.Hours)+len(set.Closed) > 0) {
		log.add(notice.New("The due dates are not calendar dates, so the start and the working hours were not used."))
	}
}
