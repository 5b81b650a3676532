package jobfile

import (
	"context"

	"github.com/ksum/ksum/internal/input/jobfile/advice"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/layout"
	"github.com/ksum/ksum/internal/input/jobfile/previous"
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

// fill finds the table of jobs, builds the book from it, and adds the advice.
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
	finder := source.NewFinder(file, o.fetch, table.Options{Encoding: o.Encoding, MemoryLimit: o.MemoryLimit})

	if w := recalled.Previous; w != nil {
		o.written, b.Previous = w, &Previous{Settings: w.Taken}
		o.hasOldWhere = w.Taken["where"] != nil
		set.pick.MayLack = o.hasOldWhere
		finder.Lender, finder.Lent = w.File, w.Taken
	}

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

	in := inputs{jobs: found.Sheet, changeovers: found.Changeovers, finder: finder, events: events}
	if b.Previous != nil {
		b.Previous.Edits = b.carryEdits(ctx, in, *o, log)
		o.Edits = b.Previous.Edits.under(o.Edits)
		set.pick.Done = o.Edits.Done
	}
	b.Edits = o.Edits
	in.jobs, err = layout.Edit(found.Sheet, o.Edits.Cells, log)
	if err != nil {
		return err
	}
	b.Table = in.jobs.Table

	trials := newTrials(ctx, *b, in, *o)
	built, err := b.build(ctx, in, o, set, whole, log)
	if err != nil {
		return advice.Mend(err, b.jobs, trials.facts(nil))
	}
	built.advise(b, trials, set, log)
	recorded, err := previous.ReadRecord(file)
	b.Record = recorded.Then(b.record(found.Sheet, in.jobs))
	return err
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
