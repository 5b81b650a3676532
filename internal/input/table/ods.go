package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/formula"
)

// An odsReader reads an OpenDocument spreadsheet, zipped or flat.
type odsReader struct {
	x            *xmlReader
	hiddenStyles map[string]bool
	formats      map[string]cellFormat // by the name of a data style or a cell style
	grid         *grid
	row          int
	columns      []odsColumns
	runs         []odsRun // room for those of a row
}

// odsColumns is a run of columns with one format.
type odsColumns struct {
	end    int
	format cellFormat
}

// An odsRun is a cell that repeats along its row.
type odsRun struct {
	cell                      gridCell
	column, count, mergedRows int
}

// readODS leaves any error in the reader.
func readODS(x *xmlReader, b budget) *File {
	r := odsReader{x: x, hiddenStyles: map[string]bool{}, formats: map[string]cellFormat{}}
	var shown, hidden []*grid
	isSpreadsheet := false
	for e := range x.content() {
		switch {
		case e.name == "spreadsheet":
			isSpreadsheet = true
		case e.name == "style" || strings.HasSuffix(e.name, "-style"):
			r.readStyle(e)
			x.fail(b.take(2 * bytesPerEntry))
		case e.name == "table" && isSpreadsheet:
			r.readTable(&grid{budget: b, name: strings.Clone(e.get("name"))})
			if x.fail(b.take(8 * bytesPerEntry)); r.hiddenStyles[e.get("style-name")] {
				hidden = append(hidden, r.grid)
			} else {
				shown = append(shown, r.grid)
			}
		}
	}
	if !isSpreadsheet {
		x.fail(errOtherDocument)
	}
	file, err := fileOf(shown, hidden)
	x.fail(err)
	return file
}

func (r *odsReader) readStyle(style element) {
	name, format := style.get("name"), r.formats[style.get("data-style-name")]
	for e := range r.x.content() {
		switch e.name {
		case "table-properties":
			r.hiddenStyles[name] = e.get("display") == "false"
		case "number":
			if e.count("decimal-places", 0) == 0 && !e.isSet("grouping") {
				format.digits = uint8(min(30, e.count("min-integer-digits", 0)))
			}
		case "year", "month", "day":
			format.date = true
		case "hours", "minutes", "seconds":
			format.clock = true
		}
	}
	r.formats[name] = format
}

func (r *odsReader) readTable(g *grid) {
	r.grid, r.row, r.columns = g, 0, nil
	end := 0
	for e := range r.x.content() {
		switch e.name {
		case "table-column":
			if end < maxColumns {
				end += max(1, e.count("number-columns-repeated", 1))
				r.columns = append(r.columns, odsColumns{end, r.formats[e.get("default-cell-style-name")]})
			}
		case "table-row":
			r.readRow(e)
		case "shapes":
			r.x.skip()
		}
	}
}

// readRow spends nothing on empty cells, which come by the million.
func (r *odsReader) readRow(row element) {
	runs := r.runs[:0]
	column, columns := 0, r.columns
	for e := range r.x.content() {
		if e.name != "table-cell" && e.name != "covered-table-cell" {
			continue
		}
		for len(columns) > 0 && columns[0].end <= column {
			columns = columns[1:]
		}
		format, styled := r.formats[e.get("style-name")]
		if !styled && len(columns) > 0 {
			format = columns[0].format
		}
		run := odsRun{r.readCell(e, format), column, max(1, e.count("number-columns-repeated", 1)), e.count("number-rows-spanned", 1)}
		if column += run.count; !run.cell.isEmpty() && e.name == "table-cell" && run.column <= maxColumns {
			runs = append(runs, run)
		}
	}
	repeats := max(1, row.count("number-rows-repeated", 1))
	for i := 0; i < repeats && len(runs) > 0 && r.x.err == nil; i++ {
		if visibility := row.get("visibility"); visibility != "" && visibility != "visible" {
			r.grid.hidden++
		}
		for _, run := range runs {
			for j := 0; j < run.count && r.x.err == nil; j++ {
				r.x.fail(r.grid.add(r.row+i, run.column+j, run.cell, len(run.cell.text)))
				r.x.fail(r.grid.merge(r.row+i, run.column+j, run.mergedRows))
			}
		}
	}
	r.row, r.runs = r.row+repeats, runs
}

func (r *odsReader) readCell(e element, format cellFormat) gridCell {
	kind := e.get("value-type")
	// LibreOffice saves 0 for an error, and says so in a second type.
	if slices.Contains(e.attributes, attribute{"value-type", "error"}) {
		kind = "string"
	}
	stored := e.get(cmp.Or(odsValues[kind], "value"))
	text, hasText := stored, true
	if stored == "" {
		text, hasText = r.readParagraphs()
	} else {
		r.x.skip()
	}
	var cell gridCell
	switch {
	case kind == "date":
		cell = isoCell(text, cellFormat{date: format.date, clock: format.date && format.clock}, false)
	case kind == "time":
		cell = isoCell(text, format, false)
	case kind == "boolean":
		cell = truthCell(e.isSet("boolean-value"))
	case kind != "string" && stored != "":
		format.percent = kind == "percentage"
		cell = numeralCell(stored, format)
	case kind != "string" && !hasText && e.get("formula") != "":
		cell.formula = new(formula.Formula)
	default:
		cell = textCell(text)
	}
	if stored != "" {
		cell.text = strings.Clone(cell.text)
	}
	return cell
}

// odsValues are the attributes that hold a cell's value, for the kinds that are not numbers.
var odsValues = map[string]string{"date": "date-value", "time": "time-value", "string": "string-value"}

// mostSpaces bounds the length to which runs of spaces may fill a cell. Past it, each run is one space.
const mostSpaces = 128 << 10

// readParagraphs leaves out the comments and drawings that a cell may hold.
func (r *odsReader) readParagraphs() (_ string, found bool) {
	var text strings.Builder
	for paragraph := range r.x.content() {
		if paragraph.name != "p" && paragraph.name != "" {
			r.x.skip()
		}
		if paragraph.name != "p" {
			continue
		}
		if found {
			text.WriteByte('\n')
		}
		found = true
		for e, piece := range r.x.content() {
			switch text.WriteString(piece); e.name {
			case "s":
				text.WriteString(strings.Repeat(" ", max(1, min(e.count("c", 1), mostSpaces-text.Len()))))
			case "tab":
				text.WriteByte('\t')
			case "line-break":
				text.WriteByte('\n')
			case "annotation":
				r.x.skip()
			}
		}
	}
	// A few bytes may stand for many spaces.
	r.x.fail(r.grid.take(text.Len()))
	return text.String(), found
}
