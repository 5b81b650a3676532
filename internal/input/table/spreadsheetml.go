package table

import (
	"strings"

	"github.com/ksum/ksum/internal/input/formula"
)

// namedFormats are those that SpreadsheetML gives a name instead of a code.
var namedFormats = map[string]cellFormat{
	"General Date": {date: true, clock: true}, "Long Date": {date: true}, "Medium Date": {date: true}, "Short Date": {date: true},
	"Long Time": {clock: true}, "Medium Time": {clock: true}, "Short Time": {clock: true},
	"General Number": {}, "Currency": {}, "Euro Currency": {}, "Fixed": {}, "Standard": {}, "Percent": {percent: true}, "Scientific": {},
	"Yes/No": {}, "True/False": {}, "On/Off": {},
}

// An mlReader reads the XML of Excel 2003, which ERPs often save as .xls.
type mlReader struct {
	x        *xmlReader
	formats  map[string]cellFormat // by style
	from1904 bool
	grid     *grid
	columns  []cellFormat
}

func openSpreadsheetML(text string, b budget) (*File, error) {
	r := mlReader{x: newXMLReader(b.ctx, text), formats: map[string]cellFormat{}}
	var shown, hidden []*grid
	for e := range r.x.content() {
		switch e.name {
		case "Date1904":
			r.from1904 = true
		case "Style":
			r.readStyle(e)
			r.x.fail(b.take(2 * bytesPerEntry))
		case "Worksheet":
			r.grid, r.columns = &grid{budget: b, name: strings.Clone(e.get("Name")), from1904: r.from1904}, r.columns[:0]
			if r.x.fail(b.take(8 * bytesPerEntry)); r.readSheet() {
				shown = append(shown, r.grid)
			} else {
				hidden = append(hidden, r.grid)
			}
		}
	}
	if r.x.err != nil {
		return nil, r.x.err
	}
	return fileOf(shown, hidden)
}

func (r *mlReader) readStyle(style element) {
	format := r.formats[style.get("Parent")]
	for e := range r.x.content() {
		if code := e.get("Format"); e.name == "NumberFormat" {
			var named bool
			if format, named = namedFormats[code]; !named {
				format = customFormat(code)
			}
		}
	}
	r.formats[style.get("ID")] = format
}

func (r *mlReader) readSheet() (visible bool) {
	visible = true
	line := 0
	for e := range r.x.content() {
		switch e.name {
		case "Visible":
			visible = !strings.Contains(r.x.text(), "Hidden")
		case "Column":
			first := min(maxColumns, max(len(r.columns), e.count("Index", 0)-1))
			r.columns = append(r.columns, make([]cellFormat, first-len(r.columns))...)
			for range min(maxColumns-first, e.count("Span", 0)+1) {
				r.columns = append(r.columns, r.formats[e.get("StyleID")])
			}
		case "Row":
			if line = e.count("Index", line+1); e.isSet("Hidden") {
				r.grid.hidden++
			}
			r.readRow(e, line-1)
			line += e.count("Span", 0)
		}
	}
	return visible
}

func (r *mlReader) readRow(rowElement element, row int) {
	column := -1
	for e := range r.x.content() {
		if e.name != "Cell" {
			continue
		}
		column = e.count("Index", column+2) - 1
		format, styled := r.formats[e.get("StyleID")]
		if !styled {
			format, styled = r.formats[rowElement.get("StyleID")]
		}
		if !styled && column >= 0 && column < len(r.columns) {
			format = r.columns[column]
		}
		cell := r.readCell(e, format)
		r.x.fail(r.grid.add(row, column, cell, len(cell.text)))
		r.x.fail(r.grid.merge(row, column, e.count("MergeDown", 0)+1))
		column += e.count("MergeAcross", 0)
	}
}

func (r *mlReader) readCell(e element, format cellFormat) (cell gridCell) {
	if e.get("Formula") != "" {
		cell.formula = new(formula.Formula)
	}
	for data := range r.x.content() {
		if data.name == "Comment" {
			r.x.skip()
		}
		if data.name != "Data" {
			continue
		}
		switch kind, text := data.get("Type"), r.x.text(); {
		case text == "" && kind != "String":
		case kind == "Number":
			cell = numeralCell(text, format)
		case kind == "Boolean":
			cell = truthCell(text != "0")
		case kind == "DateTime":
			// Here a time is counted from 31 December 1899, and 1900 has no 29 February.
			if cell = isoCell(strings.TrimSpace(text), format, false); cell.kind == formula.Number && cell.number >= 1 && cell.number < firstDate {
				cell.number--
			} else {
				cell = isoCell(strings.TrimSpace(text), format, r.from1904)
			}
		default:
			cell = textCell(text)
		}
	}
	return cell
}
