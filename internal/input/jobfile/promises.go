package jobfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A Promise is one that a previous plan passed on.
type Promise struct {
	Place
	without Moment // the job's deadline before it
}

// splitPromise parts an item such as A=2027-01-01. The date is empty if it has none.
func splitPromise(item string) (who, date string) {
	at := strings.LastIndexByte(item, '=')
	if at < 0 {
		return item, ""
	}
	return strings.TrimSpace(item[:at]), strings.TrimSpace(item[at+1:])
}

// promiseDates are the promises' own dates, by their text. They are read before it is known
// whom they are for, since the tick and the calendar must measure them too.
type promiseDates struct {
	*measure.Values
	format  sheet.Format
	indices map[string]int
	axis    *axis.Axis // once it is laid
}

func (o *Options) readPromiseDates(values *measure.Values, format sheet.Format, f *follower) *promiseDates {
	d := &promiseDates{Values: values, format: format, indices: map[string]int{}}
	values.Promises.Role, values.Promises.Dates = column.Deadline, values.Dues.Dates
	for _, item := range cell.Items(strings.Join(slices.Concat(o.Promise, o.PromiseRows), ",")) {
		_, text := splitPromise(item)
		d.add(text)
	}
	if f != nil {
		for _, e := range f.steps {
			d.add(e.promiseBy)
		}
	}
	return d
}

// add passes over a text that is no date. It may be part of an id.
func (d *promiseDates) add(text string) {
	if _, known := d.indices[text]; known || text == "" {
		return
	}
	amount, instant, ok := d.parse(text)
	if !ok {
		return
	}
	m := &d.Promises
	d.indices[text], m.Values, m.Given = len(m.Values), append(m.Values, amount), append(m.Given, true)
	if d.Dated() {
		m.Instants = append(m.Instants, instant)
	}
}

func (d *promiseDates) parse(text string) (amount cell.Amount, instant int64, ok bool) {
	if d.Dated() {
		written, midnight, err := d.format.ParseDay("promise", text)
		return amount, written.Instant(midnight, sheet.EndOfDay, d.format.Zone), err == nil
	}
	amount, err := d.format.Amount(text)
	hasUnit := cmp.Or(d.Dues.Unit, d.Units.Duration) != 0
	ok = err == nil && (hasUnit || amount.Seconds == 0)
	amount.Seconds = cmp.Or(amount.Seconds, d.Dues.Unit)
	return amount, 0, ok
}

// moment is not given for an empty text, which stands for the due date.
func (d *promiseDates) moment(flag, text string) (Moment, error) {
	i, known := d.indices[text]
	switch {
	case text == "":
		return Moment{}, nil
	case known:
		return d.axis.Moment(&d.Promises, i), nil
	case d.Dated():
		return Moment{}, notice.New("The promised %s is not a clear date.", notice.Quote(text)).Use(flag, "with one such as 2027-01-01 or 2027-01-01 12:00 after the =")
	}
	return Moment{}, notice.New("The promised %s is not a number, as the due dates are.", notice.Quote(text)).Use(flag, "with a number after the =")
}

// A promiser gives a book's jobs the promises that settings and marks name.
type promiser struct {
	*Book
	ids   *directory
	dates *promiseDates
	log   *sheet.Log
}

// keepByID promises all jobs with the listed ids.
func (p promiser) keepByID(lists []string) error {
	var leftOut []string
	for _, list := range lists {
		for _, item := range p.ids.split(list) {
			id, date := item, ""
			if !p.ids.has(item) {
				id, date = splitPromise(item)
			}
			places, known := p.ids.find(id)
			if !known && !p.IsOwn("promise") {
				return notice.New("No job has the promised id %s.", notice.Quote(id)).Use("promise", "with ids from the file")
			}
			if len(places) == 0 {
				leftOut = append(leftOut, id)
			}
			if err := p.keep(places, "promise", date); err != nil {
				return err
			}
		}
	}
	if len(leftOut) > 0 {
		p.log.Add(notice.New("Promised, but not among the jobs that were planned: %s.", notice.List(leftOut)))
	}
	return nil
}

func (p promiser) keepByRow(lists []string) error {
	if !hasRows(lists) {
		return nil
	}
	var dates, leftOut []string
	byDate := map[string][]string{}
	for _, item := range cell.Items(strings.Join(lists, ",")) {
		rows, date := splitPromise(item)
		if byDate[date] == nil {
			dates = append(dates, date)
		}
		byDate[date] = append(byDate[date], rows)
	}
	byLine := p.placesByLine()
	for _, date := range dates {
		places, missing, err := p.findRowsIn(byLine, "promise-row", byDate[date])
		if err == nil {
			err = p.keep(places, "promise-row", date)
		}
		if err != nil {
			return err
		}
		leftOut = append(leftOut, missing...)
	}
	if len(leftOut) > 0 {
		p.log.Add(notice.New("Promised, but not among the jobs that were planned: row %s.", notice.List(leftOut)))
	}
	return nil
}

// keep promises some jobs for a date, or else for their due dates. Of two promises the earlier holds.
func (p promiser) keep(places []Place, flag, date string) error {
	own, err := p.dates.moment(flag, date)
	if err != nil {
		return err
	}
	for _, at := range places {
		job, rule := p.JobAt(at), p.ruleAt(at)
		by := cmp.Or(own, job.DueMoment())
		if !by.Given {
			return notice.New("%s in %s has no due date to promise.", notice.Quote(job.ID), p.ids.Place(int(job.Row), -1)).Use(flag, "without it, or with a date after an =")
		}
		if rule.Promised && cmp.Or(p.promisedBy[job.Row], job.DueMoment()).Ticks <= by.Ticks {
			continue
		}
		rule.Promised, p.promisedBy[job.Row] = true, own
		if !rule.Deadline.Given || by.Ticks < rule.Deadline.Ticks {
			rule.Deadline = by
		}
	}
	return nil
}

// A passedPromise is one of a previous plan's, for one of today's jobs.
type passedPromise struct {
	Place
	date string
}

// promises lists those whose jobs are still open. A repeated id passes on a promise that all its rows have.
func (f *follower) promises(b *Book) (passed []passedPromise) {
	if f.options.Forgets(ForgetPromises) {
		return nil
	}
	byID, promised := map[string][]Earlier{}, map[string]bool{}
	for _, e := range f.steps {
		byID[cell.Key(e.ID)] = append(byID[cell.Key(e.ID)], e)
		promised[cell.Key(e.ID)] = promised[cell.Key(e.ID)] || e.Promised
	}
	for g, group := range b.Groups {
		for j := range group.Jobs {
			key := cell.Key(group.Jobs[j].ID)
			if !promised[key] {
				continue
			}
			dates, isClear := promisedDates(byID[key], Place{g, j}, b.Shop != nil && f.today.Columns[column.Order] >= 0)
			for _, date := range dates {
				passed = append(passed, passedPromise{Place{g, j}, date})
			}
			if !isClear {
				b.Previous.Dropped = append(b.Previous.Dropped, &group.Jobs[j])
				f.log.Add(notice.New("The promise of %s was not carried over, because that id repeats.", notice.Quote(group.Jobs[j].ID)).UseTo("promise one of its rows", "promise-row", "ROW"))
			}
		}
	}
	return passed
}

// promisedDates finds a job's promises among the previous steps with its id. isOrder says that those are all its own.
func promisedDates(steps []Earlier, at Place, isOrder bool) (dates []string, isClear bool) {
	isOwn := func(e Earlier) bool { return isOrder || e.IsOpen && e.Now.Place == at }
	differs := func(e Earlier) bool { return !e.Promised || e.promiseBy != steps[0].promiseBy }
	switch {
	case slices.ContainsFunc(steps, isOwn):
		for _, e := range steps {
			if isOwn(e) && e.Promised {
				dates = append(dates, e.promiseBy)
			}
		}
		return slices.Compact(dates), true
	case !slices.ContainsFunc(steps, differs):
		return []string{steps[0].promiseBy}, true
	}
	return nil, !slices.ContainsFunc(steps, func(e Earlier) bool { return e.Promised && !e.IsOpen && !e.IsFinished })
}

// carry keeps the passed promises of the jobs that have none today.
func (p promiser) carry(passed []passedPromise) {
	passed = slices.DeleteFunc(passed, func(promise passedPromise) bool { return p.ruleAt(promise.Place).Promised })
	for _, promise := range passed {
		before, job := *p.ruleAt(promise.Place), p.JobAt(promise.Place)
		if err := p.keep([]Place{promise.Place}, "promise", promise.date); err != nil {
			p.Previous.Dropped = append(p.Previous.Dropped, job)
			p.log.Add(notice.New("The promise of %s was not carried over. %s", notice.Quote(job.ID), textOf(err)).UseTo("promise it again", "promise", notice.Shell(job.ID+"=DATE")))
		} else if !before.Promised {
			p.Previous.Promises = append(p.Previous.Promises, Promise{promise.Place, before.Deadline})
		}
	}
}

// DropPromise takes back the carried promise with the given index.
func (b *Book) DropPromise(i int) {
	promise := b.Previous.Promises[i]
	job, rule := b.JobAt(promise.Place), b.ruleAt(promise.Place)
	rule.Promised, rule.Deadline = false, promise.without
	delete(b.promisedBy, job.Row)
	b.Previous.Promises, b.Previous.Dropped = slices.Delete(b.Previous.Promises, i, i+1), append(b.Previous.Dropped, job)
}

// PromiseMark is the cell that marks a promised job: its promise's own date, or else yes.
func (b *Book) PromiseMark(job *Job) table.Cell {
	own := b.promisedBy[job.Row]
	if !own.Given {
		return table.Cell{Text: "yes"}
	}
	if !b.Dated {
		number := b.Scale.Exact(own.Ticks)
		if number == "0" || number == "1" { // alone they say no and yes
			return table.Cell{Text: promisePrefix + number}
		}
		return table.Cell{Text: number, Kind: table.Number}
	}
	at := time.Unix(own.Instant, 0).In(b.Calendar.Zone)
	switch wall := calendar.WallOf(at); {
	case IsRepeated(at):
		return table.Cell{Text: at.Format(time.RFC3339)}
	case wall == wall.Midnight():
		return table.Cell{Text: at.Add(-time.Second).Format(time.DateOnly), Kind: table.Date}
	}
	return table.Cell{Text: at.Format(time.DateTime), Kind: table.DateTime}
}

// PromiseDate is a promise's own date as a setting takes it, or empty.
func (b *Book) PromiseDate(job *Job) string {
	date, _ := readPromiseMark(b.PromiseMark(job))
	return date
}

const promisePrefix = "by "

// readPromiseMark gives the date in a mark, as a setting takes it.
func readPromiseMark(c table.Cell) (date string, isDate bool) {
	date = strings.TrimPrefix(c.Text, promisePrefix)
	if c.Kind == table.DateTime { // a spreadsheet shows a day as its midnight
		date = strings.TrimSuffix(strings.TrimSuffix(date, " 00:00:00"), ":00")
	}
	if number := strings.Replace(date, ",", ".", 1); cell.IsNumber(date) {
		if _, err := strconv.ParseFloat(number, 64); err == nil {
			return number, true
		}
	}
	if !cell.IsDate(date) {
		return "", false
	}
	return strings.Join(cell.Items(date), " "), true
}
