package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"github.com/ksum/ksum/internal/notice"
)

// An htmlTable is a table being read. End tags may be missing, so a cell lasts
// until the next tag that ends one.
type htmlTable struct {
	*grid
	row, column             int
	takenUntil              []int // by column: the row after a cell that spans into it
	inRow, inCell           bool
	span                    int // the columns, empty ones included
	cell                    htmlCell
	rowIsHidden             bool // and has not been counted, for want of text
	isHidden, inHiddenGroup bool // a group is a head, body or foot
}

type htmlCell struct {
	text          []byte
	exact         string // the number of which the text is a rounding
	rows, columns int

	aside    aside
	hasAside bool
	struck   string // the last such text
}

// openHTML offers each table of a page, as ERPs save under the name .xls.
func openHTML(text string, b budget) (*File, error) {
	var tables, open []*htmlTable
	var err error
	page := styling{hiddenClasses: map[string]bool{}, isExcel: savedByExcel.MatchString(text[:min(len(text), 4096)])}
	opened := "" // by the last token
	for tokens := html.NewTokenizer(strings.NewReader(text)); err == nil; {
		kind := tokens.Next()
		if kind == html.ErrorToken {
			break
		}
		token := tokens.Token()
		isStart := kind == html.StartTagToken || kind == html.SelfClosingTagToken
		inside := opened
		opened = ""
		if isStart {
			opened = token.Data
		}
		if kind == html.TextToken && inside == "style" {
			page.read(token.Data)
		}
		if err = b.ctx.Err(); kind == html.StartTagToken && token.Data == "table" {
			t := &htmlTable{grid: &grid{budget: b}, row: -1, isHidden: page.hides(token)}
			tables, open, err = append(tables, t), append(open, t), b.take(8*bytesPerEntry)
		}
		if len(open) == 0 || err != nil {
			continue
		}
		switch t := open[len(open)-1]; {
		case kind == html.TextToken && inside != "script" && inside != "style":
			t.write(token.Data)
		case !isStart && kind != html.EndTagToken:
		case !isStart && (token.Data == "table" || token.Data == "body" || token.Data == "html"):
			err, open = t.endCell(), open[:len(open)-1]
		default:
			err = t.tag(token, isStart, &page)
		}
	}
	if err != nil {
		return nil, err
	}
	if len(open) > 0 && open[len(open)-1].inRow {
		return nil, notice.New("The web page ends inside a row of its table, so jobs may be missing. Export it again.")
	}
	if tables, err = joinPages(tables); err != nil {
		return nil, err
	}
	if len(tables) == 0 {
		return nil, notice.New("The file is a web page with no table in it, whatever its name. Save the jobs as .xlsx or CSV.")
	}
	var shown, hidden []*grid
	for i, t := range tables {
		if len(tables) > 1 {
			t.name = "Table " + strconv.Itoa(i+1)
		}
		if t.isHidden {
			hidden = append(hidden, t.grid)
		} else {
			shown = append(shown, t.grid)
		}
	}
	return fileOf(shown, hidden)
}

func (t *htmlTable) write(text string) {
	if !t.inCell {
		return
	}
	for _, c := range []byte(text) {
		if c == '\n' || c == '\r' || c == '\t' {
			c = ' '
		}
		if last := len(t.cell.text) - 1; c != ' ' || last >= 0 && t.cell.text[last] != ' ' && t.cell.text[last] != '\n' {
			t.cell.text = append(t.cell.text, c)
		}
	}
}

func (t *htmlTable) tag(token html.Token, isStart bool, page *styling) (err error) {
	switch token.Data {
	case "thead", "tbody", "tfoot":
		t.inHiddenGroup = isStart && page.hides(token)
	case "tr":
		err, t.inRow = t.endCell(), false
		if isStart {
			t.startRow()
		}
		t.rowIsHidden = isStart && (t.isHidden || t.inHiddenGroup || page.hides(token))
	case "td", "th":
		if err = t.endCell(); isStart {
			t.startCell(token.Attr)
		}
	default:
		if !t.inCell {
			break
		}
		t.cell.follow(token, page)
		if isStart && slices.Contains([]string{"br", "p", "div", "li"}, token.Data) {
			t.cell.text = append(t.cell.text, '\n')
		}
	}
	return err
}

// startRow is also for a cell that comes without a <tr>.
func (t *htmlTable) startRow() {
	if !t.inRow {
		t.inRow, t.row, t.column = true, t.row+1, 0
	}
}

func (t *htmlTable) startCell(attributes []html.Attribute) {
	t.inCell, t.cell = true, htmlCell{text: t.cell.text[:0], rows: 1, columns: 1}
	t.startRow()
	for _, a := range attributes {
		switch n, _ := strconv.Atoi(strings.TrimSpace(a.Val)); a.Key {
		case "rowspan":
			t.cell.rows = max(1, min(n, maxLines))
		case "colspan":
			t.cell.columns = max(1, min(n, 1000)) // as browsers do
		case "x:num", "sdval":
			t.cell.exact = a.Val
		}
	}
	for t.column < len(t.takenUntil) && t.takenUntil[t.column] > t.row {
		t.column++
	}
}

func (t *htmlTable) endCell() error {
	if !t.inCell {
		return nil
	}
	t.cell.endAside()
	column, c := t.column, t.cell
	t.inCell, t.column, t.span = false, column+c.columns, max(t.span, column+c.columns)
	if c.rows > 1 && t.column <= maxColumns {
		grown := max(0, t.column-len(t.takenUntil))
		t.takenUntil = append(t.takenUntil, make([]int, grown)...)
		for i := column; i < t.column; i++ {
			t.takenUntil[i] = t.row + c.rows
		}
		if err := t.take(8 * grown); err != nil {
			return err
		}
	}
	text := trim(strings.ReplaceAll(string(c.text), "\u00a0", " "))
	if text == "" && c.struck != "" { // there is no newer value
		text = c.struck
	} else if c.hasAside {
		t.asides++
	}
	if text == "" {
		return nil
	}
	if t.rowIsHidden {
		t.hidden++
		t.rowIsHidden = false
	}
	cell := textCell(text)
	if exact := numeralCell(c.exact, cellFormat{}); c.exact != "" && exact.text == "" && isRounding(text, exact.number) {
		cell = exact
	} else {
		cell.text = unformula(text)
	}
	if err := t.add(t.row, column, cell, len(text)); err != nil {
		return err
	}
	return t.merge(t.row, column, c.rows)
}

// isRounding tells a number as shown from a date or a time, of which a
// spreadsheet also keeps the number. An id keeps its leading zeros.
func isRounding(shown string, exact float64) bool {
	if len(shown) > 1 && shown[0] == '0' && strings.Trim(shown, "0123456789") == "" {
		return false
	}
	return slices.ContainsFunc([]*strings.Replacer{withPoint, withComma}, func(mark *strings.Replacer) bool {
		number, err := strconv.ParseFloat(mark.Replace(shown), 64)
		return err == nil && math.Abs(number-exact) <= 0.5
	})
}

var (
	withPoint = strings.NewReplacer(",", "", " ", "")
	withComma = strings.NewReplacer(".", "", " ", "", ",", ".")
)
