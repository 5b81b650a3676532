package jobfile

import (
	"cmp"
	"context"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/ical"
	"github.com/ksum/ksum/internal/notice"
)

// settings are the options, with those that need it parsed.
type settings struct {
	*Options
	ctx     context.Context // for the further files and tables that reading opens
	sheets  []string        // of the file, once it is open
	unit    int32           // of bare durations, in seconds; or 0
	dueUnit int32           // of bare due dates
	day     int32           // a day's work
	mark    byte            // the decimal mark, or 0
	start   int64           // in Unix seconds
	rules   calendar.Rules
	// calendars name the files with further closures, and events are what those hold.
	calendars []string
	events    []*ical.Event
	holidays  []calendar.Closure // the events' days, once the calendar is laid

	rate       cell.Amount
	rateInDays bool

	weights    map[string]cell.Decimal // by valueKey; nil if the column holds the weights themselves
	changeover cell.Amount
}

// Check finds the mistakes in the options that need no file to be seen.
func (o *Options) Check() error {
	_, err := o.parse()
	return err
}

func (o *Options) parse() (s settings, err error) {
	s.Options = o
	var ok bool
	if err := s.parseUnits(); err != nil {
		return s, err
	}
	if o.HeaderRow < 0 {
		return s, notice.Setting("header-row", strconv.Itoa(o.HeaderRow), "the number of a row, from 1")
	}
	if s.mark, ok = map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}[o.Decimal]; !ok {
		return s, notice.Setting("decimal", o.Decimal, "point or comma")
	}
	if !cell.IsDateOrder(o.DateOrder) && o.DateOrder != "" {
		return s, notice.Setting("date-order", o.DateOrder, "dmy, mdy or ymd")
	}
	if o.ORLib < 0 || o.ORLib > MaxJobs {
		return s, notice.Setting("orlib", strconv.Itoa(o.ORLib), "a number of jobs")
	}
	if o.Instance < 0 {
		return s, errInstance(o.Instance)
	}
	if o.Columns[column.Due] != "" && o.Columns[column.Delivery] != "" {
		return s, &notice.Notice{Text: "A job has either a due date or a delivery time. Choose one column.", Flag: "delivery-column", Usage: true}
	}
	for _, condition := range o.Where {
		if !operator.MatchString(condition) {
			return s, notice.Setting("where", condition, "a column and a value, such as Machine=12, State!=Done or Due<=2026-10-31")
		}
	}
	if err := o.Options.Check(); err != nil {
		return s, err
	}
	err = cmp.Or(o.parseCalendar(&s), s.parseRate(), s.parseWeights(), s.parseChangeover())
	return s, err
}

func errInstance(number int) error {
	return notice.Setting("instance", strconv.Itoa(number), "the number, from 1, of an instance in a JSON list of them or in a file read with --orlib")
}

var (
	closureBreak = regexp.MustCompile(`\s*(\.\.+|\s(to|-|–)\s)\s*`)
	calendarName = regexp.MustCompile(`(?i)\.(ics|ical)$`)
	isoRange     = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)[/:-](\d{4}-\d\d-\d\d)$`)
)

func (o *Options) parseCalendar(s *settings) (err error) {
	if s.rules.Zone, err = time.LoadLocation(cmp.Or(o.Timezone, "Local")); err != nil {
		return notice.Setting("timezone", o.Timezone, "a time zone, such as Europe/Berlin or UTC")
	}
	s.start = time.Now().Truncate(time.Minute).Unix()
	if o.Start != "" && o.Start != "now" {
		written, midnight, err := o.parseDay("start", o.Start)
		if err != nil {
			return err
		}
		s.start = written.Instant(midnight, 0, s.rules.Zone)
	}
	for _, text := range o.Hours {
		s.rules.Week = cmp.Or(s.rules.Week, new(calendar.Week))
		if err := cell.AddHours(s.rules.Week, text); err != nil {
			return notice.Setting("hours", text, "working hours such as Mon-Fri 08:00-12:00,13:00-17:00 ("+notice.Short(err.Error(), 80)+")")
		}
	}
	for _, text := range o.Closed {
		if calendarName.MatchString(text) {
			s.calendars = append(s.calendars, text)
			continue
		}
		items := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' })
		if _, ok := cell.ParseDate(text); ok { // October 7, 2026
			items = []string{text}
		}
		for _, item := range items {
			closure, err := o.parseClosure(isoRange.ReplaceAllString(strings.TrimSpace(item), "$1..$2"), s.rules.Zone)
			if err != nil {
				return err
			}
			s.rules.Closed = append(s.rules.Closed, closure)
		}
	}
	return nil
}

// parseClosure reads a day, or a range that includes both its ends.
func (o *Options) parseClosure(text string, zone *time.Location) (calendar.Closure, error) {
	ends := closureBreak.Split(text, 2)
	var walls [2]calendar.Wall
	for i, end := range [2]string{ends[0], ends[len(ends)-1]} {
		written, midnight, err := o.parseDay("closed", end)
		if err != nil {
			return calendar.Closure{}, err
		}
		walls[i] = calendar.WallOf(time.Unix(written.Instant(midnight, i*cell.Day, zone), 0).In(zone))
	}
	if walls[1] <= walls[0] {
		return calendar.Closure{}, notice.Setting("closed", text, "a day, or a range that ends after it begins, such as 2026-12-24..2026-12-31")
	}
	return calendar.Closure{From: walls[0], To: walls[1]}, nil
}

func (o *Options) parseDay(flag, text string) (cell.Date, calendar.Wall, error) {
	written, ok := cell.ParseDate(text)
	order := o.DateOrder
	if n := written.Numbers; order == "" && (n[0] > 12 || n[0] == n[1] || written.Dotted && n[1] <= 12) {
		order = "dmy"
	} else if order == "" && n[1] > 12 {
		order = "mdy"
	}
	midnight, exists := written.Midnight(order)
	if !ok || written.Open && order == "" || !exists || !midnight.InRange() {
		return written, 0, notice.Setting(flag, text, "a clear date in the years 1900 to 2999, such as 2026-10-05 or 2026-10-05 08:00")
	}
	return written, midnight, nil
}
