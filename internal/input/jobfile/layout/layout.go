// Package layout finds the table of jobs in a file, and its header.
package layout

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/input/benchmark"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// Settings say where the jobs are, and which columns mark their header.
type Settings struct {
	Sheet           string
	Seconds         []string // the tables that settings name, which are not that of the jobs
	HeaderRow       int      // from 1; or 0 to find it
	ORLib, Instance int
	Form            string // of a shop, or empty
	Columns         [column.Count]string
	HasRate         bool
}

// A Layout is a table with the jobs in rows under a header.
type Layout struct {
	sheet.Sheet
	Changeovers *table.Table // those that the form has beside its jobs, or nil

	score   int            // how sure the header is
	isTable bool           // whether the header has several names, and figures under one
	above   *notice.Notice // of the rows that were passed over on the way to the header, or nil
}

const (
	complete = 1000 // is added to the score of a header with both needed columns
	// convincing is a score that ends the search among sheets. One of notes may match by hints alone.
	convincing = complete + 2*column.ByPart - 10
)

func ofForm(form benchmark.Form) Layout {
	return Layout{Sheet: form.Jobs, Changeovers: form.Changeovers, score: complete + 2*column.BySymbol}
}

func (l *Layout) rate(s Settings) {
	duration := l.Header.Score(column.Duration, s.Columns[column.Duration])
	if s.Columns[column.Quantity] != "" || s.HasRate {
		duration = max(duration, l.Header.Score(column.Quantity, s.Columns[column.Quantity]))
	}
	due := l.Header.Score(column.Due, s.Columns[column.Due], s.Columns[column.Delivery])
	l.score = duration + due
	if duration > 0 && due > 0 {
		l.score += complete
	}
}

// beats reports whether a sheet is a likelier one of jobs than an earlier one. A table of
// any columns is likelier than notes or a query, whatever their words.
func (l Layout) beats(earlier Layout) bool {
	if l.score < complete && earlier.score < complete && l.isTable != earlier.isTable {
		return l.isTable
	}
	return l.score > earlier.score
}

// Find looks through the file's tables for the first that holds jobs.
// Failing that, it returns the likeliest, for a useful error.
func Find(ctx context.Context, file *table.File, s Settings, log *sheet.Log) (best Layout, err error) {
	names := file.Names
	candidates := sequence.Identity(len(names))
	if s.Sheet != "" {
		i := table.SheetCalled(names, s.Sheet)
		if number, _ := strconv.Atoi(s.Sheet); i < 0 && number >= 1 && number <= len(names) {
			i = number - 1
		}
		if i < 0 && len(names) > 1 && names[0] == saved.PlanSheet && names[1] == saved.SummarySheet { // the same flags must read a written plan
			i = 0
			log.Add(notice.New("The file has no sheet called %s, but is a written plan, so its sheet %s was read.", notice.Quote(s.Sheet), notice.Quote(saved.PlanSheet)))
		}
		if i < 0 {
			return best, notice.New("The file has no sheet called %s. Its sheets are: %s.", notice.Quote(s.Sheet), cmp.Or(notice.QuoteList(file.Sheets()), "none")).Use("sheet", "with one of those, or leave it out")
		}
		candidates = []int{i}
	}
	for _, name := range s.Seconds {
		if second := table.SheetCalled(names, name); name != "" && len(candidates) > 1 {
			candidates = slices.DeleteFunc(candidates, func(i int) bool { return i == second })
		}
	}
	if len(candidates) > 1 {
		candidates = slices.DeleteFunc(candidates, func(i int) bool { return names[i] == saved.Sheet })
	}
	best.score = -1
	chosen := -1
	for _, i := range candidates {
		if file.IsHidden(i) && best.score >= complete && best.isTable {
			break
		}
		t, err := file.Table(i)
		if err != nil {
			return best, err
		}
		l, err := layOut(ctx, t, s, log)
		if err != nil && len(candidates) == 1 {
			return l, err
		}
		// However its columns are called, a written plan is not to be passed over for its summary or its worklists.
		isWritten := err == nil && l.Header.IsPlan() && (i == 0 || names[i] == saved.PlanSheet)
		if err == nil && (isWritten || l.beats(best)) {
			best, chosen = l, i
		}
		if isWritten || best.score >= convincing {
			break
		}
	}
	if best.Table == nil {
		return best, notice.New("No sheet of the file holds a table of jobs. It needs a row of column names, such as id, duration and due.")
	}
	if len(candidates) > 1 && file.IsHidden(chosen) && !file.IsHidden(candidates[0]) {
		shown := names[candidates[0]]
		log.Add(notice.New("Read the sheet %s, which is hidden, and so may be out of date. No other has clear columns for a duration and a due date.", notice.Quote(best.Table.Name)).
			Offer("Read "+shown, "sheet", shown).UseTo("read one that is shown", "sheet", "NAME"))
	} else if len(candidates) > 1 && len(file.Sheets()) > 1 {
		log.Add(notice.New("Read the sheet %s, of %s.", notice.Quote(best.Table.Name), notice.QuoteList(file.Sheets())).UseTo("read another", "sheet", "NAME"))
	}
	log.Add(best.above)
	return best, checkNames(best.Header)
}

// longestName is a spreadsheet's 32,767 characters. A column's name is worked into a message
// for each bad cell, so unlike other cells it must be bounded.
const longestName = 128 << 10

func checkNames(h column.Header) error {
	at := slices.IndexFunc(h.Names, func(name string) bool { return len(name) > longestName })
	if at < 0 {
		return nil
	}
	return notice.New("The name of the column %s has more than %s bytes. Shorten it.", notice.Quote(h.Names[at]), notice.Number(longestName))
}

// layOut finds the header of a table: in a row, in a column, or by the form of
// a benchmark file.
func layOut(ctx context.Context, t *table.Table, s Settings, log *sheet.Log) (Layout, error) {
	if t.Rows() == 0 {
		return Layout{}, notice.New("The file holds no cells.")
	}
	if s.Form != "" && !isPlan(t) {
		form, err := benchmark.Shop(t, s.Form == "flexible")
		return ofForm(form), err
	}
	if s.HeaderRow > 0 || s.Form != "" {
		return headerAt(t, s)
	}
	if s.ORLib > 0 {
		form, err := benchmark.ORLibrary(t, s.ORLib, s.Instance, log)
		return ofForm(form), err
	}
	if form, ok, err := benchmark.Titled(ctx, t, log); ok {
		return ofForm(form), err
	}
	best, shaped := findHeader(t, s)
	if best.score >= complete {
		return best, nil
	}
	if l, ok, err := turnUpright(t, s); ok || err != nil {
		return l, err
	}
	if form, ok, err := benchmark.Counted(t, log); ok {
		return ofForm(form), err
	}
	if !shaped {
		return unnamed(t, s)
	}
	return best, nil
}

// isPlan reports whether a table begins with the header of a written plan.
func isPlan(t *table.Table) bool {
	return t.Width(0) <= sheet.WidestHeader && column.Header{Names: t.Texts(0)}.IsPlan()
}

// unnamed lays out a table without a header, whose columns go by number.
func unnamed(t *table.Table, s Settings) (Layout, error) {
	width := 0
	for row := range min(t.Rows(), sheet.TopRows) {
		if t.Width(row) <= sheet.WidestHeader {
			width = max(width, t.Width(row))
		}
	}
	names := make([]string, width)
	for i := range names {
		names[i] = "column " + strconv.Itoa(i+1)
	}
	l := Layout{Sheet: sheet.New(t, names, 0)}
	if s.Columns[column.Duration] == "" && s.Columns[column.Quantity] == "" {
		return l, notice.New("The file has no row of column names, so it does not say which column is which. Add one, such as id,duration,due.").
			UseTo("choose by position instead", "duration-column", "2 --due-column 3, for example (or --orlib N for an OR-Library file)")
	}
	return l, nil
}
