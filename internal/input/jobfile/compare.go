package jobfile

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// A test says whether a row meets a condition.
type test func(row int) (bool, error)

// A comparison says whether a row's cell is below, at or above a value.
type comparison func(row int) (int, error)

func (s *selection) newTest(c condition, set *settings, log *notes) (test, error) {
	if c.meets == equal || c.meets == unequal {
		return s.newMatch(c, set, log)
	}
	compare, err := s.newComparison(c, set, log)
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
func (s *selection) newMatch(c condition, set *settings, log *notes) (test, error) {
	key := valueKey(c.value)
	matches := func(row int32) bool { return valueKey(s.Cell(int(row), c.at).Text) == key }
	if spelled := matches; !slices.ContainsFunc(s.all, spelled) && (cell.IsNumber(c.value) || isLength(c.value)) || isDate(c.value) {
		if compare, err := s.newComparison(c, set, log); err == nil {
			matches = func(row int32) bool {
				order, err := compare(int(row))
				return err == nil && order == 0 || spelled(row)
			}
		} else if !slices.ContainsFunc(s.all, spelled) && isDate(c.value) {
			return nil, err
		}
	}
	// A written plan lacks what was left out of it.
	if rows := map[bool][]int32{true: s.planned, false: s.all}[c.meets == equal]; !slices.ContainsFunc(rows, matches) && !s.header.IsPlan() {
		absent := notice.New("No job has %s under %s. The values there are %s.", notice.Quote(c.value), notice.Quote(s.header.Names[c.at]), notice.QuoteList(s.values(rows, c.at)))
		if c.meets == equal {
			return nil, absent.Use("where", "with one of those")
		}
		log.add(absent)
	}
	return func(row int) (bool, error) { return matches(int32(row)) == (c.meets == equal), nil }, nil
}

// newComparison compares as dates, numbers or text, whichever the column holds.
func (s *selection) newComparison(c condition, set *settings, log *notes) (comparison, error) {
	refuse := func(holds, example string) error {
		return notice.New("The column %s holds %s, and %s is not one.", notice.Quote(s.header.Names[c.at]), holds, notice.Quote(c.value)).Use("where", "with a value such as "+example)
	}
	if d, err := s.datesToCompare(c, set, log); err != nil {
		return nil, err
	} else if d != nil && !isDate(c.value) {
		return nil, refuse("dates", "2026-10-05")
	} else if d != nil {
		return d.compareWith(c.value, set)
	}
	p := s.profile(c.at)
	value, err := set.amount(c.value)
	switch {
	case 2*p.figures <= p.filled && p.filled > 0 && (p.figures == 0 || err != nil) && !isDate(c.value):
		if err == nil {
			return nil, refuse("text", notice.Quote(p.values[0]))
		}
		return func(row int) (int, error) { return cell.CompareText(s.Cell(row, c.at).Text, c.value), nil }, nil
	case p.figures == 0 && isDate(c.value):
		return nil, notice.New("The column %s holds no dates to compare with %s.", notice.Quote(s.header.Names[c.at]), notice.Quote(c.value)).Use("where", "with another column")
	case err != nil:
		return nil, refuse("numbers", "5 or 2.5")
	}
	return s.compareAmounts(c.at, value, set), nil
}

// amount reads a number or a length of time in a setting.
func (s *settings) amount(text string) (a cell.Amount, err error) {
	if a.Decimal, err = s.number(text); errors.Is(err, cell.ErrNotNumber) {
		a, _, err = s.notation().Duration(text)
	}
	return a, err
}

func (s *selection) compareAmounts(at int, value cell.Amount, set *settings) comparison {
	// A reader of its own keeps this column from setting the marks of the written plan.
	numbers, heading := newNumberReader(s.sheet, set), s.header.Headings[at]
	unit := cmp.Or(heading.Unit, set.unit, cell.Hour)
	if at == s.columns[column.Duration] {
		unit = cmp.Or(set.unit, unit)
	} else if at == s.columns[s.dueRole()] {
		unit = cmp.Or(set.dueUnit, unit)
	}
	value.Seconds = cmp.Or(value.Seconds, unit)
	return func(row int) (int, error) {
		a, _, err := numbers.length(s.Cell(row, at), at, heading.Unit == cell.Minute)
		if errors.Is(err, cell.ErrWhichMark) {
			return 0, s.whichMarkError(row, at)
		} else if err != nil {
			return 0, s.cellError(row, at, "is not a number, so it cannot be compared with one. Correct it, or leave it blank")
		}
		a.Seconds = cmp.Or(a.Seconds, unit)
		return a.Compare(value), nil
	}
}

// datesToCompare reads a condition's column as the due dates are read, or is nil if it holds no dates.
func (s *selection) datesToCompare(c condition, set *settings, log *notes) (*dateColumn, error) {
	if i := slices.IndexFunc(s.compared, func(d *dateColumn) bool { return d.at == c.at }); i >= 0 {
		return s.compared[i], nil
	}
	quiet := new(notes)
	datesIn := func(at int) *dateColumn {
		view := *s
		view.columns[column.Due] = at
		return findDates(&view, column.Due, map[bool]int{true: startOfDay, false: endOfDay}[at == s.columns[column.Release]], set, quiet)
	}
	d := datesIn(c.at)
	// Order numbers may look like dates, or like a spreadsheet's day numbers.
	if d == nil || !isDate(c.value) && (d.today || s.profile(c.at).dates == 0) {
		return nil, nil
	}
	d.settle(quiet)
	columns := []*dateColumn{d}
	if at := s.columns[column.Due]; at == c.at {
		log = quiet // it is said when they are read
	} else if at >= 0 {
		// The file has one order of day and month, which the due dates may show.
		if dues := datesIn(at); dues != nil {
			columns, dues.planned = append(columns, dues), nil
		}
	}
	if set.DateOrder == "" {
		if _, err := settleOrder(columns, log); err != nil {
			return nil, err
		}
	}
	s.compared = append(s.compared, d)
	return d, nil
}

// compareWith compares whole days, unless the value has a time.
func (d *dateColumn) compareWith(value string, set *settings) (comparison, error) {
	options := *set.Options
	if first, _ := d.parse(d.Cell(int(d.planned[0]), d.at)); first.Open {
		options.DateOrder = d.order
	}
	written, midnight, err := options.parseDay("where", value)
	instant := written.Instant(midnight, 0, d.zone)
	return func(row int) (int, error) {
		own, err := d.read(row)
		if err != nil || written.HasClock {
			return cmp.Compare(own, instant), err
		}
		if date, _ := d.parse(d.Cell(row, d.at)); !date.HasOffset {
			day, _ := date.Midnight(d.order)
			return cmp.Compare(day, midnight), nil
		}
		return cmp.Compare(calendar.WallOf(time.Unix(own, 0).In(d.zone)).Midnight(), midnight), nil
	}, err
}
