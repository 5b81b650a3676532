package jobfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

const (
	headerSearchRows = 100
	widestHeader     = 1000
	labelColumns     = 3 // how far right the labels of a table on its side may be
)

// The first two sheets of a plan that was written as a workbook.
const PlanSheet, SummarySheet = "Plan", "Summary"

// A layout is a table with the jobs in rows under a header.
type layout struct {
	table  *table.Table
	header column.Header
	first  int // the row after the header
	score  int // how sure the header is; complete if it has both needed columns
	// changeovers are those that the form has beside its jobs, or nil.
	changeovers *table.Table
	join        join
	// unedited is the table as the file has it, if any cell is edited.
	unedited *table.Table
	// above is the notice of the rows that were passed over on the way to the header, or nil.
	above *notice.Notice
}

const complete = 1000

func (l *layout) rate(s *settings) {
	duration := l.header.Score(column.Duration, s.Columns[column.Duration])
	if s.Columns[column.Quantity] != "" || s.hasRate() {
		duration = max(duration, l.header.Score(column.Quantity, s.Columns[column.Quantity]))
	}
	due := l.header.Score(column.Due, s.Columns[column.Due], s.Columns[column.Delivery])
	if l.score = duration + due; duration > 0 && due > 0 {
		l.score += complete
	}
}

// sheetNames lists the file's tables, if they have names.
func sheetNames(file *table.File) []string {
	return slices.DeleteFunc(slices.Clone(file.Names), func(name string) bool { return name == "" })
}

// sheetCalled is the index of the table with a name, or −1.
func sheetCalled(file *table.File, name string) int {
	return slices.IndexFunc(file.Names, func(own string) bool { return strings.EqualFold(own, name) })
}

// findLayout looks through the file's tables for the first that holds jobs.
// Failing that, it returns the likeliest, for a useful error.
func findLayout(file *table.File, s *settings, log *notes) (best layout, err error) {
	names := file.Names
	candidates := sequence.Identity(len(names))
	if sheet := s.Sheet; sheet != "" {
		i := sheetCalled(file, sheet)
		if number, _ := strconv.Atoi(sheet); i < 0 && number >= 1 && number <= len(names) {
			i = number - 1
		}
		if i < 0 && len(names) > 1 && names[0] == PlanSheet && names[1] == SummarySheet { // the same flags must read a written plan
			i = 0
			log.add(notice.New("The file has no sheet called %s, but is a written plan, so its sheet %s was read.", notice.Quote(sheet), notice.Quote(PlanSheet)))
		}
		if i < 0 {
			return best, notice.New("The file has no sheet called %s. Its sheets are: %s.", notice.Quote(sheet), cmp.Or(notice.QuoteList(sheetNames(file)), "none")).Use("sheet", "with one of those, or leave it out")
		}
		candidates = []int{i}
	}
	if joined := sheetCalled(file, s.Join); s.Join != "" && len(candidates) > 1 {
		candidates = slices.DeleteFunc(candidates, func(i int) bool { return i == joined })
	}
	if len(candidates) > 1 {
		candidates = slices.DeleteFunc(candidates, func(i int) bool { return names[i] == saved.Sheet })
	}
	best.score = -1
	for _, i := range candidates {
		t, err := file.Table(i)
		if err != nil {
			return best, err
		}
		l, err := layOut(t, s, log)
		if err != nil && len(candidates) == 1 {
			return l, err
		}
		if err == nil && l.score > best.score {
			best = l
		}
		// A sheet of notes may match by hints alone, so those do not end the search.
		if best.score >= complete+2*column.ByPart-10 {
			break
		}
	}
	if best.table == nil {
		return best, notice.New("No sheet of the file holds a table of jobs. It needs a row of column names, such as id, duration and due.")
	}
	if len(candidates) > 1 && len(sheetNames(file)) > 1 {
		log.add(notice.New("Read the sheet %s, of %s.", notice.Quote(best.table.Name), notice.QuoteList(sheetNames(file))).UseTo("read another", "sheet", "NAME"))
	}
	if best.above != nil {
		log.add(best.above)
	}
	return best, nil
}

// layOut finds the header of a table: in a row, in a column, or by the form of
// a benchmark file.
func layOut(t *table.Table, s *settings, log *notes) (layout, error) {
	if t.Rows() == 0 {
		return layout{}, notice.New("The file holds no cells.")
	}
	if s.HeaderRow > 0 {
		return headerAt(t, s)
	}
	if s.ORLib > 0 {
		return orLibrary(t, s, log)
	}
	if isCicirello(t) {
		return cicirello(t)
	}
	if isLekin(t) {
		return lekin(s.ctx, t, log)
	}
	best, shaped := findHeader(t, s)
	if best.score >= complete {
		return best, nil
	}
	if l, ok, err := turnUpright(t, s); ok || err != nil {
		return l, err
	}
	if l, ok, err := benchmark(t, log); ok || err != nil {
		return l, err
	}
	if !shaped {
		return unnamed(t, s)
	}
	return best, nil
}

// unnamed lays out a table without a header, whose columns go by number.
func unnamed(t *table.Table, s *settings) (layout, error) {
	width := 0
	for row := range min(t.Rows(), headerSearchRows) {
		if t.Width(row) <= widestHeader {
			width = max(width, t.Width(row))
		}
	}
	names := make([]string, width)
	for i := range names {
		names[i] = "column " + strconv.Itoa(i+1)
	}
	l := layout{table: t, header: column.NewHeader(names)}
	if s.Columns[column.Duration] == "" && s.Columns[column.Quantity] == "" {
		return l, notice.New("The file has no row of column names, so it does not say which column is which. Add one, such as id,duration,due.").
			UseTo("choose by position instead", "duration-column", "2 --due-column 3, for example (or --orlib N for an OR-Library file)")
	}
	return l, nil
}
