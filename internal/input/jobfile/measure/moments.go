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
			if !cell.IsBlank(r.TextOf(int(row), m.Role)) {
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
	if m.Dates != nil {
		m.Instants[i], err = m.Dates.Read(row)
		return err
	}
	a, _, err := r.Amount(row, m.Role)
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
