package jobfile

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

// A witness is a date that can only be read in one order of day and month.
type witness struct {
	*dateColumn
	row int
}

// settleOrder finds one order of day and month for all columns of dates: from
// their values, or failing that from a pattern in a header. The header's language
// is no guide. It reports whether a row that was left out settled it.
func settleOrder(columns []*dateColumn, log *notes) (needsContext bool, err error) {
	witnesses := map[string]witness{}
	for _, d := range columns {
		d.findWitnesses(witnesses)
	}
	if dmy, mdy := witnesses["dmy"], witnesses["mdy"]; len(witnesses) == 2 {
		return false, mdy.cellError(mdy.row, mdy.at, "has the month first, but "+notice.Quote(dmy.Cell(dmy.row, dmy.at).Text)+" in "+dmy.Place(dmy.row, dmy.at)+" has the day first. Write all dates one way")
	}
	var order string
	var source *dateColumn
	for only, w := range witnesses {
		_, planned := slices.BinarySearch(w.planned, int32(w.row))
		order, source, needsContext = only, w.dateColumn, !planned
	}
	for _, d := range columns {
		switch pattern := d.heading(d.role).DateOrder; {
		case pattern == "" || pattern == order:
		case order == "":
			order, source = pattern, d
		case source.at != d.at:
			return false, notice.New("The columns %s and %s differ in the order of day and month. Write all dates one way.", notice.Quote(source.name(source.role)), notice.Quote(d.name(d.role)))
		}
	}
	var dotted string
	for _, d := range columns {
		guessed, err := d.takeOrder(order)
		if dotted = cmp.Or(dotted, guessed); err != nil {
			return false, err
		}
	}
	if dotted != "" {
		log.add(notice.New("%s was read with the day first, as is usual with dots.", notice.Quote(dotted)).UseTo("change that", "date-order", "mdy"))
	}
	return needsContext, nil
}

// findWitnesses adds the column's first witness of each order that has none yet.
func (d *dateColumn) findWitnesses(witnesses map[string]witness) {
	for _, row := range d.all {
		if text := d.Cell(int(row), d.at).Text; len(text) < 5 || text[4] != '-' || text[1] < '0' || text[2] < '0' { // not ISO
			if written, ok := cell.ParseDate(text); ok && written.Open && (written.Numbers[0] > 12) != (written.Numbers[1] > 12) {
				order := map[bool]string{true: "dmy", false: "mdy"}[written.Numbers[0] > 12]
				if _, seen := witnesses[order]; !seen {
					witnesses[order] = witness{d, int(row)}
				}
			}
		}
	}
}

// takeOrder checks that an order, which is empty if nothing settled it, leaves no
// date in doubt. It returns the first date that only its dots settle.
func (d *dateColumn) takeOrder(order string) (dotted string, err error) {
	d.order = cmp.Or(order, "dmy")
	for _, row := range d.planned {
		c := d.Cell(int(row), d.at)
		written, ok := d.parse(c)
		switch open := ok && written.Open; {
		case order != "" && open:
			return "", d.checkYearIsLast(int(row), written)
		case order != "":
			return "", nil
		case !open || written.Numbers[0] == written.Numbers[1] || max(written.Numbers[0], written.Numbers[1]) > 12:
		case !written.Dotted:
			return "", d.cellError(int(row), d.at, "could have the day or the month first, and no other date settles it").Use("date-order", "dmy or --date-order mdy")
		case dotted == "":
			dotted, err = c.Text, d.checkYearIsLast(int(row), written)
		}
	}
	return dotted, err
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
