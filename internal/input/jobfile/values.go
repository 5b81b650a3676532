package jobfile

import (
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
	hasDays  bool // written in a cell
}

// moments are a column of points in time, which may be blank: either numbers
// counted from the start, or dates.
type moments struct {
	amountColumn
	unit     int32 // of bare numbers, or 0
	given    []bool
	dates    *dateColumn // nil for numbers
	instants []int64     // of the dates, in Unix seconds
}

// readValues reads the planned rows, and reports all bad cells at once or leaves
// their rows out. It then says what became of each row of the table.
func readValues(s selection, set *settings, log *notes) (v values, err error) {
	// Without some rows a column may read otherwise, so the rest are read afresh.
	for range mostPasses {
		var said notes
		var faults []fault
		if v, faults, err = readRows(s, set, &said); err != nil {
			return v, err
		}
		if len(faults) == 0 && (len(s.faults) == 0 || set.SkipBadRows) && len(s.planned) > 0 {
			log.add(s.account()...)
			log.add(said...)
			return v, nil
		}
		if s = s.without(faults); !set.SkipBadRows || len(s.planned) == 0 {
			break
		}
	}
	return v, refuseFaults(s.faults, !set.SkipBadRows && len(s.planned) > 0)
}

const mostPasses = 3

// readRows reads from the top, until it has more faults than an error would list.
func readRows(s selection, set *settings, log *notes) (v values, faults []fault, err error) {
	v = values{selection: s, durations: s.newLengths(s.workRole()), setups: s.newLengths(column.Setup),
		changeovers: s.newLengths(column.Changeover), weights: s.newAmounts(column.Weight).amounts,
		dues:      s.newMoments(s.dueRole(), endOfDay, set, log),
		releases:  s.newMoments(column.Release, startOfDay, set, log),
		deadlines: s.newMoments(column.Deadline, endOfDay, set, log)}
	v.durations.role, v.durations.required = column.Duration, true
	if err := v.checkOneKind(); err != nil {
		return v, nil, err
	}
	if set.DateOrder == "" {
		if v.datesNeedContext, err = settleOrder(v.dateColumns(), log); err != nil {
			return v, nil, err
		}
	}
	v.datesNeedContext = v.datesNeedContext || s.From1904 && slices.ContainsFunc(v.dateColumns(), func(d *dateColumn) bool { return d.serials })
	if v.units, err = findUnits(&s, v.dated(), set, log); err != nil {
		return v, nil, err
	}
	r, hasRules := valueReader{selection: &s, units: v.units, log: log}, s.uses(set).Any()
	for i := 0; i < len(s.planned) && (set.SkipBadRows || len(faults) <= mostFaults); i++ {
		row := int(s.planned[i])
		if err := s.join.fault(&s.sheet, row); err != nil {
			faults = addFault(faults, row, err)
			continue
		}
		var errs [8]error
		errs[0], errs[1] = r.readWork(&v.durations, i, set)
		errs[2], errs[3] = r.readLength(&v.setups, i), r.readMoment(&v.dues, i)
		if hasRules {
			errs[4], errs[5] = r.readMoment(&v.releases, i), r.readMoment(&v.deadlines, i)
			errs[6], errs[7] = r.readLength(&v.changeovers, i), r.readWeight(v.weights, i, set)
		}
		for _, err := range errs {
			if err == nil {
				continue
			}
			if isQuestion(err) {
				return v, nil, err
			}
			faults = addFault(faults, row, err)
		}
	}
	v.noteGuesses(set, log)
	return v, faults, nil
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
	m := moments{amountColumn: s.newAmounts(role), unit: s.momentUnit(role, set)}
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
