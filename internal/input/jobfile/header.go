package jobfile

import (
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A header is text above numbers and dates. Its words only choose among rows of
// that shape, since a job's row may hold any word.

// rowsCompared is how many of the rows under a row show what its columns hold.
const rowsCompared = 8

// A content is what a cell holds, in any language.
type content uint8

const (
	nothing content = iota
	words
	figure // a number, a duration or a date
)

func contentOf(c table.Cell) content {
	switch {
	case cell.IsBlank(c.Text):
		return nothing
	case len(c.Text) > longestLabel:
		return words
	case cell.IsNumber(c.Text) || isDate(c.Text) || isLength(c.Text):
		return figure
	}
	return words
}

// isLength does not take a code such as P1D for one.
func isLength(text string) bool {
	_, _, err := cell.Notation{Number: anyNumber, Week: 1}.Duration(text)
	return err == nil && (text[0] <= '9' || len(text) > 3)
}

// anyNumber reads a number whose decimal mark does not matter.
func anyNumber(text string) (cell.Decimal, error) {
	return cell.Number(text, func(n cell.Numeral) byte {
		if point, _ := n.Marks(); point {
			return '.'
		}
		return ','
	})
}

// A shape is how a row's cells compare with the columns under them.
type shape struct {
	labels, figures int
	heads           int // words above figures
	alike           int // figures above figures
}

// topRows are the contents of a table's first rows. One that is too wide has none.
type topRows [][]content

func newTopRows(t *table.Table) topRows {
	rows := make(topRows, min(t.Rows(), headerSearchRows+rowsCompared))
	for row := range rows {
		for at := 0; at < t.Width(row) && t.Width(row) <= widestHeader; at++ {
			rows[row] = append(rows[row], contentOf(t.Cell(row, at)))
		}
	}
	return rows
}

func (rows topRows) shape(row int) (s shape) {
	others := rows[row+1 : min(len(rows), row+1+rowsCompared)]
	for at, own := range rows[row] {
		var counts [figure + 1]int
		for _, other := range others {
			if at < len(other) {
				counts[other[at]]++
			}
		}
		overFigures := 0
		if counts[figure] > 0 && counts[figure] >= counts[words] {
			overFigures = 1
		}
		switch own {
		case words:
			s.labels, s.heads = s.labels+1, s.heads+overFigures
		case figure:
			s.figures, s.alike = s.figures+1, s.alike+overFigures
		}
	}
	return s
}

// A candidate is a row that may be the header.
type candidate struct {
	layout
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

// findHeader returns the likeliest row, and whether that has a header's shape.
func findHeader(t *table.Table, s *settings) (layout, bool) {
	rows, best, jobsBetween, firstJob := newTopRows(t), candidate{layout: layout{score: -1}}, false, -1
	for row := range min(len(rows), headerSearchRows) {
		if rows[row] == nil {
			continue
		}
		c := candidate{layout{table: t, first: row + 1}, rows.shape(row)}
		if c.alike == 0 || c.heads > 0 { // or else no words could make it a header
			c.header = column.NewHeader(t.Texts(row))
			c.rate(s)
		}
		if c.isJob() {
			if jobsBetween = true; firstJob < 0 && c.alike >= 2 {
				firstJob = row
			}
			continue
		}
		// With jobs above it, a row of words alone is rather a heading or a job with bad cells.
		if amongJobs := firstJob >= 0 && c.score < complete && (c.heads < 2 || c.figures > 0); !amongJobs && (best.table == nil || c.beats(best, jobsBetween)) {
			best, jobsBetween = c, false
		}
		if best.score >= complete+2*column.BySymbol && best.figures == 0 {
			break
		}
	}
	if best.first > 1 {
		best.above = notice.New("The header is row %d, so %s above it %s passed over.", t.Line(best.first-1),
			notice.Count(best.first-1, "row"), map[bool]string{true: "was", false: "were"}[best.first == 2]).UseTo("choose another", "header-row", "NUMBER")
	}
	isTitle := best.labels == 1 && best.score == 0 && firstJob >= 0
	return best.layout, best.table != nil && !isTitle
}

// headerAt lays out a table under the row that the user named.
func headerAt(t *table.Table, s *settings) (layout, error) {
	at := 0
	// The same settings must read a written plan, whose header is at the top.
	if t.Width(0) > widestHeader || !(column.Header{Names: t.Texts(0)}).IsPlan() {
		for at < t.Rows() && t.Line(at) < s.HeaderRow {
			at++
		}
		if at == t.Rows() || t.Line(at) != s.HeaderRow || t.Width(at) > widestHeader {
			return layout{}, notice.New("Row %s is empty or has more than %s columns, so it is not the header.", strconv.Itoa(s.HeaderRow), notice.Number(widestHeader)).
				Use("header-row", "with the number of the row that names the columns")
		}
	}
	l := layout{table: t, header: column.NewHeader(t.Texts(at)), first: at + 1}
	l.rate(s)
	return l, nil
}
