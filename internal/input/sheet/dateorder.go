package sheet

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

// A witness is a date that can only be read in one order of day and month.
type witness struct {
	*Dates
	row int
}

// SettleOrder finds one order of day and month for all columns of dates, but for those
// that a second table settles itself: from their values, or failing that from a pattern in a header. The header's language
// is no guide. It reports whether a row that was left out settled it.
func SettleOrder(columns []*Dates, log *Log) (needsContext bool, err error) {
	columns, needsContext = withoutSettled(columns)
	witnesses := map[string]witness{}
	for _, d := range columns {
		d.findWitnesses(witnesses)
	}
	if dmy, mdy := witnesses["dmy"], witnesses["mdy"]; len(witnesses) == 2 {
		return false, mdy.CellError(mdy.row, mdy.At, "has the month first, but "+notice.Quote(dmy.Cell(dmy.row, dmy.At).Text)+" in "+dmy.Place(dmy.row, dmy.At)+" has the day first. Write all dates one way")
	}
	var order string
	var decider *Dates
	for only, w := range witnesses {
		_, planned := slices.BinarySearch(w.Planned, int32(w.row))
		order, decider, needsContext = only, w.Dates, needsContext || !planned
	}
	for _, d := range columns {
		switch pattern := d.HeadingOf(d.Role).DateOrder; {
		case pattern == "" || pattern == order:
		case order == "":
			order, decider = pattern, d
		case decider.At != d.At:
			return false, notice.New("The columns %s and %s differ in the order of day and month. Write all dates one way.", notice.Quote(decider.NameOf(decider.Role)), notice.Quote(d.NameOf(d.Role)))
		}
	}
	var dotted string
	for _, d := range columns {
		guessed, err := d.takeOrder(order)
		if err != nil {
			return false, err
		}
		dotted = cmp.Or(dotted, guessed)
	}
	if dotted != "" {
		log.Add(notice.New("%s was read with the day first, as is usual with dots.", notice.Quote(dotted)).UseTo("change that", "date-order", "mdy"))
	}
	return needsContext, nil
}

// findWitnesses adds the column's first witness of each order that has none yet.
func (d *Dates) findWitnesses(witnesses map[string]witness) {
	for _, row := range d.All {
		order := onlyOrder(d.Cell(int(row), d.At).Text)
		if _, seen := witnesses[order]; !seen && order != "" {
			witnesses[order] = witness{d, int(row)}
		}
	}
}

// onlyOrder is the order of day and month that a text must have, or empty.
func onlyOrder(text string) string {
	if len(text) >= 5 && text[4] == '-' && text[1] >= '0' && text[2] >= '0' { // ISO
		return ""
	}
	written, ok := cell.ParseDate(text)
	switch {
	case !ok || !written.Open || (written.Numbers[0] > 12) == (written.Numbers[1] > 12):
		return ""
	case written.Numbers[0] > 12:
		return "dmy"
	}
	return "mdy"
}

// homeOrder is the order that a column of a second table shows there, or empty. Rows that
// match no job are evidence too.
func (d *Dates) homeOrder() (order string) {
	home := d.Joined.Brought[d.At]
	if home.Table == nil || d.format.DateOrder == "ymd" {
		return ""
	}
	for row := range home.Table.Rows() {
		if own := onlyOrder(home.Table.Cell(row, home.At).Text); own != "" {
			return own
		}
	}
	return ""
}

// withoutSettled drops the columns that their own table settles, and reports whether there are any.
func withoutSettled(columns []*Dates) (rest []*Dates, found bool) {
	rest = slices.DeleteFunc(slices.Clone(columns), func(d *Dates) bool { return d.ownOrder })
	return rest, len(rest) < len(columns)
}

// takeOrder checks that an order, which is empty if nothing settled it, leaves no
// date in doubt. It returns the first date that only its dots settle.
func (d *Dates) takeOrder(order string) (dotted string, err error) {
	d.order = cmp.Or(order, "dmy")
	for _, row := range d.Planned {
		c := d.Cell(int(row), d.At)
		written, ok := d.parse(c)
		switch open := ok && written.Open; {
		case order != "" && open:
			return "", d.checkYearIsLast(int(row), written)
		case order != "":
			return "", nil
		case !open || written.Numbers[0] == written.Numbers[1] || max(written.Numbers[0], written.Numbers[1]) > 12:
		case !written.Dotted:
			return "", d.CellError(int(row), d.At, "could have the day or the month first, and no other date settles it").Use("date-order", "dmy or --date-order mdy")
		case dotted == "":
			dotted, err = c.Text, d.checkYearIsLast(int(row), written)
		}
	}
	return dotted, err
}

// checkYearIsLast doubts a date such as 26-10-05, if it is only near the start
// with the year first.
func (d *Dates) checkYearIsLast(row int, written cell.Date) error {
	const year = 365 * cell.Day
	distance := func(order string) int64 {
		midnight, exists := written.Midnight(order)
		if !exists {
			return math.MaxInt64
		}
		return max(int64(midnight)-d.format.Start, d.format.Start-int64(midnight))
	}
	if written.Short && distance("ymd") < year && distance(d.order) > year {
		return d.CellError(row, d.At, "could have the year first or last").Use("date-order", "ymd, dmy or mdy")
	}
	return nil
}

// DayRange is the first and last midnight that a cell can mean, in either order of day and month.
func (s *Sheet) DayRange(row, at int) (first, last int64, ok bool) {
	text := s.Cell(row, at).Text
	if !cell.IsDate(text) {
		return 0, 0, false
	}
	written, _ := cell.ParseDate(text)
	var days []int64
	for _, order := range []string{"dmy", "mdy"} {
		if day, exists := written.Midnight(order); exists && (len(days) == 0 || !written.Dotted) {
			days = append(days, int64(day))
		}
	}
	if len(days) == 0 {
		return 0, 0, false
	}
	return slices.Min(days), slices.Max(days), true
}
