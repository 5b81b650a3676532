package jobfile

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/formula"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// The spreadsheet day numbers of the years 2000 to 2099.
const firstSerial, lastSerial = 36526, 73050

// The time of day of a date that has none: a release date, and any other.
const startOfDay, endOfDay = 0, cell.Day

const anyClockHeader = `time, time of day, uhrzeit, hora, heure, ora`

// clockHeaders name the time of day that goes with either kind of date.
var clockHeaders = map[int]map[string]bool{
	startOfDay: cell.WordSet(anyClockHeader + `, release time, ready time, arrival time`),
	endOfDay:   cell.WordSet(anyClockHeader + `, due time, deadline time, hora de entrega, heure de livraison`),
}

// A dateColumn reads a column of dates.
type dateColumn struct {
	*selection
	role  column.Role
	at    int   // the column
	clock int   // the time of day of a date that has none
	start int64 // of the plan, in Unix seconds
	zone  *time.Location

	order   string
	serials bool // the dates are a spreadsheet's day numbers
	today   bool // they are times of day, on the day of the start
	// dayOnly says that a spreadsheet's cells show midnight only for want of a time.
	dayOnly bool
	// clockColumn holds the dates' times of day, or is −1.
	clockColumn int
}

// findDates returns nil if a role's cells are plain numbers or durations.
func findDates(s *selection, role column.Role, clock int, set *settings, log *notes) *dateColumn {
	rows, noun := s.planned, role.Spec().Noun
	all := func(test func(c table.Cell) bool) bool {
		found := false
		for _, row := range rows {
			if c := s.Cell(int(row), s.columns[role]); !cell.IsBlank(c.Text) {
				if found = true; !test(c) {
					return false
				}
			}
		}
		return found
	}
	d := &dateColumn{selection: s, role: role, at: s.columns[role], clock: clock, start: set.start, zone: set.rules.Zone, order: set.DateOrder, clockColumn: -1}
	isSerial := func(c table.Cell) bool { _, ok := s.serial(c); return ok }
	switch started := set.Start != ""; {
	case all(isCompactDate):
		log.add(notice.New("The %ss were read as year, month and day run together.", noun))
	case set.dueUnit == 0 && all(isSerial):
		if !started {
			if len(rows) < 100 {
				log.add(notice.New("The %ss were read as plain numbers, but may be a spreadsheet's day numbers.", noun).UseTo("read them as dates", "start", "DATE"))
			}
			return nil
		}
		d.serials = true
		log.add(notice.New("The %ss were read as a spreadsheet's day numbers, counted from %d.", noun, map[bool]int{false: 1900, true: 1904}[s.From1904]))
	case started && all(func(c table.Cell) bool {
		_, ok := timeOfDay(c.Text)
		return ok && !strings.Contains(c.Text, "h")
	}):
		d.today = true
		log.add(notice.New("The %ss were read as times on the day of the start.", noun))
	default:
		// One date makes it a column of dates, so that the odd cell gets the blame.
		for _, row := range rows[:min(len(rows), headerSearchRows)] {
			if text := s.text(int(row), role); !cell.IsBlank(text) && isDate(text) {
				return d
			}
		}
		if all(func(c table.Cell) bool { return isDate(c.Text) }) {
			return d
		}
		return nil
	}
	return d
}

func isDate(text string) bool {
	if n, ok := cell.SplitNumeral(text); ok {
		if point, comma := n.Marks(); point || comma {
			return false
		}
	}
	_, ok := cell.ParseDate(text)
	return ok
}

func isCompactDate(c table.Cell) bool {
	d, ok := cell.ParseDate(c.Text)
	_, exists := d.Midnight("")
	return ok && exists && len(c.Text) == 8 && cell.IsPlainInteger(c.Text) && strings.HasPrefix(c.Text, "20")
}

// timeOfDay refuses a bare 14.30, which may as well be a decimal number of hours.
func timeOfDay(text string) (cell.Date, bool) {
	written, ok := cell.TimeOfDay(text)
	return written, ok && !cell.IsNumber(text) && strings.ContainsAny(text, ":mMh")
}

func (s *sheet) serial(c table.Cell) (cell.Date, bool) {
	days, err := strconv.ParseFloat(strings.Replace(c.Text, ",", ".", 1), 64)
	days += formula.Serial(formula.FromSerial(0, s.From1904), false)
	if err != nil || !(days >= firstSerial && days <= lastSerial) {
		return cell.Date{}, false
	}
	seconds := int64(math.Round(days * cell.Day))
	return cell.Date{HasClock: seconds%cell.Day != 0, Clock: int(seconds % cell.Day)}.On(formula.FromSerial(seconds, false)), true
}

func (d *dateColumn) parse(c table.Cell) (written cell.Date, ok bool) {
	switch {
	case d.serials:
		return d.serial(c)
	case d.today:
		written, ok = timeOfDay(c.Text)
		return written.On(time.Unix(d.start, 0).In(d.zone)), ok
	}
	written, ok = cell.ParseDate(c.Text)
	written.HasClock = written.HasClock && !(d.dayOnly && written.Clock == 0)
	return written, ok
}

// settle decides what only the whole column can tell: whether midnight is a time,
// and where the times are. Rows of other machines are evidence too.
func (d *dateColumn) settle(log *notes) {
	noun := d.role.Spec().Noun
	midnights, stored := 0, true
	for _, row := range d.all {
		if d.isEdited(int(row), d.at) { // it must not change what the other cells mean
			continue
		}
		c := d.Cell(int(row), d.at)
		if written, ok := d.parse(c); ok && written.HasClock {
			if written.Clock != 0 || written.HasOffset {
				midnights = 0
				break
			}
			midnights, stored = midnights+1, stored && (c.Kind == table.DateTime || d.heading(d.role).DayOnly)
		} else if ok && c.Kind == table.Text {
			break
		}
	}
	switch d.dayOnly = midnights > 0 && stored; {
	case d.clock == startOfDay: // midnight means the same either way
	case d.dayOnly:
		log.add(notice.New("No %s has a time of day but 0:00, so each was read as the end of its day.", noun))
	case midnights > 0:
		log.add(notice.New("Every %s is at 00:00, which is the very start of that day. If the end of the day is meant, remove the times.", noun))
	}
	next := d.at + 1
	if next < len(d.header.Names) && !slices.Contains(d.numbers.columns, next) && clockHeaders[d.clock][cell.Fold(d.header.Names[next])] {
		d.clockColumn = next
		log.add(notice.New("The column %s gives the %ss their time of day.", notice.Quote(d.header.Names[next]), noun))
	}
}

// read returns a row's date in Unix seconds.
func (d *dateColumn) read(row int) (int64, error) {
	written, ok := d.parse(d.Cell(row, d.at))
	if !ok {
		return 0, d.cellError(row, d.at, "is not a date, as the rest of the column is. Write one such as 2026-10-05 or 2026-10-05 14:30, or leave it blank")
	}
	midnight, exists := written.Midnight(d.order)
	if !exists {
		problem := d.cellError(row, d.at, "is not a day of the calendar. Correct it")
		if written.Open {
			problem.UseTo("change the order of day and month", "date-order", "dmy or mdy")
		}
		return 0, problem
	}
	if !midnight.InRange() {
		return 0, d.cellError(row, d.at, "is outside the years 1900 to 2999. Correct it, or leave it blank for a job with no "+d.role.Spec().Noun)
	}
	if text := d.Cell(row, d.clockColumn).Text; !cell.IsBlank(text) && !written.HasClock {
		clock, ok := timeOfDay(text)
		if !ok {
			return 0, d.cellError(row, d.clockColumn, "is not a time of day. Write one such as 14:30, or leave it blank")
		}
		written.HasClock, written.Clock = true, clock.Clock
	}
	return written.Instant(midnight, d.clock, d.zone), nil
}

// typed rewrites a row's date as a spreadsheet's date, on the plan's clock.
func (d *dateColumn) typed(row int) table.Cell {
	c := d.Cell(row, d.at)
	written, ok := d.parse(c)
	if !ok {
		return c
	}
	if !written.HasClock || written.Clock == d.clock && !written.HasOffset {
		midnight, _ := written.Midnight(d.order)
		return table.Cell{Text: midnight.Time().Format(time.DateOnly), Kind: table.Date}
	}
	instant, _ := d.read(row) // it was read before
	at := time.Unix(instant, 0).In(d.zone)
	// A date cell would not read back as the same instant if it showed midnight,
	// or an hour that the clock repeats.
	if wall := calendar.WallOf(at); wall == wall.Midnight() || wall.In(d.zone) != instant {
		return table.Cell{Text: at.Format(time.RFC3339)}
	}
	return table.Cell{Text: at.Format(time.DateTime), Kind: table.DateTime}
}
