package jobfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// Edits are changes to the table of jobs that its file does not have. Rows go by
// their numbers in messages.
type Edits struct {
	// Cells has new texts, by row and then by index into the header. A row past the last is added.
	Cells map[int]map[int]string `json:"cells"`
	Done  []int                  `json:"done"`
}

// Any reports whether anything is changed.
func (e Edits) Any() bool { return len(e.Cells)+len(e.Done) > 0 }

// An Extent is the part of a table that can be edited.
type Extent struct {
	FirstRow int // of the table, under the header
	Columns  int // the file's own, which come before any that are joined
	NextLine int // the least number that an added row can have
}

func (l layout) extent() Extent {
	return Extent{l.first, len(l.header.Names), l.table.LastLine() + 1}
}

// edit puts the edited cells into the table.
func (l layout) edit(edits Edits, log *notes) (_ layout, err error) {
	if len(edits.Cells) == 0 {
		return l, nil
	}
	inFile, last := map[int]bool{}, l.table.LastLine()
	for row := l.first; row < l.table.Rows(); row++ {
		inFile[l.table.Line(row)] = true
	}
	added := 0
	for line, texts := range edits.Cells {
		if line > last && line <= math.MaxInt32 {
			added++
		} else if !inFile[line] {
			return l, notice.New("An edit is for row %d, which is not a row under the header. Take that edit back.", line)
		}
		for at := range texts {
			if at < 0 || at >= len(l.header.Names) {
				return l, notice.New("An edit in row %d is for a column that the file does not have. Take that edit back.", line)
			}
		}
	}
	log.add(notice.New("The jobs differ from the file's: %s changed, and %s added.", notice.Count(len(edits.Cells)-added, "row"), notice.Number(added)))
	l.unedited = l.table
	l.table, err = l.table.Edit(edits.Cells)
	return l, err
}

func (s *sheet) isEdited(row, at int) bool {
	_, edited := s.edits.Cells[s.Line(row)][at]
	return edited
}

// totalsInFile finds the totals before the edits, after which their sums no longer give them away.
func (s *selection) totalsInFile() map[int]bool {
	if s.unedited == nil {
		return nil
	}
	before, lines := selection{sheet: s.sheet, numbers: s.numbers}, map[int]bool{}
	before.Table, before.unedited = s.unedited, nil
	for _, row := range before.findJobs() {
		line := before.Line(int(row))
		lines[line] = s.edits.Cells[line] == nil
	}
	return lines
}

// leaveOutDone drops the rows that are marked as done.
func (s *selection) leaveOutDone() error {
	if len(s.edits.Done) == 0 {
		return nil
	}
	marked := slices.Sorted(slices.Values(s.edits.Done))
	isDone := func(row int32) bool { _, found := slices.BinarySearch(marked, s.Line(int(row))); return found }
	s.done = slices.DeleteFunc(slices.Clone(s.all), func(row int32) bool { return !isDone(row) })
	s.faults = slices.DeleteFunc(s.faults, func(f fault) bool { return isDone(f.row) })
	s.leaveOut(omission{reason: "as done", rows: s.done, quoted: true})
	if s.planned = slices.DeleteFunc(s.planned, isDone); len(s.planned) == 0 {
		return notice.New("Every job is marked as done, so there is nothing to plan. Add a job, or take a mark back.")
	}
	return nil
}

// stillAfter rewrites the cells that name a predecessor that is done. A written
// plan lacks that job, and could not be read again if it named it.
func (d *directory) stillAfter() map[int32]string {
	if len(d.done) == 0 || d.columns[column.After] < 0 {
		return nil
	}
	gone, cells := map[string]bool{}, map[int32]string{}
	for _, row := range d.done {
		gone[idKey(d.id(row))] = len(d.places[idKey(d.id(row))]) == 0
	}
	for _, row := range d.planned {
		ids := d.split(d.text(int(row), column.After))
		if left := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return gone[idKey(id)] }); len(left) < len(ids) {
			cells[row] = strings.Join(left, ", ")
		}
	}
	return cells
}

// A Place is where a job is among a book's groups.
type Place struct{ Group, Job int }

// FindRows finds the jobs of a setting's lists of rows, such as 7,2-4, in that
// order and each once. It also lists the rows that are not among the jobs.
func (b *Book) FindRows(flag string, lists []string) (places []Place, missing []string, err error) {
	if !hasRows(lists) {
		return nil, nil, nil
	}
	byLine, taken, last := map[int]Place{}, map[int]bool{}, b.Table.LastLine()
	for g, group := range b.Groups {
		for j, job := range group.Jobs {
			byLine[b.RowNumber(job)] = Place{g, j}
		}
	}
	for _, item := range strings.FieldsFunc(strings.Join(lists, ","), func(r rune) bool { return r == ',' || r == ' ' }) {
		ends := strings.SplitN(item, "-", 2)
		from, _ := strconv.Atoi(ends[0])
		to, _ := strconv.Atoi(ends[len(ends)-1])
		if from < 1 || to < from || to > last || to-from >= b.Table.Rows() {
			return nil, nil, notice.New("%s is not a row of the file, or a range of its rows. The last is row %d.", notice.Quote(item), last).Use(flag, "with numbers such as 7,2-4")
		}
		for line := from; line <= to; line++ {
			if at, planned := byLine[line]; planned && !taken[line] {
				places = append(places, at)
			} else if !taken[line] {
				missing = append(missing, strconv.Itoa(line))
			}
			taken[line] = true
		}
	}
	return places, missing, nil
}

func hasRows(lists []string) bool { return strings.Join(lists, "") != "" }
