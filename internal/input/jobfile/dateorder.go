package jobfile

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

// settleOrder finds the order of day and month from the values, or failing that
// from a pattern in the header. The header's language is no guide.
func (d *dateColumn) settleOrder() error {
	t, rows := d.Table, d.planned
	witness := map[string]int{} // a row that can only be read in that order
	for _, row := range d.all {
		if text := t.Cell(int(row), d.at).Text; len(text) < 5 || text[4] != '-' || text[1] < '0' || text[2] < '0' { // not ISO
			if written, ok := cell.ParseDate(text); ok && written.Open && (written.Numbers[0] > 12) != (written.Numbers[1] > 12) {
				d.order = map[bool]string{true: "dmy", false: "mdy"}[written.Numbers[0] > 12]
				if _, seen := witness[d.order]; !seen {
					witness[d.order] = int(row)
				}
			}
		}
	}
	if dmy, mdy := witness["dmy"], witness["mdy"]; len(witness) == 2 {
		return d.cellError(mdy, d.at, "has the month first, but "+notice.Quote(t.Cell(dmy, d.at).Text)+" in "+t.Place(dmy, -1)+" has the day first. Write all dates one way")
	}
	if row, ok := witness[d.order]; ok {
		_, planned := slices.BinarySearch(rows, int32(row))
		d.needsContext = !planned
	}
	d.order = cmp.Or(d.order, d.heading(d.role).DateOrder)
	for _, row := range rows {
		written, ok := d.parse(t.Cell(int(row), d.at))
		if !ok || !written.Open {
			if d.order != "" {
				break
			}
			continue
		}
		if d.order == "" && written.Numbers[0] != written.Numbers[1] && max(written.Numbers[0], written.Numbers[1]) <= 12 {
			return d.cellError(int(row), d.at, "could have the day or the month first, and no other date in the column settles it").Use("date-order", "dmy or --date-order mdy")
		}
		if d.order != "" {
			return d.checkYearIsLast(int(row), written)
		}
	}
	d.order = cmp.Or(d.order, "dmy")
	return nil
}

// checkYearIsLast doubts a date such as 26-10-05, if it is only near the start
// with the year first.
func (d *dateColumn) checkYearIsLast(row int, written cell.Date) error {
	const year = 365 * cell.Day
	distance := func(order string) int64 {
		midnight, exists := written.Midnight(order)
		if !exists {
			return math.MaxInt64
		}
		return max(int64(midnight)-d.start, d.start-int64(midnight))
	}
	if written.Short && distance("ymd") < year && distance(d.order) > year {
		return d.cellError(row, d.at, "could have the year first or last").Use("date-order", "ymd, dmy or mdy")
	}
	return nil
}
