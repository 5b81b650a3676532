package measure

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// newMoments finds out whether a column holds dates. One without a time then
// has the given time of day.
func (r *reader) newMoments(role column.Role, clock int) Moments {
	m := Moments{Amounts: r.newAmounts(role), Unit: unitOfMoments(r.Sheet, role, r.set)}
	if r.Columns[role] < 0 {
		return m
	}
	m.Given = make([]bool, len(r.view.Planned))
	if role == column.Delivery { // a length of time, whatever it looks like
		return m
	}
	m.Dates = sheet.FindDates(*r.view, role, clock, r.set.Format, r.Log)
	if m.Dates != nil {
		m.Instants = make([]int64, len(r.view.Planned))
		m.Dates.Settle(r.Log)
	}
	return m
}

// unitOfMoments is the unit of the bare numbers in a column of moments, or 0.
func unitOfMoments(s *sheet.Sheet, role column.Role, set Settings) int32 {
	if role == s.DueRole() {
		return cmp.Or(set.DueUnit, s.HeadingOf(role).Unit)
	}
	return cmp.Or(s.HeadingOf(role).Unit, set.DueUnit)
}

// settleDates finds what the columns of dates have in common.
func (r *reader) settleDates(v *Values) (err error) {
	if err := r.checkOneKind(v); err != nil {
		return err
	}
	if r.set.DateOrder == "" {
		v.DatesNeedContext, err = sheet.SettleOrder(v.DateColumns(), r.Log)
	}
	hasSerials := slices.ContainsFunc(v.DateColumns(), func(d *sheet.Dates) bool { return d.Serials })
	v.DatesNeedContext = v.DatesNeedContext || r.From1904 && hasSerials
	return err
}

// checkOneKind refuses numbers in one column of moments beside dates in another.
func (r *reader) checkOneKind(v *Values) error {
	dates := v.DateColumns()
	for _, m := range v.MomentColumns() {
		if len(dates) == 0 || m.Dates != nil || m.Given == nil {
			continue
		}
		for _, row := range v.Rows {
			if text := r.TextOf(int(row), m.Role); !cell.IsBlank(text) && !cell.MeansNow(text) {
				return r.CellError(int(row), r.Columns[m.Role], "is not a date, but the column "+notice.Quote(r.NameOf(dates[0].Role))+
					" holds dates. Write dates in both columns, or numbers in both, and leave a cell blank for no "+m.Role.Spec().Noun)
			}
		}
	}
	return nil
}

func (r *reader) readMoment(m *Moments, i int) (err error) {
	row := int(r.view.Planned[i])
	if cell.IsBlank(r.TextOf(row, m.Role)) {
		return nil
	}
	m.Given[i] = true
	isNow := cell.MeansNow(r.TextOf(row, m.Role))
	if isNow && m.Role == column.Due {
		r.urgent = append(r.urgent, r.view.ID(int32(row)))
	}
	if m.Dates != nil {
		m.Instants[i], err = m.Dates.Read(row)
		return err
	}
	if isNow {
		return nil
	}
	a, _, err := r.Amount(row, m.Role)
	m.Borrows = m.Borrows || a.Seconds == 0 && a.Digits != 0 && r.HeadingOf(m.Role).Unit == 0
	a.Seconds = cmp.Or(a.Seconds, m.Unit)
	m.Values[i], m.HasUnits, m.HasBare = a, m.HasUnits || a.Seconds != 0, m.HasBare || a.Seconds == 0
	return err
}

// GivenDates yields the instant of each date that is given, by its planned row.
func (m *Moments) GivenDates(yield func(int, int64) bool) {
	for i, instant := range m.Instants {
		if m.Given[i] && !yield(i, instant) {
			return
		}
	}
}

// settleReleases gives bare release dates a unit, where the due dates and the durations
// have different ones. It is the due dates', unless most jobs would then come after they are due.
func (r *reader) settleReleases(v *Values) {
	m, ofDues, ofWork := &v.Releases, v.Dues.Unit, v.Units.Duration
	m.Borrows = m.Borrows && ofDues != 0 && ofWork != 0 && ofDues != ofWork
	if !m.Borrows || m.Unit != 0 {
		return
	}
	overdue := 0 // less those that are not
	for i, a := range m.Values {
		if a.Seconds != 0 || a.Digits == 0 || !v.Dues.Given[i] {
			continue
		}
		a.Seconds = ofDues
		overdue += a.Compare(v.Dues.Values[i])
	}
	m.Unit, m.HasBare = ofDues, false
	if overdue > 0 && ofWork < ofDues {
		m.Unit = ofWork
	}
	for i := range m.Values {
		m.Values[i].Seconds = cmp.Or(m.Values[i].Seconds, m.Unit)
	}
}
