package layout

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// turnUpright reads a table on its side, with a column for each job.
func turnUpright(t *table.Table, s Settings) (l Layout, ok bool, err error) {
	rows := min(t.Rows(), sheet.TopRows)
	if rows < t.Rows() { // no job has so many fields
		return l, false, nil
	}
	for labels := range sheet.LabelColumns {
		var fields []int
		var names []string
		width := 0
		for row := range rows {
			if t.Width(row) > labels+1 {
				fields, names, width = append(fields, row), append(names, t.Cell(row, labels).Text), max(width, t.Width(row))
			}
		}
		l = Layout{Sheet: sheet.New(nil, names, 1)}
		// A job may be called C, as a column is.
		l.rate(s.withoutLetters())
		if l.score < complete || !holdsJobsSideways(t, l.Header, fields, labels) {
			continue
		}
		// The top row may number the jobs without a label. Where spaces separate
		// cells, its empty corner is lost as well.
		shift := 0
		if t.Width(fields[0]) == width-1 && t.Separator == ' ' && l.Header.Headings[0].Role == column.None {
			shift, names[0] = 1, ""
		}
		if names[0] == "" {
			names[0] = "id"
		}
		l.Header = column.NewHeader(names)
		l.Table, err = t.Rearrange(names, width-labels-1, func(job, field int) table.Origin {
			if field == 0 {
				job -= shift
			}
			return table.Origin{Row: fields[field], Column: labels + 1 + job}
		})
		if err == nil {
			l.Table.Notices = append(l.Table.Notices, notice.New("The table is on its side, so each column was read as a job."))
		}
		return l, true, err
	}
	return l, false, nil
}

// withoutLetters is the settings without the columns that they may name by letter.
func (s Settings) withoutLetters() Settings {
	for role, name := range s.Columns {
		if len(name) == 1 && name == strings.ToUpper(name) {
			s.Columns[role] = ""
		}
	}
	return s
}

// holdsJobsSideways tells labels from a column that happens to hold P and D. A row
// of durations has no dates, and short labels need the company of others that are known.
func holdsJobsSideways(t *table.Table, labels column.Header, rows []int, at int) bool {
	found, score := labels.Best(column.Duration)
	for _, field := range found {
		if slices.ContainsFunc(t.Texts(rows[field])[at+1:], cell.IsDate) {
			return false
		}
	}
	if _, due := labels.Best(column.Due); score != column.BySymbol || due != column.BySymbol {
		return true
	}
	unknown := 0
	for _, h := range labels.Headings[1:] {
		if h.Role == column.None && h.Like == column.None {
			unknown++
		}
	}
	return unknown == 0 || at == 0 && 2*unknown < len(rows)
}
