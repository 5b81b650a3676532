package jobfile

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
)

// FormSettings say where a file has its table, which is not so in a written plan.
var FormSettings = []string{"sheet", "header-row", "encoding", "separator", "orlib", "instance"}

// Start is when a dated plan starts, as the setting takes it.
func (b *Book) Start() string {
	start := time.Unix(b.Calendar.Start, 0).In(b.Calendar.Zone)
	if IsRepeated(start) {
		return start.Format(time.RFC3339)
	}
	return strings.TrimSuffix(start.Format(time.DateTime), ":00")
}

// IsRepeated reports whether the clock shows a time twice, so that only an offset says which is meant.
func IsRepeated(t time.Time) bool {
	from, to := t.ZoneBounds()
	_, own := t.Zone()
	_, before := from.Add(-time.Second).Zone()
	_, after := to.Zone()
	isSecond := !from.IsZero() && t.Sub(from) < time.Duration(before-own)*time.Second
	isFirst := !to.IsZero() && to.Sub(t) <= time.Duration(own-after)*time.Second
	return isFirst || isSecond
}

// SettingsInForce are those that were given, and the start even if it was not.
func (b *Book) SettingsInForce() saved.Settings {
	settings := b.Settings.Without()
	if start := settings["start"]; b.Dated && (len(start) == 0 || start[0] == "now") {
		settings["start"] = []string{b.Start()}
	}
	return settings
}

// SettingsToCarry read a written workbook back to the same jobs and rules, with
// no second file: joined columns are in its plan, other tables on sheets, and a
// calendar's events among the closed dates. Pins and promises are marked in their rows.
func (b *Book) SettingsToCarry() saved.Settings {
	settings := b.SettingsInForce().Without(FormSettings...).Without(pinMarks.byID, pinMarks.byRow, promiseMarks.byID, promiseMarks.byRow, "freeze", "forget")
	if b.leftWith != nil {
		currents := slices.Concat(changeover.ParseCurrents(cmp.Or(settings["current-family"]...)), b.leftWith)
		settings["current-family"] = []string{changeover.ListCurrents(currents)}
	}
	for _, flag := range FileSettings {
		if flag == "closed" || flag == "machines" && plant.IsInline(cmp.Or(settings[flag]...)) {
			continue
		}
		delete(settings, flag)
		for _, name := range append([]string{source.CarriedSheet(flag)}, b.Settings[flag]...) {
			isInner := slices.ContainsFunc(b.Inner, func(t *table.Table) bool { return strings.EqualFold(t.Name, name) })
			if isInner && !slices.Contains(settings[flag], name) {
				settings[flag] = append(settings[flag], name)
			}
		}
	}
	closed := slices.DeleteFunc(slices.Clone(settings["closed"]), calendarName.MatchString)
	for _, c := range b.holidays {
		if c.From < c.To {
			closed = append(closed, c.From.Time().Format(time.DateTime)+".."+c.To.Time().Format(time.DateTime))
		}
	}
	settings["closed"] = closed
	return settings
}

// InnerCell is a cell of one of the Inner tables. A text file's separator may have
// settled a decimal mark, and a sheet has none, so those are given as numbers.
func (b *Book) InnerCell(t *table.Table, row, at int) table.Cell {
	if number, ok := b.markedChangeovers[table.Origin{Row: row, Column: at}]; ok && t.Name == changeover.CarriedSheet {
		return table.Cell{Text: number, Kind: table.Number}
	}
	return b.settled(t, row, at)
}

// settled gives a cell of a second file as a number, if its column is read as such.
func (b *Book) settled(t *table.Table, row, at int) table.Cell {
	c := t.Cell(row, at)
	if t.Separator == 0 || !strings.ContainsAny(c.Text, ".,") {
		return c
	}
	var number cell.Decimal
	err := cell.ErrNotNumber
	if machines := b.machineTable; machines != nil && machines.Carried == t && machines.Measures(at) {
		number, err = machines.Numbers.Parse(c, at)
	}
	if to, ok := b.jobs.Joined.Copies[sheet.Column{Table: t, At: at}]; ok && b.jobs.Measures(to) && !b.HoldsDates(to) && !b.jobs.Header.Headings[to].DottedClock {
		number, err = b.numbers.Parse(c, to)
	}
	if err != nil {
		return c
	}
	return table.Cell{Text: number.String(), Kind: table.Number}
}

// NamesFile reports whether a setting's value would be looked for outside a
// workbook with the given sheets.
func NamesFile(flag, value string, sheets []string) bool {
	if flag == "closed" {
		return calendarName.MatchString(value)
	}
	if flag == "machines" && plant.IsInline(value) {
		return false
	}
	return slices.Contains(FileSettings, flag) && value != "" && table.SheetCalled(sheets, value) < 0
}
