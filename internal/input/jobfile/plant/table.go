package plant

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A field is what a column of the table of machines may hold.
type field int

const (
	noField field = iota
	nameField
	centreField
	countField
	speedField
	rateField
	hoursField
	closedField
	freeField
	currentField
	fields
)

var fieldNames = cell.BySpelling(map[field]string{
	nameField: `machine, machines, machine id, machine name, machine no, name, id, resource, equipment, máquina, maschine, macchina, 机器, 设备`,
	centreField: `work centre, work center, workcentre name, work ctr, wc, centre, center, group, machine group, machine type, type, department, pool,
		centro de trabajo, centro de trabalho, arbeitsplatz, arbeitsplatzgruppe, maschinengruppe, gruppe, poste de travail, poste de charge, centro di lavoro, 工作中心`,
	countField: `count, machine count, number of machines, how many, quantity, qty, anzahl, cantidad, quantidade, 数量`,
	speedField: `speed, speed factor, relative speed, factor, efficiency, geschwindigkeit, velocidad, velocidade, vitesse, velocità, 速度`,
	rateField:  `rate, run rate, throughput, output, leistung, cadence, cadencia`,
	hoursField: `hours, working hours, work hours, opening hours, open, shift, shifts, shift hours, calendar, arbeitszeit, arbeitszeiten, schicht, schichten,
		horario, turno, turnos, horaires, orario, 工作时间`,
	closedField: `closed, closed days, closed dates, closed on, closures, holidays, down, downtime, maintenance, geschlossen, wartung, cerrado, fechado, fermé, chiuso`,
	freeField: `free from, free, free at, available from, available, available at, ready, ready at, busy until, frei ab, verfügbar ab,
		libre desde, disponible desde, livre a partir de, libre à partir de`,
	currentField: `current family, current, current setup, set up for, family, current colour, current color, aktuelle familie, familia actual, família atual, famille actuelle`,
})

// NamesMachines reports whether a header is one for machines or work centres.
func NamesMachines(header string) bool {
	f := fieldNames[cell.Fold(header)]
	return (f == nameField || f == centreField) && !vagueNames[cell.Fold(header)]
}

// vagueNames mean machines only in a table of them.
var vagueNames = cell.WordSet(`name, id, group, type, gruppe`)

// A Table lists the machines, one to a row.
type Table struct {
	Carried *table.Table // as a written workbook takes it along
	Numbers *sheet.Numbers

	sheet.View
	from   source.Source
	at     [fields]int // the column of each, or −1
	format sheet.Format
	log    *sheet.Log
}

// fieldOf is what a column's header says that it holds.
func fieldOf(h column.Header, at int) field {
	bare, _, _ := strings.Cut(strings.ReplaceAll(h.Names[at], "[", "("), "(")
	if h.Headings[at].Per != 0 {
		return rateField
	}
	return fieldNames[cell.Fold(bare)]
}

// locate finds the fields under a header, and reports whether one names the machines.
// called is the name of the jobs' column of machines.
func (t *Table) locate(s sheet.Sheet, called string) bool {
	for f := range t.at {
		t.at[f] = -1
	}
	for at := range slices.Backward(s.Header.Names) {
		t.at[fieldOf(s.Header, at)] = at
	}
	for at, name := range s.Header.Names {
		isLikeJobs := name != "" && cell.Fold(name) == cell.Fold(called)
		if fieldOf(s.Header, at) != noField || !isLikeJobs && !s.Header.Headings[at].Suggests(column.Machine) {
			continue
		}
		if t.at[nameField] < 0 {
			t.at[nameField] = at
		} else if t.at[centreField] < 0 && isLikeJobs {
			t.at[centreField] = at
		}
	}
	if t.at[nameField] < 0 {
		t.at[nameField], t.at[centreField] = t.at[centreField], -1
	}
	if s.First == s.Rows() {
		return false
	}
	isTitle := len(s.Header.Names) == 1 && s.Width(s.First) > 1
	return t.at[nameField] >= 0 && !isTitle
}

// Read reads the machines of the sheet or file with a name.
func Read(ctx context.Context, finder source.Finder, name, called string, format sheet.Format, log *sheet.Log) (*Plant, error) {
	from, err := finder.Open(ctx, "machines", name)
	if n, ok := errors.AsType[*notice.Notice](err); ok && from.Missing {
		n.Use("machines", example)
	}
	if err != nil {
		return nil, err
	}
	t := &Table{from: from, format: format, log: log}
	fits := func(s sheet.Sheet) bool { return t.locate(s, called) }
	s, found, err := from.Find(sheet.Search{Rows: sheet.TopRows, Widest: sheet.WidestHeader, Fits: fits}, log)
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, notice.New("%s lists no machines.", notice.Quote(name)).Use("machines", "with a table that has a column called Machine, and a row for each")
	}
	s.TakeDay(format.Day)
	s.Measured = []int{t.at[speedField], t.at[rateField], t.at[freeField]}
	s.Columns[column.Release] = t.at[freeField]
	t.Sheet, t.Carried, t.Numbers = s, from.Carried(s.Table), sheet.NewNumbers(s, format)
	p := newPlant()
	p.Table, p.Hours = t, nil
	if err := cmp.Or(s.CheckWidths(), p.readRows()); err != nil {
		return nil, from.Blame(err)
	}
	return p, nil
}

func (t *Table) text(row int, f field) string {
	if text := t.Cell(row, t.at[f]).Text; !cell.IsBlank(text) {
		return text
	}
	return ""
}

func (p *Plant) readRows() error {
	t, hours := p.Table, map[[2]string]int{}
	for row := t.First; row < t.Rows(); row++ {
		m, count, err := t.machine(row)
		if err != nil {
			return err
		}
		if max(1, count) > sheet.MaxMachines-len(p.Machines) {
			return errTooMany()
		}
		written := [2]string{t.text(row, hoursField), t.text(row, closedField)}
		if _, known := hours[written]; !known && count != unlimited {
			own, err := t.hours(row)
			if err != nil {
				return err
			}
			hours[written], p.Hours = len(p.Hours), append(p.Hours, own)
		}
		m.Hours, m.Entry = hours[written], len(t.Planned)
		if !p.addLike(m, count) {
			return t.CellError(row, t.at[nameField], "is also the name of a machine above. Give each its own name")
		}
		t.Planned = append(t.Planned, int32(row))
	}
	t.All = t.Planned
	if p.Hours == nil {
		p.Hours = []calendar.Rules{{}}
	}
	return nil
}

func (t *Table) machine(row int) (m Machine, count int, err error) {
	m = Machine{Name: t.Cell(row, t.at[nameField]).Text, Centre: t.text(row, centreField), Current: t.text(row, currentField)}
	if m.Name == "" {
		return m, 0, t.CellError(row, t.at[nameField], "is empty. Name the machine, or remove the row")
	}
	count, ok := parseCount(cmp.Or(t.text(row, countField), "1"))
	if !ok {
		return m, 0, t.CellError(row, t.at[countField], "is not a number of machines. Write a whole number from 1, or unlimited")
	}
	for _, f := range []field{hoursField, closedField, freeField, currentField} {
		if count == unlimited && t.text(row, f) != "" {
			return m, 0, t.CellError(row, t.at[f], "is for outside work, which has no hours and no changeovers. Clear it")
		}
	}
	m.Speed, err = t.speed(row)
	return m, count, err
}

// percentPlaces turn a percentage into a share.
const percentPlaces = 2

func (t *Table) speed(row int) (speed cell.Decimal, err error) {
	at := t.at[speedField]
	if t.text(row, speedField) == "" {
		return speed, nil
	}
	c := t.Cell(row, at)
	isPercent := strings.HasSuffix(c.Text, "%") || strings.Contains(t.Header.Names[at], "%")
	c.Text = strings.Trim(c.Text, "%x× ")
	speed, err = t.Numbers.Parse(c, at)
	if err == nil && isPercent {
		var share cell.Amount
		share, err = cell.Amount{Decimal: speed}.Times(cell.Decimal{Digits: 1, Places: percentPlaces}, cell.Decimal{Digits: 1})
		speed = share.Decimal
	}
	if errors.Is(err, cell.ErrWhichMark) {
		return speed, t.WhichMarkError(row, at)
	}
	if err != nil || speed.Digits <= 0 {
		return speed, t.CellError(row, at, "is not a speed. Write a number above 0, where 2 halves the times, or call the column Rate if it has pieces per hour")
	}
	return speed, nil
}

var alwaysWords = cell.WordSet(`always, 24/7, 24x7`)

func (t *Table) hours(row int) (own calendar.Rules, err error) {
	if text := t.text(row, hoursField); text != "" {
		if alwaysWords[cell.Fold(text)] {
			text = "00:00-24:00"
		}
		var notes sheet.Log
		if own, notes, err = t.format.Hours(text); err != nil {
			return own, t.CellError(row, t.at[hoursField], "is not working hours ("+notice.Short(err.Error(), longestCompared)+"). Write them as in Mon-Fri 08:00-12:00,13:00-17:00")
		}
		for _, note := range notes {
			t.log.Add(t.inCell(row, hoursField, note))
		}
	}
	text := t.text(row, closedField)
	if t.Cell(row, t.at[closedField]).Kind == table.DateTime { // a spreadsheet shows midnight for want of a time
		text = strings.TrimSuffix(text, " 00:00:00")
	}
	closed, guessed, err := t.format.Closures(text)
	if err != nil {
		return own, t.CellError(row, t.at[closedField], "is not a list of clear dates. Write them as in 2026-12-24..2026-12-26,2027-01-01")
	}
	if guessed != nil {
		t.log.Add(t.inCell(row, closedField, guessed))
	}
	own.Closed = closed
	return own, nil
}

// inCell turns a note on a setting into one on a machine's cell, which no flag can mend.
func (t *Table) inCell(row int, f field, note *notice.Notice) *notice.Notice {
	return notice.New("For the machine %s, in %s: %s", notice.Quote(t.text(row, nameField)), notice.Quote(t.Header.Names[t.at[f]]), note.Text)
}
