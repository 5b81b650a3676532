package sheet

import (
	"cmp"
	"math"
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

// manyRows are too many to doubt that numbers the size of day numbers are plain ones.
const manyRows = 100

// The time of day of a date that has none: a release date, and any other.
const StartOfDay, EndOfDay = 0, cell.Day

const anyClockHeader = `time, time of day, uhrzeit, hora, heure, ora`

// clockHeaders name the time of day that goes with either kind of date.
var clockHeaders = map[int]map[string]bool{
	StartOfDay: cell.WordSet(anyClockHeader + `, release time, ready time, arrival time`),
	EndOfDay:   cell.WordSet(anyClockHeader + `, due time, deadline time, hora de entrega, heure de livraison`),
}

// Dates reads a column of dates.
type Dates struct {
	View
	Role column.Role
	At   int // the column
	// ClockColumn holds the dates' times of day, or is −1.
	ClockColumn int
	Serials     bool // the dates are a spreadsheet's day numbers
	Today       bool // they are times of day, on the day of the start

	format Format
	order  string
	// ownOrder says that the column is from a second table, which has settled the order.
	ownOrder bool
	unix     bool // the dates are seconds or milliseconds since 1970
	clock    int  // the time of day of a date that has none
	// dayOnly says that a spreadsheet's cells show midnight only for want of a time.
	dayOnly bool
}

// FindDates returns nil if a role's cells are plain numbers or durations. clock is
// StartOfDay or EndOfDay.
func FindDates(s View, role column.Role, clock int, format Format, log *Log) *Dates {
	rows, noun := s.Planned, role.Spec().Noun
	all := func(test func(c table.Cell) bool) bool {
		found := false
		for _, row := range rows {
			if c := s.Cell(int(row), s.Columns[role]); !cell.IsBlank(c.Text) && !cell.MeansNow(c.Text) {
				found = true
				if !test(c) {
					return false
				}
			}
		}
		return found
	}
	d := &Dates{View: s, Role: role, At: s.Columns[role], clock: clock, format: format, order: format.DateOrder, ClockColumn: -1}
	if own := d.homeOrder(); own != "" {
		d.order, d.ownOrder = own, true
	}
	isSerial := func(c table.Cell) bool { _, ok := s.serial(c); return ok }
	switch {
	case all(isCompactDate):
		log.Add(notice.New("The %ss were read as year, month and day run together.", noun))
	case format.DueUnit == 0 && all(isSerial):
		if !format.StartGiven {
			if len(rows) < manyRows {
				log.Add(notice.New("The %ss were read as plain numbers, but may be a spreadsheet's day numbers.", noun).UseTo("read them as dates", "start", "DATE"))
			}
			return nil
		}
		d.Serials = true
		epoch := 1900
		if s.From1904 {
			epoch = 1904
		}
		log.Add(notice.New("The %ss were read as a spreadsheet's day numbers, counted from %d.", noun, epoch))
	case format.StartGiven && format.DueUnit == 0 && all(func(c table.Cell) bool { _, ok := cell.UnixTime(c.Text); return ok }):
		d.unix = true
		log.Add(notice.New("The %ss were read as Unix times, counted from 1970.", noun))
	case format.StartGiven && all(func(c table.Cell) bool {
		_, ok := cell.ClearTimeOfDay(c.Text)
		return ok && !strings.Contains(c.Text, "h")
	}):
		d.Today = true
		log.Add(notice.New("The %ss were read as times on the day of the start.", noun))
	default:
		// One date makes it a column of dates, so that the odd cell gets the blame.
		for _, row := range rows[:min(len(rows), TopRows)] {
			if text := s.TextOf(int(row), role); !cell.IsBlank(text) && cell.IsDate(text) {
				return d
			}
		}
		if all(func(c table.Cell) bool { return cell.IsDate(c.Text) }) {
			return d
		}
		return nil
	}
	return d
}

func isCompactDate(c table.Cell) bool {
	d, ok := cell.ParseDate(c.Text)
	_, exists := d.Midnight("")
	return ok && exists && len(c.Text) == 8 && cell.IsPlainInteger(c.Text) && strings.HasPrefix(c.Text, "20")
}

func (s *Sheet) serial(c table.Cell) (cell.Date, bool) {
	days, err := strconv.ParseFloat(strings.Replace(c.Text, ",", ".", 1), 64)
	days += formula.Serial(formula.FromSerial(0, s.From1904), false)
	if err != nil || !(days >= firstSerial && days <= lastSerial) {
		return cell.Date{}, false
	}
	seconds := int64(math.Round(days * cell.Day))
	return cell.Date{HasClock: seconds%cell.Day != 0, Clock: int(seconds % cell.Day)}.On(formula.FromSerial(seconds, false)), true
}

func (d *Dates) parse(c table.Cell) (written cell.Date, ok bool) {
	switch {
	case d.Serials:
		return d.serial(c)
	case d.unix:
		at, ok := cell.UnixTime(c.Text)
		return cell.Date{HasClock: true, Clock: int(at.Unix() % cell.Day), HasOffset: true}.On(at), ok
	case d.Today:
		written, ok = cell.ClearTimeOfDay(c.Text)
		return written.On(time.Unix(d.format.Start, 0).In(d.format.Zone)), ok
	}
	written, ok = cell.ParseDate(c.Text)
	if d.dayOnly && written.Clock == 0 {
		written.HasClock, written.HasOffset = false, false
	}
	return written, ok
}

// Settle decides what only the whole column can tell: whether midnight is a time,
// and where the times are. Rows of other machines are evidence too.
func (d *Dates) Settle(log *Log) {
	noun := d.Role.Spec().Noun
	midnights, stored := 0, true
	for _, row := range d.All {
		if d.isEdited(int(row), d.At) { // it must not change what the other cells mean
			continue
		}
		c := d.Cell(int(row), d.At)
		if written, ok := d.parse(c); ok && written.HasClock {
			if written.Clock != 0 || d.unix {
				midnights = 0
				break
			}
			midnights++
			stored = stored && !written.HasOffset && (c.Kind == table.DateTime || d.HeadingOf(d.Role).DayOnly)
		} else if ok && c.Kind == table.Text {
			break
		}
	}
	d.dayOnly = midnights > 0 && stored || d.format.WholeDays
	switch {
	case d.clock == StartOfDay, d.format.WholeDays: // midnight means the same either way, or as the user says
	case d.dayOnly:
		log.Add(notice.New("No %s has a time of day but 0:00, so each was read as the end of its day.", noun))
	case midnights > 0:
		log.Add(notice.New("Every %s is at 00:00, which is the very start of that day.", noun).
			Advise("read each as its whole day", "Read whole days", "whole-days", "true"))
	}
	next := d.At + 1
	if next < len(d.Header.Names) && !d.Measures(next) && clockHeaders[d.clock][cell.Fold(d.Header.Names[next])] {
		d.ClockColumn = next
		log.Add(notice.New("The column %s gives the %ss their time of day.", notice.Quote(d.Header.Names[next]), noun))
	}
}

// Read returns a row's date in Unix seconds.
func (d *Dates) Read(row int) (int64, error) {
	if cell.MeansNow(d.Cell(row, d.At).Text) {
		return d.format.Start, nil
	}
	written, ok := d.parse(d.Cell(row, d.At))
	if !ok {
		return 0, d.CellError(row, d.At, "is not a date, as the rest of the column is. Write one such as 2026-10-05 or 2026-10-05 14:30, or leave it blank")
	}
	midnight, exists := written.Midnight(d.order)
	if !exists {
		problem := d.CellError(row, d.At, "is not a day of the calendar. Correct it")
		if written.Open {
			problem.UseTo("change the order of day and month", "date-order", "dmy or mdy")
		}
		return 0, problem
	}
	if !midnight.InRange() {
		return 0, d.CellError(row, d.At, "is outside the years 1900 to 2999. Correct it, or leave it blank for a job with no "+d.Role.Spec().Noun)
	}
	if text := d.Cell(row, d.ClockColumn).Text; !cell.IsBlank(text) && !written.HasClock {
		clock, ok := cell.ClearTimeOfDay(text)
		if !ok {
			return 0, d.CellError(row, d.ClockColumn, "is not a time of day. Write one such as 14:30, or leave it blank")
		}
		written.HasClock, written.Clock = true, clock.Clock
	}
	return written.Instant(midnight, d.clock, d.format.Zone), nil
}

// Typed rewrites a row's date as a spreadsheet's date, on the plan's clock.
func (d *Dates) Typed(row int) table.Cell {
	c := d.Cell(row, d.At)
	written, ok := d.parse(c)
	if !ok {
		return c
	}
	if !written.HasClock || written.Clock == d.clock && !written.HasOffset {
		midnight, _ := written.Midnight(d.order)
		return table.Cell{Text: midnight.Time().Format(time.DateOnly), Kind: table.Date}
	}
	instant, _ := d.Read(row) // it was read before
	at := time.Unix(instant, 0).In(d.format.Zone)
	// A date cell would not read back as the same instant if it showed midnight,
	// or an hour that the clock repeats.
	if wall := calendar.WallOf(at); wall == wall.Midnight() || wall.In(d.format.Zone) != instant {
		return table.Cell{Text: at.Format(time.RFC3339)}
	}
	return table.Cell{Text: at.Format(time.DateTime), Kind: table.DateTime}
}

// MayHoldClock reports whether a column is named for the time of day of a date.
func (s *Sheet) MayHoldClock(at int) bool {
	if at >= len(s.Header.Names) {
		return false
	}
	name := cell.Fold(s.Header.Names[at])
	return clockHeaders[StartOfDay][name] || clockHeaders[EndOfDay][name]
}

// CompareWith orders a row's date against that of --where: by whole days, unless that has a time.
func (d *Dates) CompareWith(value string) (func(row int) (int, error), error) {
	format := d.format
	if first, _ := d.parse(d.Cell(int(d.Planned[0]), d.At)); first.Open {
		format.DateOrder = d.order
	}
	written, midnight, err := format.ParseDay("where", value)
	instant := written.Instant(midnight, 0, d.format.Zone)
	return func(row int) (int, error) {
		own, err := d.Read(row)
		if err != nil || written.HasClock {
			return cmp.Compare(own, instant), err
		}
		if date, isDate := d.parse(d.Cell(row, d.At)); isDate && !date.HasOffset {
			day, _ := date.Midnight(d.order)
			return cmp.Compare(day, midnight), nil
		}
		return cmp.Compare(calendar.WallOf(time.Unix(own, 0).In(d.format.Zone)).Midnight(), midnight), nil
	}, err
}
