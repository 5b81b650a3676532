package jobfile

import (
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

func isBlank(text string) bool {
	return text == "" || len(text) <= 4 && text[len(text)-1] > '9' && blankWords[strings.ToLower(text)] || text == "-" || text == "00.00.0000" || text == "0000-00-00"
}

// dueColumn is where a job's due date comes from.
func (c Columns) dueColumn() int { return max(c.Due, c.Delivery) }

// jobRows lists the rows that are jobs, and says which others it left out.
func (r *reader) jobRows(first int) ([]int32, error) {
	t, c := r.book.Table, r.book.Columns
	rows := make([]int32, 0, t.Rows()-first)
	var totals, others []string
	lastTotal := -2
	for row := first; row < t.Rows(); row++ {
		duration, due := t.Cell(row, c.Duration).Text, t.Cell(row, c.dueColumn()).Text
		switch {
		case row == first && r.takeUnitsRow(row):
		case duration == r.header.names[c.Duration] && due == r.header.names[c.dueColumn()]: // the header again, after a page break
		case len(duration) > 1 && strings.Trim(duration, "-=:+ ") == "" && strings.Trim(due, "-=:+ ") == "": // a ruled line
		case r.isTotal(row, rows, lastTotal == row-1):
			lastTotal = row
			totals = append(totals, strconv.Itoa(t.Line(row)))
		case r.isRemark(row):
			others = append(others, strconv.Itoa(t.Line(row))+" ("+notice.Quote(firstText(t, row))+")")
		case t.Width(row) > len(r.header.names) && t.Separator != 0 && r.overflows(row):
			return nil, notice.New("In %s there are more cells than the header has names: %s is one too many. Put quotes around any cell that holds the separator, or name the column.",
				t.Place(row, -1), notice.Quote(t.Cell(row, t.Width(row)-1).Text))
		default:
			rows = append(rows, int32(row))
		}
	}
	if len(totals) > 0 {
		r.note(notice.New("Left out as a total: row %s.", notice.List(totals)))
	}
	if len(others) > 0 {
		r.note(notice.New("Left out for having no duration and no due date: row %s.", notice.List(others)))
	}
	if len(rows) == 0 {
		return nil, notice.New("The file has a header but no jobs under it. Add a row for each job.")
	}
	return rows, nil
}

func firstText(t *table.Table, row int) string {
	for column := range t.Width(row) {
		if text := t.Cell(row, column).Text; text != "" {
			return text
		}
	}
	return ""
}

// overflows reports whether a row's extra cells may have pushed others out of
// their columns, as an unquoted 1,5 does. A remark at the side does not.
func (r *reader) overflows(row int) bool {
	t, c := r.book.Table, r.book.Columns
	extra := t.Cell(row, len(r.header.names)).Text
	needed := max(c.Duration, c.dueColumn(), c.Setup)
	return t.Separator == ' ' || extra != "" && (needed < len(r.header.names)-1 || strings.ContainsAny(extra, "0123456789"))
}

// isRemark recognises a note, a comment or a subheading among the jobs.
func (r *reader) isRemark(row int) bool {
	t, c := r.book.Table, r.book.Columns
	duration, due := t.Cell(row, c.Duration).Text, t.Cell(row, c.dueColumn()).Text
	if isBlank(duration) && isBlank(due) {
		return true
	}
	first := firstText(t, row)
	isProse := t.Width(row) == 1 && !strings.ContainsAny(first[:1], "0123456789-+.") && strings.Contains(first, " ")
	// An order may be called #12, so a comment must not look like a job as well.
	isComment := strings.HasPrefix(first, "#") && first != duration && !strings.ContainsAny(duration, "0123456789")
	return isProse || isComment && (len(first) == 1 || first[1] == ' ') || t.Separator == ' ' && first == "#"
}

// takeUnitsRow moves a row of units under the header into the header.
func (r *reader) takeUnitsRow(row int) bool {
	t, c := r.book.Table, r.book.Columns
	text := t.Cell(row, c.Duration).Text
	if units[fold(text)] == 0 && strings.Trim(text, "()[]") != "-" || strings.ContainsAny(t.Cell(row, c.dueColumn()).Text, "0123456789") {
		return false
	}
	for column, name := range r.header.names {
		if text := strings.Trim(t.Cell(row, column).Text, "()[]"); units[fold(text)] != 0 {
			r.header.names[column], r.header.headings[column].unit = name+" ["+text+"]", units[fold(text)]
		}
	}
	return true
}
