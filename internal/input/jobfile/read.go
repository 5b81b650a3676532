package jobfile

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Read turns a file's bytes into jobs. With an error it still returns what it
// learned of the sheets and columns, so that a user can be offered them.
func Read(ctx context.Context, data []byte, options Options) (*Book, error) {
	book, log := &Book{Columns: column.NoneChosen()}, new(notes)
	err := book.fill(ctx, data, &options, log)
	book.Notices = *log
	return book, err
}

// fill runs the stages. Each takes the last one's result, and none sees the book.
func (b *Book) fill(ctx context.Context, data []byte, options *Options, log *notes) error {
	set, err := options.parse()
	if err != nil {
		return err
	}
	set.ctx = ctx
	if err := set.readCalendars(); err != nil {
		return err
	}
	file, err := table.Open(ctx, data, options.Options)
	if err != nil {
		return err
	}
	if options.Instance > 0 && options.ORLib == 0 && !file.HasInstances {
		return errInstance(options.Instance)
	}
	b.Recoded, b.Sheets = file.Recoded, sheetNames(file)
	set.sheets = b.Sheets

	laidOut, err := findLayout(file, &set, log)
	if b.Table, b.Header = laidOut.table, laidOut.header.Names; err != nil {
		return err
	}
	log.add(b.Table.Notices...)

	b.Extent = laidOut.extent()
	if laidOut, err = laidOut.edit(set.Edits, log); err != nil {
		return err
	}
	b.Table = laidOut.table

	if laidOut, err = joinTable(laidOut, file, &set, log); err != nil {
		return err
	}
	b.Table = laidOut.table

	found, err := assignRoles(laidOut, &set)
	if b.Columns, b.Header, b.headings = found.columns, found.header.Names, found.header.Headings; err != nil {
		return err
	}

	b.Extent.FirstRow = found.first

	picked, err := pickRows(found, &set, log)
	if err == nil {
		picked, err = fitGuesses(picked, &set, log)
	}
	if b.Columns, b.Machines, b.numbers = picked.columns, picked.machines(), picked.numbers; err != nil {
		return err
	}
	b.ByPosition = found.byPosition(&set)

	read, err := readValues(picked, &set, log)
	if b.dates, b.Dated = append(read.dateColumns(), picked.compared...), read.dated(); err != nil {
		return err
	}
	b.DecimalComma, b.DatesNeedContext = b.numbers.decimalComma(), read.datesNeedContext || picked.comparedNeedContext
	advise(&read, &set, log)

	if read.changes, err = readChangeovers(&read, file, laidOut.changeovers, &set, log); err != nil {
		return err
	}
	b.Inner = slices.Compact(slices.Concat(laidOut.join.inner, read.changes.inner))
	b.markedChangeovers = read.changes.marked

	timed, err := layAxis(read, &set, log)
	if b.Scale, b.Calendar, b.holidays = timed.scale, timed.calendar, set.holidays; err != nil {
		return err
	}

	b.WeightScale = cell.Scale{PerUnit: timed.weigher.PerUnit()}
	b.ValueScale = cell.Scale{PerUnit: b.Scale.PerUnit * b.WeightScale.PerUnit, Unit: b.Scale.Unit}

	b.Uses = found.uses(&set)
	if b.Groups, err = groupJobs(makeJobs(timed, b.Uses, log), found); err != nil || !b.Uses.Any() {
		return err
	}
	return b.giveRules(&timed, &set, log)
}

// notes collects what the stages have to say, in order.
type notes []*notice.Notice

func (n *notes) add(notices ...*notice.Notice) { *n = append(*n, notices...) }
