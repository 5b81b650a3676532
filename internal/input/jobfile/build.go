package jobfile

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/jobfile/pick"
	"github.com/ksum/ksum/internal/input/jobfile/roles"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
)

// inputs are what was found in the files. Any number of books can be built from them.
type inputs struct {
	jobs        sheet.Sheet
	changeovers *table.Table // those of the file's form, or nil
	finder      source.Finder
	events      axis.Events
}

// built is what the stages found on the way to a book.
type built struct {
	timedRows
	whole    *whole
	adviceAt int // where in the log the advice belongs
}

// build runs the stages. Each is handed what it needs, and none sees the book or the options.
func (b *Book) build(ctx context.Context, in inputs, o *Options, set settings, whole *whole, log *sheet.Log) (*built, error) {
	in.jobs.Header.Headings = slices.Clone(in.jobs.Header.Headings) // the stages refine them
	jobs, joined, err := o.joinAll(ctx, in.jobs, in.finder, log)
	if err != nil {
		return nil, err
	}
	b.Table = jobs.Table

	if whole != nil {
		if jobs, err = whole.findTimes(jobs, &set, log); err != nil {
			return nil, err
		}
		b.Table = jobs.Table
	}
	picked, err := b.choose(jobs, set.roles, set.pick, log)
	if err != nil {
		return nil, err
	}
	view := picked.View
	if whole != nil {
		if err := whole.place(&view, log); err != nil {
			return nil, err
		}
		if o.SkipBadRows {
			if err := inheritFromBadRows(&view, b.numbers, picked.Ledger, set.measure); err != nil {
				return nil, err
			}
		}
		b.Table, b.Columns, b.jobs = view.Table, view.Columns, view.Sheet
	}

	values, err := measure.Read(view, b.numbers, picked.Ledger, set.measure, log)
	b.dates, b.Dated = append(values.DateColumns(), picked.Compared...), values.Dated()
	if err != nil {
		return nil, err
	}
	if whole != nil && o.SkipBadRows {
		log.Add(noteBadSteps(&view, values.Rows, picked.Ledger.Faults))
	}
	view.Planned = values.Rows
	b.DecimalComma, b.DatesNeedContext = b.numbers.DecimalComma(), values.DatesNeedContext || picked.DatesNeedContext

	adviceAt := len(*log)

	follower := o.newFollower(&view, set.measure.Format, log)
	set.changeover.Earlier = follower.families()
	families, err := changeover.Read(ctx, &view, values.Units, in.finder, in.changeovers, set.changeover, log)
	if err != nil {
		return nil, err
	}
	b.Inner, b.markedChangeovers = distinctTables(slices.Concat(joined, families.Inner)), families.Marked

	var ofShop *axis.Shop
	if whole != nil {
		if ofShop, err = whole.gather(&view, &values, log); err != nil {
			return nil, err
		}
		b.Inner = distinctTables(append(b.Inner, whole.inner...))
	}

	promised := o.readPromiseDates(&values, set.measure.Format, follower)
	ticks, err := axis.Lay(&values, &families, ofShop, in.events, set.axis, log)
	b.Scale, b.Calendar, b.holidays = ticks.Scale, ticks.Calendar, ticks.Holidays
	if err != nil {
		return nil, err
	}
	b.WeightScale = ticks.WeightScale
	b.ValueScale = cell.Scale{PerUnit: b.Scale.PerUnit * b.WeightScale.PerUnit, Unit: b.Scale.Unit}
	b.Uses = o.uses(view.Columns)

	if err := b.takeFreeze(set.freeze, &ticks, o, log); err != nil {
		return nil, err
	}

	promised.axis = &ticks
	rows := timedRows{view: &view, values: &values, families: &families, axis: &ticks, promised: promised}
	return &built{rows, whole, adviceAt}, b.assemble(rows, whole, picked, follower, o, log)
}

// buildQuietly builds a further book from the same inputs, to see what other options give.
func (b *Book) buildQuietly(ctx context.Context, in inputs, o *Options) (*built, error) {
	quiet := new(sheet.Log)
	set, err := o.parse()
	if err != nil {
		return nil, err
	}
	whole, err := o.newWhole(ctx, in.finder, &set, quiet)
	if err != nil {
		return nil, err
	}
	return b.build(ctx, in, o, set, whole, quiet)
}

// assemble gives the book its jobs, machines and rules. f is nil unless it follows a previous plan.
func (b *Book) assemble(rows timedRows, whole *whole, picked pick.Selection, f *follower, o *Options, log *sheet.Log) (err error) {
	if whole != nil {
		err = whole.fill(b, rows, log)
	} else {
		b.Groups, err = groupJobs(rows.jobs(b.Uses, log), &rows.view.Sheet, log)
	}
	if err != nil {
		return err
	}
	var passed []passedPromise
	if f != nil {
		f.match(b)
		f.holdPins(b)
		passed = f.promises(b)
		b.Uses.Deadlines = b.Uses.Deadlines || passed != nil
	}
	b.holdRunning(picked.Leading)
	if whole == nil && b.Uses.Any() {
		b.Families = rows.families.Names
		if err := rows.giveRules(b.Groups); err != nil {
			return err
		}
	}
	b.setUp(rows.families, f, log)
	return b.linkIDs(rows, whole, picked.Done, passed, o, log)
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
