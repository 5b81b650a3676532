package jobfile

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/advice"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/jobfile/layout"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/jobfile/pick"
	"github.com/ksum/ksum/internal/input/jobfile/roles"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
)

// Read turns a file's bytes into jobs. With an error it still returns what it
// learned of the sheets and columns, so that a user can be offered them.
func Read(ctx context.Context, data []byte, options Options) (*Book, error) {
	return ReadRecalled(ctx, data, options, Recalled{})
}

// ReadRecalled is Read, for a file whose settings were looked at first.
func ReadRecalled(ctx context.Context, data []byte, options Options, recalled Recalled) (*Book, error) {
	book, log := recalled.newBook(), new(sheet.Log)
	err := book.fill(ctx, data, recalled, &options, log)
	book.Notices = *log
	return book, err
}

// fill runs the stages. Each is handed what it needs, and none sees the book or the options.
func (b *Book) fill(ctx context.Context, data []byte, recalled Recalled, o *Options, log *sheet.Log) error {
	set, err := o.parse()
	if err != nil {
		return err
	}
	events, err := axis.ReadEvents(set.calendars, set.axis.Rules.Zone, o.fetch)
	if err != nil {
		return err
	}
	file, err := recalled.open(ctx, data, o)
	if err != nil {
		return err
	}
	if o.Instance > 0 && o.ORLib == 0 && !file.HasInstances {
		return errInstance(o.Instance)
	}
	b.Recoded, b.Sheets = file.Recoded, file.Sheets()
	finder := source.Finder{Jobs: file, Fetch: o.fetch, Options: table.Options{Encoding: o.Encoding, MemoryLimit: o.MemoryLimit}}

	whole, err := o.newWhole(ctx, finder, &set, log)
	if err != nil {
		return err
	}

	found, err := layout.Find(ctx, file, set.layout, log)
	b.Table, b.Header = found.Table, found.Header.Names
	if err != nil {
		return err
	}
	log.Add(b.Table.Notices...)
	b.Extent = Extent{FirstRow: found.First, Columns: len(b.Header), NextLine: found.LastLine() + 1}
	if err := b.takeMarks(&found.Sheet, file, recalled, o, log); err != nil {
		return err
	}

	jobs, err := layout.Edit(found.Sheet, o.Edits.Cells, log)
	if err != nil {
		return err
	}
	b.Table = jobs.Table

	jobs, joined, err := o.joinAll(ctx, jobs, finder, log)
	if err != nil {
		return err
	}
	b.Table = jobs.Table

	if whole != nil {
		if jobs, err = whole.findTimes(jobs, &set, log); err != nil {
			return err
		}
		b.Table = jobs.Table
	}
	picked, err := b.choose(jobs, set.roles, set.pick, log)
	if err != nil {
		return err
	}
	view := picked.View
	if whole != nil {
		if err := whole.place(&view, log); err != nil {
			return err
		}
		if o.SkipBadRows {
			if err := inheritFromBadRows(&view, b.numbers, picked.Ledger, set.measure); err != nil {
				return err
			}
		}
		b.Table, b.Columns, b.jobs = view.Table, view.Columns, view.Sheet
	}

	values, err := measure.Read(view, b.numbers, picked.Ledger, set.measure, log)
	b.dates, b.Dated = append(values.DateColumns(), picked.Compared...), values.Dated()
	if err != nil {
		return err
	}
	if whole != nil && o.SkipBadRows {
		log.Add(noteBadSteps(&view, values.Rows, picked.Ledger.Faults))
	}
	view.Planned = values.Rows
	b.DecimalComma, b.DatesNeedContext = b.numbers.DecimalComma(), values.DatesNeedContext || picked.DatesNeedContext

	advice.Give(&view, &values, advice.Facts{Machines: roles.Machines(&view), PickedBy: set.pick.Columns(view.Header), Fixed: set.pick.Fixed(view.Header),
		IsUnique: len(o.Unique) > 0, IsShop: whole != nil, Spread: set.roles.Spread, Sheets: b.Sheets, Start: set.axis.Start}, log)

	families, err := changeover.Read(ctx, &view, values.Units, finder, found.Changeovers, set.changeover, log)
	if err != nil {
		return err
	}
	b.Inner, b.markedChangeovers = distinctTables(slices.Concat(joined, families.Inner)), families.Marked

	var ofShop *axis.Shop
	if whole != nil {
		if ofShop, err = whole.gather(&view, &values, log); err != nil {
			return err
		}
		b.Inner = distinctTables(append(b.Inner, whole.inner...))
	}

	ticks, err := axis.Lay(&values, &families, ofShop, events, set.axis, log)
	b.Scale, b.Calendar, b.holidays = ticks.Scale, ticks.Calendar, ticks.Holidays
	if err != nil {
		return err
	}
	b.WeightScale = ticks.WeightScale
	b.ValueScale = cell.Scale{PerUnit: b.Scale.PerUnit * b.WeightScale.PerUnit, Unit: b.Scale.Unit}
	b.Uses = o.uses(view.Columns)

	rows := timedRows{view: &view, values: &values, families: &families, axis: &ticks}
	if whole != nil {
		if err := whole.fill(b, rows, log); err != nil {
			return err
		}
		return b.linkIDs(&view, whole, picked.Done, o, log)
	}
	b.Groups, err = groupJobs(rows.jobs(b.Uses, log), &view.Sheet, log)
	if err != nil || !b.Uses.Any() {
		return err
	}
	b.Families, b.Between = families.Names, families.Between(changeover.Scope{}, ticks.Ticks)
	if err := rows.giveRules(b.Groups); err != nil {
		return err
	}
	return b.linkIDs(&view, nil, picked.Done, o, log)
}

// open finds the file's tables. A form may mix tabs with spaces, which makes one cell of a long line.
func (o *Options) open(ctx context.Context, data []byte) (*table.File, error) {
	file, err := table.Open(ctx, data, o.Options)
	if err != nil || o.Form == "" {
		return file, err
	}
	if _, err := file.Table(0); err == nil {
		return file, nil
	}
	spaced := o.Options
	spaced.Separator = "space"
	return table.Open(ctx, data, spaced)
}

// choose decides on the columns and the rows. Each is evidence for the other.
func (b *Book) choose(jobs sheet.Sheet, named roles.Settings, wanted pick.Settings, log *sheet.Log) (picked pick.Selection, err error) {
	jobs, err = roles.Assign(jobs, named, wanted.Names(jobs.Header))
	b.jobs, b.Columns, b.Header = jobs, jobs.Columns, jobs.Header.Names
	if err != nil {
		return picked, err
	}
	b.Extent.FirstRow = jobs.First

	b.numbers = sheet.NewNumbers(jobs, wanted.Format)
	picked, err = pick.Rows(jobs, b.numbers, wanted, log)
	if err == nil {
		picked.Columns, err = roles.Fit(picked.View, named, log)
	}
	b.Columns = picked.Columns
	if at := b.Columns[column.Machine]; at >= 0 {
		b.Machines = picked.Distinct(picked.All, at)
	}
	b.ByPosition = err == nil && roles.ByPosition(jobs.Header, named, wanted.Names(jobs.Header))
	return picked, err
}
