package layout

import (
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A header is text above numbers and dates. Its words only choose among rows of
// that shape, since a job's row may hold any word.

// rowsCompared is how many of the rows under a row show what its columns hold.
const rowsCompared = 8

// A shape is how a row's cells compare with the columns under them.
type shape struct {
	labels, figures int
	heads           int // words above figures
	alike           int // figures above figures
}

// topRows are the contents of a table's first rows. One that is too wide has none.
type topRows [][]cell.Content

func newTopRows(t *table.Table) topRows {
	rows := make(topRows, min(t.Rows(), sheet.TopRows+rowsCompared))
	for row := range rows {
		for at := 0; at < t.Width(row) && t.Width(row) <= sheet.WidestHeader; at++ {
			rows[row] = append(rows[row], cell.ContentOf(t.Cell(row, at).Text))
		}
	}
	return rows
}

func (rows topRows) shape(row int) (s shape) {
	others := rows[row+1 : min(len(rows), row+1+rowsCompared)]
	for at, own := range rows[row] {
		var counts [cell.Figure + 1]int
		for _, other := range others {
			if at < len(other) {
				counts[other[at]]++
			}
		}
		overFigures := 0
		if counts[cell.Figure] > 0 && counts[cell.Figure] >= counts[cell.Words] {
			overFigures = 1
		}
		switch own {
		case cell.Words:
			s.labels, s.heads = s.labels+1, s.heads+overFigures
		case cell.Figure:
			s.figures, s.alike = s.figures+1, s.alike+overFigures
		}
	}
	return s
}

// A candidate is a row that may be the header.
type candidate struct {
	Layout
	shape
}

// isJob reports whether the row is like those around it. A header may have figures
// too, such as a column for each week, but then it also names what is needed.
func (c candidate) isJob() bool {
	return c.figures > 0 && (c.heads == 0 && (c.alike > 0 || c.score < complete+2*column.ByName) || c.score < complete && c.alike >= c.heads)
}

// beats reports whether the row is a likelier header than one above it.
func (c candidate) beats(above candidate, jobsBetween bool) bool {
	switch isPure := c.figures == 0 && c.heads >= 2; {
	case above.score >= complete && c.score < complete: // "Due date: 1 March, Total time: 40" is no header
		return above.figures > above.alike && isPure && c.heads > above.heads && !jobsBetween
	case c.score >= complete:
		return c.score > above.score && (!jobsBetween || c.heads > 0 && c.figures == 0 || above.heads < 2)
	case jobsBetween && above.heads >= 2: // a heading among the jobs, or a second table
		return isPure && c.labels > above.labels
	}
	return slices.Compare([]int{c.heads, c.labels, c.score}, []int{above.heads, above.labels, above.score}) > 0
}

// isBanner reports whether a row has one text in all its cells, as a merged title has in some exports.
func isBanner(t *table.Table, row int) bool {
	title := t.Cell(row, t.Width(row)-1).Text
	times := 0
	for at := range t.Width(row) {
		if text := t.Cell(row, at).Text; text == title {
			times++
		} else if text != "" {
			return false
		}
	}
	return times > 1 && cell.ContentOf(title) == cell.Words
}

// findHeader returns the likeliest row, and whether that has a header's shape.
func findHeader(t *table.Table, s Settings) (Layout, bool) {
	rows, best, jobsBetween, firstJob := newTopRows(t), candidate{Layout: Layout{score: -1}}, false, -1
	for row := range min(len(rows), sheet.TopRows) {
		if rows[row] == nil || isBanner(t, row) {
			continue
		}
		c := candidate{Layout{Sheet: sheet.Sheet{Table: t, First: row + 1}}, rows.shape(row)}
		if c.alike == 0 || c.heads > 0 { // or else no words could make it a header
			c.Header = column.NewHeader(t.Texts(row))
			c.rate(s)
		}
		if c.isJob() {
			jobsBetween = true
			if firstJob < 0 && c.alike >= 2 {
				firstJob = row
			}
			continue
		}
		// With jobs above it, a row of words alone is rather a heading or a job with bad cells.
		amongJobs := firstJob >= 0 && c.score < complete && (c.heads < 2 || c.figures > 0)
		if !amongJobs && (best.Table == nil || c.beats(best, jobsBetween)) {
			best, jobsBetween = c, false
		}
		if best.score >= complete+2*column.BySymbol && best.figures == 0 {
			break
		}
	}
	if best.First > 1 {
		verb := "were"
		if best.First == 2 {
			verb = "was"
		}
		best.above = notice.New("The header is row %d, so %s above it %s passed over.", t.Line(best.First-1),
			notice.Count(best.First-1, "row"), verb).UseTo("choose another", "header-row", "NUMBER")
	}
	best.isTable = best.heads > 0 && best.labels > 1
	isTitle := best.labels == 1 && best.score == 0 && firstJob >= 0
	return best.Layout, best.Table != nil && !isTitle
}

// headerAt lays out a table under the row that the user named.
func headerAt(t *table.Table, s Settings) (Layout, error) {
	at := 0
	// The same settings must read a written plan, whose header is at the top.
	if !isPlan(t) {
		for at < t.Rows() && t.Line(at) < s.HeaderRow {
			at++
		}
		if at == t.Rows() || t.Line(at) != s.HeaderRow || t.Width(at) > sheet.WidestHeader {
			return Layout{}, notice.New("Row %s is empty or has more than %s columns, so it is not the header.", strconv.Itoa(s.HeaderRow), notice.Number(sheet.WidestHeader)).
				Use("header-row", "with the number of the row that names the columns")
		}
	}
	l := Layout{Sheet: sheet.Under(t, at)}
	l.rate(s)
	return l, nil
}
