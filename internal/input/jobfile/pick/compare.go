package pick

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// A test says whether a row meets a condition.
type test func(row int) (bool, error)

// A comparison says whether a row's cell is below, at or above a value.
type comparison func(row int) (int, error)

func (s *picker) newTest(c condition) (test, error) {
	if c.meets == equal || c.meets == unequal {
		return s.newMatch(c)
	}
	compare, err := s.newComparison(c)
	return func(row int) (bool, error) {
		if cell.IsBlank(s.Cell(row, c.at).Text) {
			return false, nil
		}
		order, err := compare(row)
		return c.meets[1+cmp.Compare(order, 0)], err
	}, err
}

// newMatch makes the test for = or !=. It goes by the text, since 007 and 7 may be
// two things. Only a date, or a number that no cell spells so, goes by its value.
func (s *picker) newMatch(c condition) (test, error) {
	key := cell.Key(c.value)
	matches := func(row int32) bool { return cell.Key(s.Cell(int(row), c.at).Text) == key }
	if spelled := matches; !slices.ContainsFunc(s.All, spelled) && (cell.IsNumber(c.value) || cell.IsLength(c.value)) || cell.IsDate(c.value) {
		if compare, err := s.newComparison(c); err == nil {
			matches = func(row int32) bool {
				order, err := compare(int(row))
				return err == nil && order == 0 || spelled(row)
			}
		} else if !slices.ContainsFunc(s.All, spelled) && cell.IsDate(c.value) {
			return nil, err
		}
	}
	// A written plan lacks what was left out of it.
	rows := s.All
	if c.meets == equal {
		rows = s.Planned
	}
	if !slices.ContainsFunc(rows, matches) && !s.Header.IsPlan() && !s.set.MayLack {
		absent := notice.New("No job has %s under %s. The values there are %s.", notice.Quote(c.value), notice.Quote(s.Header.Names[c.at]), notice.QuoteList(s.Distinct(rows, c.at)))
		if c.meets == equal {
			return nil, absent.Use("where", "with one of those")
		}
		s.log.Add(absent)
	}
	return func(row int) (bool, error) { return matches(int32(row)) == (c.meets == equal), nil }, nil
}

// newComparison compares as dates, numbers or text, whichever the column holds.
func (s *picker) newComparison(c condition) (comparison, error) {
	refuse := func(holds, example string) error {
		return notice.New("The column %s holds %s, and %s is not one.", notice.Quote(s.Header.Names[c.at]), holds, notice.Quote(c.value)).Use("where", "with a value such as "+example)
	}
	d, err := s.datesToCompare(c)
	switch {
	case err != nil:
		return nil, err
	case d != nil && !cell.IsDate(c.value):
		return nil, refuse("dates", "2026-10-05")
	case d != nil:
		return d.CompareWith(c.value)
	}
	p := s.Profile(c.at)
	value, err := s.set.Amount(c.value)
	switch {
	case 2*p.Figures <= p.Filled && p.Filled > 0 && (p.Figures == 0 || err != nil) && !cell.IsDate(c.value):
		if err == nil {
			return nil, refuse("text", notice.Quote(p.Distinct[0]))
		}
		return func(row int) (int, error) { return cell.CompareText(s.Cell(row, c.at).Text, c.value), nil }, nil
	case p.Figures == 0 && cell.IsDate(c.value):
		return nil, notice.New("The column %s holds no dates to compare with %s.", notice.Quote(s.Header.Names[c.at]), notice.Quote(c.value)).Use("where", "with another column")
	case err != nil:
		return nil, refuse("numbers", "5 or 2.5")
	}
	return s.compareAmounts(c.at, value), nil
}

func (s *picker) compareAmounts(at int, value cell.Amount) comparison {
	// A reader of its own keeps this column from setting the marks of the written plan.
	numbers, heading := sheet.NewNumbers(s.Sheet, s.set.Format), s.Header.Headings[at]
	unit := cmp.Or(heading.Unit, s.set.Unit, cell.Hour)
	if at == s.Columns[column.Duration] {
		unit = cmp.Or(s.set.Unit, unit)
	} else if at == s.Columns[s.DueRole()] {
		unit = cmp.Or(s.set.DueUnit, unit)
	}
	value.Seconds = cmp.Or(value.Seconds, unit)
	return func(row int) (int, error) {
		a, _, err := numbers.Length(s.Cell(row, at), at, heading.Unit == cell.Minute)
		if errors.Is(err, cell.ErrWhichMark) {
			return 0, s.WhichMarkError(row, at)
		} else if err != nil {
			return 0, s.CellError(row, at, "is not a number, so it cannot be compared with one. Correct it, or leave it blank")
		}
		a.Seconds = cmp.Or(a.Seconds, unit)
		return a.Compare(value), nil
	}
}

// datesToCompare reads a condition's column as the due dates are read, or is nil if it holds no dates.
func (s *picker) datesToCompare(c condition) (*sheet.Dates, error) {
	if i := slices.IndexFunc(s.Compared, func(d *sheet.Dates) bool { return d.At == c.at }); i >= 0 {
		return s.Compared[i], nil
	}
	quiet := new(sheet.Log)
	datesIn := func(at int) *sheet.Dates {
		view, clock := s.View, sheet.EndOfDay
		view.Columns[column.Due] = at
		if at == s.Columns[column.Release] {
			clock = sheet.StartOfDay
		}
		return sheet.FindDates(view, column.Due, clock, s.set.Format, quiet)
	}
	d := datesIn(c.at)
	// Order numbers may look like dates, or like a spreadsheet's day numbers.
	if d == nil || !cell.IsDate(c.value) && (d.Today || s.Profile(c.at).Dates == 0) {
		return nil, nil
	}
	d.Settle(quiet)
	columns, said := []*sheet.Dates{d}, s.log
	if at := s.Columns[column.Due]; at == c.at {
		said = quiet // it is said when they are read
	} else if at >= 0 {
		// The file has one order of day and month, which the due dates may show.
		if dues := datesIn(at); dues != nil {
			columns, dues.Planned = append(columns, dues), nil
		}
	}
	if s.set.DateOrder == "" {
		if _, err := sheet.SettleOrder(columns, said); err != nil {
			return nil, err
		}
	}
	s.Compared = append(s.Compared, d)
	return d, nil
}
