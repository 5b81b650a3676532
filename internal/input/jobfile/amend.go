package jobfile

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/previous"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Edits go by rows, which mean nothing in the next export. So a written workbook records
// them by id, and reading with a previous plan turns that record into edits again.

// A roster names the rows of a file's own table, before anything is joined.
type roster struct {
	sheet.Sheet
	id, step, machine int              // the columns, or −1
	byID              map[string][]int // rows of the table
}

// newRoster takes the roles from a book that was built from the sheet.
func newRoster(s sheet.Sheet, b *Book) roster {
	own := func(role column.Role) int {
		if at := b.Columns[role]; at < b.Extent.Columns {
			return at
		}
		return -1
	}
	r := roster{Sheet: s, id: own(column.ID), step: own(column.Step), machine: max(own(column.RunsOn), own(column.By))}
	return r.indexed()
}

func (r roster) indexed() roster {
	r.byID = map[string][]int{}
	for row := r.First; row < r.Rows(); row++ {
		key := cell.Key(r.Cell(row, r.id).Text)
		r.byID[key] = append(r.byID[key], row)
	}
	return r
}

// in is the roster of a previous plan, by the columns of the same names.
func (r roster) in(p *previous.Plan) roster {
	find := func(at int) int {
		if at < 0 {
			return -1
		}
		return p.Column(r.Header.Names[at])
	}
	return roster{Sheet: p.Sheet, id: find(r.id), step: find(r.step), machine: find(r.machine)}.indexed()
}

func (r roster) part(row int) string {
	if r.step >= 0 {
		return r.Cell(row, r.step).Text
	}
	return r.Cell(row, r.machine).Text
}

func (r roster) name(row int) previous.Row {
	name := previous.Row{ID: r.Cell(row, r.id).Text}
	if r.step >= 0 || len(r.byID[cell.Key(name.ID)]) > 1 {
		name.Part = r.part(row)
	}
	return name
}

// find lists the rows that a name may mean.
func (r roster) find(name previous.Row) []int {
	if name.ID == "" {
		return nil
	}
	rows := r.byID[cell.Key(name.ID)]
	if name.Part == "" {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !cell.Same(r.part(row), name.Part) })
}

func (r roster) rowsByLine() map[int]int {
	rows := make(map[int]int, r.Rows())
	for row := r.First; row < r.Rows(); row++ {
		rows[r.Line(row)] = row
	}
	return rows
}

// record names the book's edits by id. exported and edited are its table before and after them.
func (b *Book) record(exported, edited sheet.Sheet) (record previous.Record) {
	var inserted []int // into a written plan that is reopened
	if exported.Header.IsPlan() {
		inserted = previous.Of(exported, nil).Inserted()
	}
	if !b.Edits.Any() && inserted == nil || b.Columns[column.ID] < 0 {
		return nil
	}
	before, after := newRoster(exported, b), newRoster(edited, b)
	rowsBefore, rowsAfter, numbered := before.rowsByLine(), after.rowsByLine(), map[int]string{}
	for _, t := range b.turns() {
		numbered[b.RowOf(t)] = b.JobAt(t.Place).ID
	}
	addIfPlanned := func(line int) {
		if id, isPlanned := numbered[line]; isPlanned {
			record = append(record, previous.Entry{Change: previous.Added, Row: previous.Row{ID: id, Part: after.name(rowsAfter[line]).Part}})
		}
	}
	for _, row := range inserted {
		addIfPlanned(exported.Line(row))
	}
	for _, line := range slices.Sorted(maps.Keys(b.Edits.Cells)) {
		row, isExported := rowsBefore[line]
		if !isExported {
			addIfPlanned(line)
			continue
		}
		for _, at := range slices.Sorted(maps.Keys(b.Edits.Cells[line])) {
			if text := b.Edits.Cells[line][at]; text != before.Cell(row, at).Text {
				record = append(record, previous.Entry{Change: previous.Edited, Row: before.name(row), Column: b.Header[at], Exported: before.Cell(row, at).Text, Planned: text})
			}
		}
	}
	for _, line := range b.Edits.Done {
		if row, isExported := rowsBefore[line]; isExported {
			record = append(record, previous.Entry{Change: previous.Done, Row: before.name(row)})
		}
	}
	return record
}

// An amender turns a previous plan's record into edits of today's export.
type amender struct {
	today, planned roster
	plan           *previous.Plan
	decimalComma   bool
	edits          Edits
	nextLine       int
	copied         map[int]bool // the previous plan's rows that were added

	added, edited, done []string // what was carried
	overruled, unclear  []string // and what was not
}

// carryEdits finds the edits that the previous plan passes on. They need the column of ids,
// so the export is first read as it is, whatever is wrong with its cells.
func (b *Book) carryEdits(ctx context.Context, in inputs, o Options, log *sheet.Log) Edits {
	p := o.written.Plan
	inserted := p.Inserted()
	if o.Forgets(ForgetEdits) || len(p.Record)+len(inserted) == 0 {
		return Edits{}
	}
	probe, nextLine := *b, b.Extent.NextLine
	for line := range o.Edits.Cells {
		nextLine = max(nextLine, line+1)
	}
	o.written, probe.Previous, o.Edits = nil, nil, Edits{}
	_, _ = probe.buildQuietly(ctx, in, &o)
	a := amender{today: newRoster(in.jobs, &probe), plan: p, decimalComma: probe.DecimalComma, edits: Edits{Cells: map[int]map[int]string{}}, nextLine: nextLine, copied: map[int]bool{}}
	a.planned = a.today.in(p)
	if a.planned.id < 0 {
		return Edits{}
	}
	for _, e := range p.Record {
		a.carry(e)
	}
	for _, row := range inserted {
		a.add(a.planned.name(row), row)
	}
	a.report(log)
	return a.edits
}

func (a *amender) carry(e previous.Entry) {
	if e.Change == previous.Added {
		rows := a.planned.find(e.Row)
		if i := slices.IndexFunc(rows, func(row int) bool { return !a.copied[row] }); i >= 0 { // otherwise the planner has deleted it
			a.add(e.Row, rows[i])
		}
		return
	}
	switch rows := a.today.find(e.Row); {
	case len(rows) > 1 || e.ID == "":
		a.unclear = append(a.unclear, e.Row.String())
	case len(rows) == 0: // it is finished
	case e.Change == previous.Done:
		a.edits.Done, a.done = append(a.edits.Done, a.today.Line(rows[0])), append(a.done, e.Row.String())
	default:
		a.edit(e, rows[0])
	}
}

func (a *amender) edit(e previous.Entry, row int) {
	at, line := slices.Index(a.today.Header.Names, e.Column), a.today.Line(row)
	text, label := a.today.Cell(row, at).Text, e.Column+" of "+e.Row.String()
	switch {
	case at >= 0 && text == e.Planned:
	case at < 0 || !cell.Same(text, e.Exported):
		a.overruled = append(a.overruled, label)
	default:
		if a.edits.Cells[line] == nil {
			a.edits.Cells[line] = map[int]string{}
		}
		a.edits.Cells[line][at], a.edited = e.Planned, append(a.edited, label)
	}
}

// add copies a row of the previous plan, unless the export now has it.
func (a *amender) add(name previous.Row, row int) {
	if name.ID == "" || a.copied[row] {
		return
	}
	a.copied[row] = true
	if len(a.today.find(name)) > 0 {
		a.overruled = append(a.overruled, "the added "+name.String())
		return
	}
	cells := map[int]string{}
	for at, columnName := range a.today.Header.Names {
		if c := a.plan.Cell(row, a.plan.Column(columnName)); c.Text != "" && !column.IsMark(columnName) {
			cells[at] = a.asTyped(c)
		}
	}
	a.edits.Cells[a.nextLine], a.added = cells, append(a.added, name.String())
	a.nextLine++
}

// asTyped writes a cell of the previous plan as one would type it into the export.
func (a *amender) asTyped(c table.Cell) string {
	switch {
	case c.Kind == table.Number && a.decimalComma:
		return strings.Replace(c.Text, ".", ",", 1)
	case c.Kind == table.DateTime:
		return strings.TrimSuffix(c.Text, " 00:00:00")
	}
	return c.Text
}

func (a *amender) report(log *sheet.Log) {
	var parts []string
	for _, kind := range []struct {
		name  string
		items []string
	}{{"added", a.added}, {"edited", a.edited}, {"marked as done", a.done}} {
		if kind.items != nil {
			parts = append(parts, kind.name+": "+notice.List(kind.items))
		}
	}
	if parts != nil {
		log.Add(notice.New("As in the previous plan, these are %s.", strings.Join(parts, "; and these ")).UseTo("plan the export as it is", "forget", ForgetEdits))
	}
	if a.overruled != nil {
		log.Add(notice.New("The export has changed these itself, so the previous plan's edits were dropped: %s.", notice.List(a.overruled)))
	}
	if a.unclear != nil {
		log.Add(notice.New("These ids repeat or are blank, so their edits were not carried over: %s. Give each row its own id.", notice.QuoteList(a.unclear)))
	}
}

// under joins two sets of edits, of which the later wins.
func (e Edits) under(later Edits) Edits {
	if !e.Any() {
		return later
	}
	all := Edits{Cells: map[int]map[int]string{}, Done: slices.Compact(slices.Sorted(slices.Values(slices.Concat(e.Done, later.Done))))}
	for _, cells := range []map[int]map[int]string{e.Cells, later.Cells} {
		for line, texts := range cells {
			if all.Cells[line] == nil {
				all.Cells[line] = map[int]string{}
			}
			maps.Copy(all.Cells[line], texts)
		}
	}
	return all
}
