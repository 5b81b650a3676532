package jobfile

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/notice"
)

// settleOrder finds the order of day and month from the values, or failing that
// from a pattern in the header. The header's language is no guide.
func (d *dateReader) settleOrder(rows, allRows []int32) error {
	t, column := d.book.Table, d.book.Columns.Due
	witness := map[string]int{} // a row that can only be read in that order
	for _, row := range allRows {
		if text := t.Cell(int(row), column).Text; len(text) < 5 || text[4] != '-' || text[1] < '0' || text[2] < '0' { // not ISO
			if written, ok := parseDate(text); ok && written.open && (written.numbers[0] > 12) != (written.numbers[1] > 12) {
				d.order = map[bool]string{true: "dmy", false: "mdy"}[written.numbers[0] > 12]
				if _, seen := witness[d.order]; !seen {
					witness[d.order] = int(row)
				}
			}
		}
	}
	if dmy, mdy := witness["dmy"], witness["mdy"]; len(witness) == 2 {
		return d.cellError(mdy, column, "has the month first, but "+notice.Quote(t.Cell(dmy, column).Text)+" in "+t.Place(dmy, -1)+" has the day first. Write all dates one way")
	}
	if row, ok := witness[d.order]; ok {
		_, planned := slices.BinarySearch(rows, int32(row))
		d.book.DatesNeedContext = !planned
	}
	d.order = cmp.Or(d.order, d.header.headings[column].dateOrder)
	for _, row := range rows {
		written, ok := d.parse(t.Cell(int(row), column))
		if !ok || !written.open {
			if d.order != "" {
				break
			}
			continue
		}
		if d.order == "" && written.numbers[0] != written.numbers[1] && max(written.numbers[0], written.numbers[1]) <= 12 {
			return d.cellError(int(row), column, "could have the day or the month first, and no other date in the column settles it").Use("date-order", "dmy or --date-order mdy")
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
func (d *dateReader) checkYearIsLast(row int, written date) error {
	const year = 365 * day
	distance := func(order string) int64 {
		midnight, exists := written.midnight(order)
		if !exists {
			return math.MaxInt64
		}
		return max(int64(midnight)-d.start, d.start-int64(midnight))
	}
	if written.short && distance("ymd") < year && distance(d.order) > year {
		return d.cellError(row, d.book.Columns.Due, "could have the year first or last").Use("date-order", "ymd, dmy or mdy")
	}
	return nil
}
