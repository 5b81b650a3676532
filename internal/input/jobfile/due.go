package jobfile

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// The spreadsheet day numbers of the years 2000 to 2099.
const firstSerial, lastSerial = 36526, 73050

// A dateReader reads a column of due dates.
type dateReader struct {
	*reader
	order   string
	serials bool // the dates are a spreadsheet's day numbers
	today   bool // they are times of day, on the day of the start
	// dayOnly says that a spreadsheet's cells show midnight only for want of a time.
	dayOnly bool
	// clockColumn holds the dates' times of day, or is −1.
	clockColumn int
}

// newDateReader returns nil if the due dates are plain numbers or durations.
func (r *reader) newDateReader(rows []int32) *dateReader {
	t, column := r.book.Table, r.book.Columns.Due
	all := func(test func(cell table.Cell) bool) bool {
		found := false
		for _, row := range rows {
			if cell := t.Cell(int(row), column); !isBlank(cell.Text) {
				if found = true; !test(cell) {
					return false
				}
			}
		}
		return found
	}
	d := &dateReader{reader: r, order: r.options.DateOrder, clockColumn: -1}
	isSerial := func(cell table.Cell) bool { _, ok := d.serial(cell); return ok }
	switch started := r.options.Start != ""; {
	case all(isCompactDate):
		r.note(notice.New("The due dates were read as year, month and day run together."))
	case all(isSerial):
		if !started {
			if len(rows) < 100 {
				r.note(notice.New("The due dates were read as plain numbers, but may be a spreadsheet's day numbers.").UseTo("read them as dates", "start", "DATE"))
			}
			return nil
		}
		d.serials = true
		r.note(notice.New("The due dates were read as a spreadsheet's day numbers, counted from 1900."))
	case started && all(func(cell table.Cell) bool {
		_, ok := timeOfDay(cell.Text)
		return ok && !strings.Contains(cell.Text, "h")
	}):
		d.today = true
		r.note(notice.New("The due times were read as times on the day of the start."))
	default:
		// One date makes it a column of dates, so that the odd cell gets the blame.
		for _, row := range rows[:min(len(rows), headerSearchRows)] {
			if text := t.Cell(int(row), column).Text; !isBlank(text) && r.isDate(text) {
				return d
			}
		}
		if all(func(cell table.Cell) bool { return r.isDate(cell.Text) }) {
			return d
		}
		return nil
	}
	return d
}

func (r *reader) isDate(text string) bool {
	if n, ok := splitNumeral(text); ok {
		if point, comma := n.marks(); point || comma {
			return false
		}
	}
	_, ok := parseDate(text)
	return ok
}

func isCompactDate(cell table.Cell) bool {
	d, ok := parseDate(cell.Text)
	_, exists := d.midnight("")
	return ok && exists && len(cell.Text) == 8 && isPlainInteger(cell.Text) && strings.HasPrefix(cell.Text, "20")
}

func timeOfDay(text string) (d date, ok bool) {
	return d, len(text) < longestDate && !isNumber(text) && strings.ContainsAny(text, ":mMh") && d.readClock(tokenize(text, nil))
}

func (d *dateReader) serial(cell table.Cell) (date, bool) {
	days, err := strconv.ParseFloat(strings.Replace(cell.Text, ",", ".", 1), 64)
	if err != nil || !(days >= firstSerial && days <= lastSerial) {
		return date{}, false
	}
	seconds := int64(math.Round(days * day))
	at := table.FromSerial(seconds, false)
	return date{numbers: [3]int{at.Year(), int(at.Month()), at.Day()}, hasClock: seconds%day != 0, clock: int(seconds % day)}, true
}

func (d *dateReader) parse(cell table.Cell) (written date, ok bool) {
	switch {
	case d.serials:
		return d.serial(cell)
	case d.today:
		written, ok = timeOfDay(cell.Text)
		start := time.Unix(d.start, 0).In(d.rules.Zone)
		written.numbers = [3]int{start.Year(), int(start.Month()), start.Day()}
		return written, ok
	}
	written, ok = parseDate(cell.Text)
	written.hasClock = written.hasClock && !d.dayOnly
	return written, ok
}

// settle decides what only the whole column can tell: the order of day and
// month, and whether midnight is a time. Rows of other machines are evidence too.
func (d *dateReader) settle(rows, allRows []int32) error {
	t, column := d.book.Table, d.book.Columns.Due
	midnights, stored := 0, true
	for _, row := range allRows {
		cell := t.Cell(int(row), column)
		if written, ok := d.parse(cell); ok && written.hasClock {
			if written.clock != 0 || written.hasOffset {
				midnights = 0
				break
			}
			midnights, stored = midnights+1, stored && cell.Kind == table.DateTime
		} else if ok && cell.Kind == table.Text {
			break
		}
	}
	if d.dayOnly = midnights > 0 && stored; d.dayOnly {
		d.note(notice.New("No due date has a time of day but 0:00, so each was read as the end of its day."))
	} else if midnights > 0 {
		d.note(notice.New("Every due time is 00:00, which is the very start of that day. If the end of the day is meant, remove the times."))
	}
	next, c := column+1, d.book.Columns
	if next < len(d.header.names) && next != c.Duration && next != c.Setup && clockHeaders[fold(d.header.names[next])] {
		d.clockColumn = next
		d.note(notice.New("The column %s gives the due dates their time of day.", notice.Quote(d.header.names[next])))
	}
	if d.order != "" {
		return nil
	}
	return d.settleOrder(rows, allRows)
}

// read returns a row's due date in Unix seconds. With no time, that is the end of the day.
func (d *dateReader) read(row int) (int64, error) {
	column := d.book.Columns.Due
	written, ok := d.parse(d.book.Table.Cell(row, column))
	if !ok {
		return 0, d.cellError(row, column, "is not a date, as the rest of the column is. Write one such as 2026-10-05 or 2026-10-05 14:30, or leave it blank")
	}
	midnight, exists := written.midnight(d.order)
	if !exists {
		problem := d.cellError(row, column, "is not a day of the calendar. Correct it")
		if written.open {
			problem.UseTo("change the order of day and month", "date-order", "dmy or mdy")
		}
		return 0, problem
	}
	if !inCalendar(midnight) {
		return 0, d.cellError(row, column, "is outside the years 1900 to 2999. Correct it, or leave it blank for a job with no due date")
	}
	if text := d.book.Table.Cell(row, d.clockColumn).Text; !isBlank(text) && !written.hasClock {
		clock, ok := timeOfDay(text)
		if !ok {
			return 0, d.cellError(row, d.clockColumn, "is not a time of day. Write one such as 14:30, or leave it blank")
		}
		written.hasClock, written.clock = true, clock.clock
	}
	return written.instant(midnight, day, d.rules.Zone), nil
}

// typed rewrites a job's due cell as a spreadsheet's date, on the plan's clock.
func (d *dateReader) typed(cell table.Cell, job Job) table.Cell {
	written, ok := d.parse(cell)
	if !ok {
		return cell
	}
	if !written.hasClock || written.clock == day && !written.hasOffset {
		midnight, _ := written.midnight(d.order)
		return table.Cell{Text: midnight.Time().Format(time.DateOnly), Kind: table.Date}
	}
	due := time.Unix(job.DueAt, 0).In(d.rules.Zone)
	// A date cell would not read back as the same instant if it showed midnight,
	// or an hour that the clock repeats.
	if wall := calendar.WallOf(due); wall == wall.Midnight() || wall.In(d.rules.Zone) != job.DueAt {
		return table.Cell{Text: due.Format(time.RFC3339)}
	}
	return table.Cell{Text: due.Format(time.DateTime), Kind: table.DateTime}
}
