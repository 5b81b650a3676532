package jobfile

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/jobfile/layout"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/jobfile/pick"
	"github.com/ksum/ksum/internal/input/jobfile/roles"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// settings are the options, parsed and dealt out. Each stage gets a copy of its own.
type settings struct {
	layout     layout.Settings
	roles      roles.Settings
	pick       pick.Settings
	measure    measure.Settings
	changeover changeover.Settings
	axis       axis.Settings
	wait       *cell.Amount // after every step, or nil
	freeze     *cell.Amount // or nil
	calendars  axis.Calendars
}

// Check finds the mistakes in the options that need no file to be seen.
func (o *Options) Check() error {
	_, err := o.parse()
	return err
}

func (o *Options) parse() (s settings, err error) {
	format, err := o.parseUnits()
	if err != nil {
		return s, err
	}
	if err := o.checkForms(); err != nil {
		return s, err
	}
	format.Mark, format.DateOrder, format.WholeDays = decimalMarks[o.Decimal], o.DateOrder, o.WholeDays
	if s.axis, s.calendars, err = o.parseWorkingTime(format); err != nil {
		return s, err
	}
	format.Zone, format.Week = s.axis.Rules.Zone, weekOfWork(s.axis.Rules.Week, format.Day)
	format.Start, format.StartGiven = s.axis.Start, o.Start != ""

	s.layout = layout.Settings{Sheet: o.Sheet, Seconds: append([]string{o.Routing, o.MachineTimes, o.Machines}, o.Joins...), HeaderRow: o.HeaderRow, ORLib: o.ORLib, Form: o.Form, Instance: o.Instance, Columns: o.Columns, HasRate: o.hasRate()}
	s.roles = roles.Settings{Columns: o.Columns, Unit: format.Unit, Day: format.Day, HasRate: o.hasRate(), HasCodedWeights: o.Weights != "",
		HasChangeovers: len(o.changeoverFlags()) > 0, HasCurrentFamily: o.CurrentFamily != ""}
	if len(o.Families) > 0 {
		s.roles.Columns[column.Family], s.roles.Families = o.Families[0], o.Families[1:]
	}
	if s.roles.UnitOf, err = o.parseUnitsOf(format.Day); err != nil {
		return s, err
	}
	s.pick = pick.Settings{Format: format, Where: o.Where, FirstWhere: o.FirstWhere, MayLack: o.hasOldWhere, Unique: o.Unique, Done: o.Edits.Done, SkipBadRows: o.SkipBadRows, MaxJobs: cmp.Or(o.MaxJobs, MaxJobs)}
	if s.measure, err = o.parseMeasures(format); err != nil {
		return s, err
	}
	if s.wait, err = o.checkShop(format); err != nil {
		return s, err
	}
	if s.freeze, err = parseLength("freeze", o.Freeze, format); err != nil {
		return s, err
	}
	s.changeover, err = o.parseChangeovers(format)
	s.changeover.Unit = s.roles.UnitOf[changeover.UnitName]
	delete(s.roles.UnitOf, changeover.UnitName)
	return s, err
}

var decimalMarks = map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}

// checkForms checks the options that are used as they were typed.
func (o *Options) checkForms() error {
	if o.HeaderRow < 0 {
		return notice.Setting("header-row", strconv.Itoa(o.HeaderRow), "the number of a row, from 1")
	}
	if _, ok := decimalMarks[o.Decimal]; !ok {
		return notice.Setting("decimal", o.Decimal, "point or comma")
	}
	if !cell.IsDateOrder(o.DateOrder) && o.DateOrder != "" {
		return notice.Setting("date-order", o.DateOrder, "dmy, mdy or ymd")
	}
	if o.ORLib < 0 || o.ORLib > MaxJobs {
		return notice.Setting("orlib", strconv.Itoa(o.ORLib), "a number of jobs")
	}
	if o.Instance < 0 {
		return errInstance(o.Instance)
	}
	if o.Columns[column.Due] != "" && o.Columns[column.Delivery] != "" {
		return &notice.Notice{Text: "A job has either a due date or a delivery time. Choose one column.", Flag: "delivery-column", Usage: true}
	}
	for _, condition := range o.Where {
		if !pick.IsCondition(condition) {
			return notice.Setting("where", condition, "a column and a value, such as Machine=12, State!=Done or Due<=2026-10-31")
		}
	}
	for _, condition := range o.FirstWhere {
		if !pick.IsCondition(condition) {
			return notice.Setting("first-where", condition, "a column and a value, such as Status=Running")
		}
	}
	return cmp.Or(o.checkForget(), o.Options.Check())
}

func errInstance(number int) error {
	return notice.Setting("instance", strconv.Itoa(number), "the number, from 1, of an instance in a JSON list of them or in a file read with --orlib")
}

func (o *Options) parseUnits() (f sheet.Format, err error) {
	var ok bool
	f.Day, ok = cell.ParseUnit(o.Day)
	if o.Day != "" && (!ok || f.Day > cell.Day || cell.Unit(o.Day) != 0) {
		return f, notice.Setting("day", o.Day, "the length of a day's work, such as 8h or 7h30")
	}
	if f.Milli = o.Unit == "ms"; f.Milli {
		f.Unit = 1
	} else if f.Unit, err = parseUnit("unit", o.Unit, f.Day); err != nil {
		return f, err
	}
	f.DueUnit, err = parseUnit("due-unit", o.DueUnit, f.Day)
	return f, err
}

func (o *Options) parseUnitsOf(day int32) (units map[string]int32, err error) {
	units = map[string]int32{}
	for _, item := range o.UnitOf {
		at := strings.LastIndexByte(item, '=')
		if at < 1 || at == len(item)-1 {
			return nil, notice.Setting("unit-of", item, "a column and its unit, such as Arrival=min")
		}
		if units[strings.TrimSpace(item[:at])], err = parseUnit("unit-of", item[at+1:], day); err != nil {
			return nil, err
		}
	}
	return units, nil
}

// parseLength reads a setting's length of time, which is nil if it is not given.
func parseLength(flag, text string, format sheet.Format) (*cell.Amount, error) {
	if text == "" {
		return nil, nil
	}
	length, err := format.Amount(text)
	if err != nil || length.Digits < 0 {
		return nil, notice.Setting(flag, text, "a length of time, such as 30min or 1.5h")
	}
	return &length, nil
}

func parseUnit(flag, text string, day int32) (int32, error) {
	seconds, ok := cell.ParseUnit(text)
	if !ok && text != "" {
		return 0, notice.Setting(flag, text, "a unit of time, such as s, min, h, d or 8h")
	}
	if cell.Unit(text) != 0 {
		return sheet.WorkUnit(seconds, day), nil
	}
	return seconds, nil
}

// hasRate reports whether durations come from quantities over a rate.
func (o *Options) hasRate() bool { return o.Rate != "" || o.Columns[column.Rate] != "" }

func (o *Options) parseMeasures(format sheet.Format) (s measure.Settings, err error) {
	s = measure.Settings{Format: format, HasRate: o.hasRate(), HasHours: len(o.Hours) > 0, HasClosures: len(o.Closed) > 0, SkipBadRows: o.SkipBadRows}
	switch {
	case o.Rate != "" && o.Columns[column.Rate] != "":
		return s, &notice.Notice{Text: "A rate is either one for all jobs or in a column. Choose one.", Flag: "rate", Hint: "Leave out this or --rate-column.", Usage: true}
	case o.hasRate() && o.Columns[column.Duration] != "":
		return s, &notice.Notice{Text: "A job has either a duration or a rate. Choose one.", Flag: "duration-column", Hint: "Leave out this or the rate.", Usage: true}
	case o.Rate != "":
		s.Rate, s.RateInDays, err = format.Notation().Rate(o.Rate)
		if err != nil || s.Rate.Digits <= 0 || s.Rate.Seconds == 0 {
			return s, notice.Setting("rate", o.Rate, "so many in a unit of time, such as 500/h")
		}
	}
	if s.Default, err = parseLength("default-duration", o.DefaultDuration, format); err != nil {
		return s, err
	}
	s.Weights, err = measure.ParseWeights(o.Weights, format)
	return s, err
}

// changeoverFlags lists the flags that were given for the time of a changeover.
func (o *Options) changeoverFlags() []string {
	return givenFlags(map[string]string{"changeover": o.Changeover, "changeover-column": o.Columns[column.Changeover], "changeovers": o.Changeovers})
}

func (o *Options) parseChangeovers(format sheet.Format) (s changeover.Settings, err error) {
	s = changeover.Settings{Table: o.Changeovers, InColumn: o.Columns[column.Changeover] != "", Current: o.CurrentFamily, Format: format, MemoryBytes: o.ReadingBytes()}
	if flags := o.changeoverFlags(); len(flags) > 1 {
		return s, &notice.Notice{Text: "Changeovers come from one time, a column or a table. Choose one.", Flag: flags[1], Hint: "Leave out this or --" + flags[0] + ".", Usage: true}
	}
	s.Time, err = parseLength("changeover", o.Changeover, format)
	return s, err
}
