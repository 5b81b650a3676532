package jobfile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Recalled is what was learned of a file of jobs before it is read. All may be empty.
type Recalled struct {
	File     *table.File // if it is open already
	Workbook saved.Workbook
	// Given are the settings that win over the file's own, even with an empty value.
	Given saved.Settings
	// InForce are all the settings, but for the file's own RowSettings.
	InForce saved.Settings
	// Previous is the plan that the file follows, or nil.
	Previous *Written
}

func (r Recalled) newBook() *Book {
	book := &Book{Columns: column.NoneChosen(), Settings: r.InForce}
	if r.Workbook.Settings != nil {
		book.Carried = r.Workbook.Settings.Without(RowSettings...)
	}
	return book
}

// open finds the file's tables, unless that was done.
func (r Recalled) open(ctx context.Context, data []byte, o *Options) (*table.File, error) {
	if r.File != nil && (o.Encoding == "" || saved.IsZipped(data)) {
		return r.File, nil
	}
	return o.open(ctx, data)
}

// A markKind is a way to single out rows: by a column of the file, or by either of two settings.
type markKind struct {
	column, byID, byRow string
	state               string // of a marked row, for a sentence
	isRanked            bool
}

var (
	pinMarks     = markKind{column.PinMark, "first", "first-row", "pinned", true}
	promiseMarks = markKind{column.PromiseMark, "promise", "promise-row", "promised", false}
)

// Marks are the rows that a file itself pins, in their order, and promises. Those that a
// setting displaces are left out.
type Marks struct {
	Pinned, Promised []int

	dates   map[int]string // of the promises that have their own, by row
	passing map[int]string // the remarks of the pins that were for one day only
}

// list writes some marked rows as a setting's values.
func (m Marks) list(kind markKind, rows []int) []string {
	if kind.isRanked {
		return RowList(rows)
	}
	lists := RowList(slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return m.dates[row] != "" }))
	for _, row := range rows {
		if date := m.dates[row]; date != "" {
			lists = append(lists, strconv.Itoa(row)+"="+date)
		}
	}
	return lists
}

// RowSettings give rows by their numbers. Reading works out a file's own, since its rows may have moved.
var RowSettings = []string{pinMarks.byRow, promiseMarks.byRow}

// IsOwn reports whether a setting in force is the one that the workbook carries. The
// jobs that it names may have been deleted since, which is no mistake.
func (b *Book) IsOwn(flag string) bool {
	return b.Carried[flag] != nil && slices.Equal(b.Carried[flag], b.Settings[flag])
}

// takeMarks reads the file's own pins and promises, and adds the promises to the options.
func (b *Book) takeMarks(s *sheet.Sheet, file *table.File, recalled Recalled, o *Options, log *sheet.Log) (err error) {
	m := marker{s, file, recalled, b, log}
	if b.Marks.Pinned, err = m.take(pinMarks); err != nil {
		return err
	}
	b.Marks.Promised, err = m.take(promiseMarks)
	o.PromiseRows = slices.Concat(o.PromiseRows, b.Marks.list(promiseMarks, b.Marks.Promised))
	if b.Marks.Pinned != nil || b.Marks.Promised != nil {
		log.Add(b.Marks.notice())
	}
	if recalled.Workbook.Settings == nil && s.Table.Name == PlanSheet && s.Header.IsPlan() {
		log.Add(notice.New("The workbook is a written plan, but has no sheet %s, so it was read without its settings.", notice.Quote(saved.Sheet)))
	}
	return err
}

func (m Marks) notice() *notice.Notice {
	var parts, flags []string
	add := func(kind markKind, rows []int) {
		if rows != nil {
			parts = append(parts, kind.state+": row "+notice.List(strings.Split(RowList(rows)[0], ",")))
			flags = append(flags, "--"+kind.byRow+" ''")
		}
	}
	add(pinMarks, m.Pinned)
	add(promiseMarks, m.Promised)
	n := notice.New("The file marks these as %s.", strings.Join(parts, "; and these as "))
	n.Hint = "To plan without that, use " + strings.Join(flags, " ") + "."
	return n
}

type marker struct {
	*sheet.Sheet
	file *table.File
	Recalled
	book *Book
	log  *sheet.Log
}

// take gives the rows of one kind that are in force. The book learns of all that the file has.
func (m marker) take(kind markKind) ([]int, error) {
	_, givenByRow := m.Given[kind.byRow]
	_, givenByID := m.Given[kind.byID]
	log := m.log
	if givenByRow {
		log = new(sheet.Log)
	}
	listed, listErr := m.listed(kind, log)
	marked, markErr := m.marked(kind)
	if all := m.book.Marks.list(kind, slices.Concat(listed, marked)); all != nil && listErr == nil && markErr == nil {
		m.book.Carried = m.book.Carried.With(kind.byRow, all)
	}
	if givenByRow || givenByID {
		m.noteDisplaced(kind, marked)
		marked, markErr = nil, nil
	}
	if givenByRow {
		return nil, nil
	}
	rows := slices.Concat(listed, marked)
	if err := cmp.Or(listErr, markErr); err != nil || rows == nil {
		return nil, err
	}
	m.book.Settings = m.book.Settings.With(kind.byRow, m.book.Marks.list(kind, rows))
	return rows, nil
}

// listed are the rows that the sheet of settings names, as they stand now.
func (m marker) listed(kind markKind, log *sheet.Log) ([]int, error) {
	lists := m.Workbook.Settings[kind.byRow]
	if !hasRows(lists) {
		return nil, nil
	}
	if m.Workbook.Version < saved.SheetVersion {
		return m.retrace(kind, lists, log)
	}
	return m.book.rowNumbers(kind.byRow, lists)
}

// marked reads a column of marks. Pins with a number come first, in that order.
func (m marker) marked(kind markKind) ([]int, error) {
	at := m.Header.FindMark(kind.column)
	if at < 0 {
		return nil, nil
	}
	var rows []int
	ranks := map[int]float64{}
	read := m.readPromise
	if kind.isRanked {
		read, m.book.Marks.passing = m.readPin, map[int]string{}
	} else {
		m.book.Marks.dates = map[int]string{}
	}
	for row := m.First; row < m.Rows(); row++ {
		rank, holds, ok := read(m.Cell(row, at), m.Line(row))
		if !ok {
			return nil, m.errMark(kind, row, at)
		}
		if holds {
			rows, ranks[m.Line(row)] = append(rows, m.Line(row)), rank
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) })
	return rows, nil
}

func (m marker) readPin(c table.Cell, line int) (rank float64, holds, ok bool) {
	text := strings.TrimSpace(strings.TrimSuffix(strings.TrimSuffix(c.Text, runningMark), frozenMark))
	if text != c.Text {
		m.book.Marks.passing[line] = strings.TrimSpace(c.Text[len(text):])
	}
	rank, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err == nil && !math.IsNaN(rank) {
		return rank, true, true
	}
	holds, ok = saved.Truth(text)
	return math.Inf(1), holds, ok
}

func (m marker) readPromise(c table.Cell, line int) (rank float64, holds, ok bool) {
	if holds, ok := saved.Truth(c.Text); ok {
		return 0, holds, true
	}
	m.book.Marks.dates[line], ok = readPromiseMark(c)
	return 0, ok, ok
}

func (m marker) errMark(kind markKind, row, at int) error {
	marks := "yes, x or a date"
	if kind.isRanked {
		marks = "its turn as a number, or x,"
	}
	return notice.New("%s in %s is no mark. Write %s for a row that is %s, and leave the others empty.",
		notice.Quote(m.Cell(row, at).Text), m.Place(row, at), marks, kind.state).UseTo("pass over the column", kind.byRow, "''")
}

// noteDisplaced names the marked rows that the settings do not. A flag that was meant
// for the original file would mean other rows in a plan that was written from it.
func (m marker) noteDisplaced(kind markKind, marked []int) {
	flag := kind.byRow
	if !hasRows(m.Given[flag]) {
		flag = kind.byID
	}
	if !hasRows(m.Given[flag]) { // they were switched off
		return
	}
	kept := map[int]bool{}
	given, _ := m.book.rowNumbers(kind.byRow, m.Given[kind.byRow])
	for _, row := range given {
		kept[row] = true
	}
	lost := slices.DeleteFunc(slices.Clone(marked), func(row int) bool { return kept[row] })
	if len(lost) == 0 {
		return
	}
	n := notice.New("The setting %s replaces the marks in the column %s, which has these as %s: row %s.", flag, kind.column, kind.state, notice.List(strings.Split(RowList(lost)[0], ",")))
	n.Hint = "To keep the marks, leave out --" + flag + "."
	if flag == kind.byRow {
		n.Hint += " It counts the rows of this file, and not of the one that was planned."
	}
	m.log.Add(n)
}

// RowList writes rows as a setting's values, as in 2-4,7. It is nil for none.
func RowList(rows []int) []string {
	var ranges []string
	for from := 0; from < len(rows); {
		to := from
		for to+1 < len(rows) && rows[to+1] == rows[to]+1 {
			to++
		}
		item := strconv.Itoa(rows[from])
		if to > from {
			item = fmt.Sprintf("%d-%d", rows[from], rows[to])
		}
		ranges, from = append(ranges, item), to+1
	}
	if ranges == nil {
		return nil
	}
	return []string{strings.Join(ranges, ",")}
}
