package jobfile

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// maxGroups is far above any plant's machines. More means the wrong column.
const maxGroups = 1000

type reader struct {
	options *Options
	settings
	book    *Book
	header  header
	numbers *numberReader
	dates   *dateReader // nil unless the due dates are dates

	notedMinutes bool
}

// Read turns a file's bytes into jobs. With an error it still returns what it
// learned of the sheets and columns, so that a user can be offered them.
func Read(data []byte, options Options) (*Book, error) {
	r := &reader{options: &options, book: &Book{Columns: Columns{-1, -1, -1, -1, -1, -1, -1, -1}}}
	r.book.reader = r
	return r.book, r.read(data)
}

func (r *reader) read(data []byte) (err error) {
	b := r.book
	if r.settings, err = r.options.parse(); err != nil {
		return err
	}
	file, err := table.Open(data, r.options.Options)
	if err != nil {
		return err
	}
	b.Recoded, b.Sheets = file.Recoded, slices.DeleteFunc(slices.Clone(file.Names), func(name string) bool { return name == "" })
	found, err := r.findLayout(file)
	if err != nil {
		return err
	}
	b.Table, b.Header, r.header = found.table, found.header.names, found.header
	b.Notices = append(b.Notices, b.Table.Notices...)
	if err := r.chooseColumns(); err != nil {
		return err
	}
	c := b.Columns
	r.numbers = &numberReader{table: b.Table, chosen: r.mark, seen: map[int]evidence{}, columns: []int{c.Duration, c.Setup, c.dueColumn()}}

	allRows, err := r.jobRows(found.first)
	if err != nil {
		return err
	}
	if c.Machine >= 0 {
		b.Machines = r.values(allRows, c.Machine)
	}
	rows, err := r.filter(slices.Clone(allRows))
	if err != nil {
		return err
	}
	if most := cmp.Or(r.options.MaxJobs, MaxJobs); len(rows) > most {
		return notice.New("The file has %s, but ksum plans at most %s here. Split it.", notice.Count(len(rows), "job"), notice.Number(most))
	}
	if r.dates = r.newDateReader(rows); r.dates != nil {
		b.Dated = true
		if err := r.dates.settle(rows, allRows); err != nil {
			return err
		}
	}
	jobs, err := r.readJobs(rows)
	if err != nil {
		return err
	}
	r.name(jobs, allRows)
	return r.group(jobs)
}

func (r *reader) note(n *notice.Notice) { r.book.Notices = append(r.book.Notices, n) }

// cellError words a problem with one cell. problem follows the cell's text.
func (r *reader) cellError(row, column int, problem string) *notice.Notice {
	t := r.book.Table
	text := "the cell"
	if cell := t.Cell(row, column).Text; cell != "" {
		text = notice.Quote(cell)
	}
	return notice.New("In %s (%s), %s %s.", t.Place(row, column), notice.Quote(r.header.names[column]), text, problem)
}

// name gives each job its id, or its number among the file's jobs.
func (r *reader) name(jobs []Job, allRows []int32) {
	var undated []string
	for i := range jobs {
		job := &jobs[i]
		if job.ID = r.book.Table.Cell(int(job.Row), r.book.Columns.ID).Text; job.ID == "" {
			number, _ := slices.BinarySearch(allRows, job.Row)
			job.ID = strconv.Itoa(number + 1)
		}
		if !job.HasDue {
			undated = append(undated, job.ID)
		}
	}
	if len(undated) > 0 {
		r.note(notice.New("No due date, so planned last and not counted: %s.", notice.List(undated)))
	}
}

func (r *reader) group(jobs []Job) error {
	b := r.book
	if b.Columns.By < 0 {
		b.Groups = []Group{{Jobs: jobs}}
		return nil
	}
	index := map[string]int{}
	for _, job := range jobs {
		name := b.Table.Cell(int(job.Row), b.Columns.By).Text
		key := valueKey(name)
		if _, ok := index[key]; !ok {
			index[key], b.Groups = len(b.Groups), append(b.Groups, Group{Name: name})
		}
		if len(b.Groups) > maxGroups {
			return notice.New("The column %s has more than %s different values, so it does not name machines.",
				notice.Quote(b.ByName()), notice.Number(maxGroups)).Use("by", "with another column")
		}
		group := &b.Groups[index[key]]
		group.Jobs = append(group.Jobs, job)
	}
	return nil
}
