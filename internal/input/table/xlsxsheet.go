package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/formula"
)

// A sheetReader fills a grid from a worksheet's XML.
type sheetReader struct {
	*workbook
	x              *xmlReader
	grid           *grid
	row, column    int
	sharedFormulas map[string]*formula.Formula // by index
}

func (w *workbook) readSheet(x *xmlReader, g *grid) {
	r := sheetReader{workbook: w, x: x, grid: g, row: -1, sharedFormulas: map[string]*formula.Formula{}}
	for e := range x.content() {
		switch e.name {
		case "row":
			if r.row, r.column = e.count("r", r.row+2)-1, -1; e.isSet("hidden") {
				g.hidden, g.uncounted = g.hidden+1, append(g.uncounted, int32(r.row))
			}
		case "c":
			r.readCell(e)
		case "mergeCell":
			from, to, _ := strings.Cut(e.get("ref"), ":")
			column, first, errFirst := excelize.CellNameToCoordinates(from)
			if _, last, errLast := excelize.CellNameToCoordinates(to); errFirst == nil && errLast == nil {
				x.fail(g.merge(first-1, column-1, last-first+1))
			}
		}
	}
	slices.Sort(g.uncounted)
}

func (r *sheetReader) readCell(e element) {
	r.column++
	if address := e.get("r"); address != "" {
		column, err := excelize.ColumnNameToNumber(strings.TrimRight(address, "0123456789"))
		if r.column = column - 1; err != nil {
			r.x.fail(damaged(err))
		}
	}
	var saved string
	var f *formula.Formula
	hasValue, kind := false, e.get("t")
	for part := range r.x.content() {
		switch part.name {
		case "v":
			if text := r.x.text(); text != "" || !hasValue {
				saved, hasValue = text, true
			}
		case "is":
			saved, hasValue, kind = richText(r.x), true, "inlineStr"
		case "f":
			f = r.readFormula(part)
		}
	}
	var format cellFormat
	if style := e.count("s", 0); style < len(r.formats) {
		format = r.formats[style]
	}
	// A result that is saved as text may well be empty.
	isText := kind == "str" || kind == "inlineStr"
	if f != nil && (!hasValue || saved == "" && (!isText || r.stale) || saved == "0" && r.stale && kind != "s") {
		r.x.fail(r.grid.add(r.row, r.column, gridCell{formula: f, format: format}, len(f.Text)))
	} else if saved != "" || hasValue && isText {
		r.x.fail(r.grid.add(r.row, r.column, r.savedCell(kind, saved, format), len(saved)))
	}
}

func (r *sheetReader) readFormula(e element) *formula.Formula {
	f := &formula.Formula{Text: r.x.text(), Row: r.row, Column: r.column, Array: e.get("t") == "array"}
	from, to, isRange := strings.Cut(e.get("ref"), ":")
	switch kind, index := e.get("t"), e.get("si"); {
	case kind == "shared" && f.Text != "":
		r.sharedFormulas[index] = f
		r.x.fail(r.grid.take(bytesPerFormula + len(f.Text)))
	case kind == "shared" && r.sharedFormulas[index] != nil:
		f = r.sharedFormulas[index]
	case f.Array && isRange && from != to: // the other cells of its result are not there to fill
		f.Text = ""
	case kind == "" && f.Text == "":
		return nil
	}
	if strings.Contains(f.Text, "SUBTOTAL") || strings.Contains(f.Text, "subtotal") {
		r.grid.uncounted = append(r.grid.uncounted, int32(r.row))
	}
	return f
}

func (r *sheetReader) savedCell(kind, saved string, format cellFormat) gridCell {
	switch kind {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(saved))
		if err != nil || i < 0 || i >= len(r.shared) {
			r.x.fail(damaged("a cell refers to text that is missing"))
			return gridCell{}
		}
		return textCell(r.shared[i])
	case "str":
		return textCell(unescape(saved))
	case "b":
		return truthCell(saved != "0" && saved != "false")
	case "e":
		return gridCell{kind: formula.Error, text: saved}
	case "d":
		return isoCell(saved, format, r.from1904)
	case "", "n":
		return numeralCell(saved, format)
	}
	return textCell(saved)
}

// numeralCell reads a number as programs write it. Anything else stays text.
func numeralCell(text string, format cellFormat) gridCell {
	if number, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && !math.IsNaN(number) && !math.IsInf(number, 0) {
		return numberCell(number, format)
	}
	return textCell(text)
}

// richText joins the runs of a text, without their phonetic guides.
func richText(x *xmlReader) string {
	var text strings.Builder
	for e := range x.content() {
		if e.name == "t" {
			text.WriteString(x.text())
		} else if e.name == "rPh" {
			x.skip()
		}
	}
	return unescape(text.String())
}

// escapes is how a workbook holds what XML cannot: _x001B_ is the escape character.
var escapes = regexp.MustCompile(`(?:_x[0-9A-Fa-f]{4}_)+`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
