package table

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/notice"
)

// formulaTime bounds the work on formulas whose results were not saved.
const formulaTime = 10 * time.Second

type workbook struct {
	file     *excelize.File
	from1904 bool
	unsaved  bool               // whether its formulas' results may be stand-ins
	formats  map[int]cellFormat // by style
	deadline time.Time          // for working out formulas; zero if none may be
}

func damaged(cause any) error {
	return notice.New("The workbook cannot be read (%s). Open it in a spreadsheet and save it again as .xlsx or CSV.", notice.Short(fmt.Sprint(cause), 120))
}

// recoverDamage turns the library's panics on malformed workbooks into errors.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(cause)
	}
}

func openWorkbook(data []byte, options Options) (_ *File, err error) {
	defer recoverDamage(&err)
	most := min(MaxUnpacked, cmp.Or(options.MaxUnpacked, MaxUnpacked))
	computable, err := checkArchive(data, most)
	if err != nil {
		return nil, err
	}
	// With both limits equal, the library never unpacks to a temporary file, so
	// there is nothing to close.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: most, UnzipXMLSizeLimit: most, RawCellValue: true})
	if err != nil {
		return nil, damaged(err)
	}
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	w := &workbook{file: file, from1904: properties.Date1904 != nil && *properties.Date1904, formats: map[int]cellFormat{}}
	// Some libraries save 0 for every result, and ask for a recalculation.
	if calculation, err := file.GetCalcProps(); err == nil && calculation.FullCalcOnLoad != nil {
		w.unsaved = *calculation.FullCalcOnLoad
	}
	var names, hidden []string
	for _, name := range file.GetSheetList() {
		if visible, _ := file.GetSheetVisible(name); visible {
			names = append(names, name)
		} else {
			hidden = append(hidden, name)
		}
	}
	if names = append(names, hidden...); len(names) == 0 {
		return nil, damaged("it has no sheets")
	}
	if computable {
		w.deadline = time.Now().Add(formulaTime)
	}
	return &File{Names: names, Recoded: true, load: func(i int) (*Table, error) { return w.sheet(names[i]) }}, nil
}

func (w *workbook) sheet(name string) (_ *Table, err error) {
	defer recoverDamage(&err)
	// This parses the whole sheet, and so finds the damage that Rows passes over.
	merges, err := w.file.GetMergeCells(name, true)
	if err != nil && strings.Contains(err.Error(), "is not a worksheet") {
		return &Table{Name: name}, nil
	}
	if err != nil {
		return nil, damaged(err)
	}
	rows, err := w.file.Rows(name)
	if err != nil {
		return nil, damaged(err)
	}
	defer rows.Close()
	var b builder
	merged, hidden := newMergedCells(merges), 0
	for line := 1; rows.Next() && b.err == nil; line++ {
		if rows.GetRowOpts().Hidden {
			hidden++
		}
		values, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, damaged(err)
		}
		cells := make([]Cell, len(values))
		for column, value := range values {
			if cells[column], err = w.cell(name, Letters(column)+strconv.Itoa(line), value); err != nil {
				return nil, err
			}
		}
		for _, cell := range merged.fill(line, cells) {
			b.add(cell)
		}
		b.endRow(line)
	}
	if err := rows.Error(); err != nil {
		return nil, damaged(err)
	}
	if b.table.Name = name; hidden > 0 {
		b.table.Notices = append(b.table.Notices, notice.New("The sheet has %s. Hidden rows are read like the others.", notice.Count(hidden, "hidden row")))
	}
	return b.finish()
}

// cell gives a raw value its kind. Formatted values would be ambiguous: 03/04
// is whichever the saving computer meant.
func (w *workbook) cell(sheet, address, value string) (Cell, error) {
	computed := w.lacksResult(sheet, address, value)
	if computed {
		if time.Now().After(w.deadline) {
			return Cell{}, notice.New("The workbook was saved without the results of its formulas, and they are too heavy to work out here. Open it in a spreadsheet and save it again.")
		}
		var err error
		if value, err = w.file.CalcCellValue(sheet, address, excelize.Options{RawCellValue: true}); err != nil {
			return Cell{Text: cmp.Or(value, "#FORMULA!")}, nil
		}
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return Cell{Text: value}, nil
	}
	kind, _ := w.file.GetCellType(sheet, address)
	if kind == excelize.CellTypeBool {
		return Cell{strconv.FormatBool(number != 0), Truth}, nil
	}
	if !computed && kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber {
		return Cell{Text: value}, nil
	}
	style, err := w.file.GetCellStyle(sheet, address)
	if err != nil {
		return Cell{}, damaged(err)
	}
	format, known := w.formats[style]
	if !known {
		if s, err := w.file.GetStyle(style); err == nil {
			format = formatOf(s)
		}
		w.formats[style] = format
	}
	return format.cell(number, w.from1904), nil
}

// lacksResult reports whether a cell is a formula that was never worked out.
func (w *workbook) lacksResult(sheet, address, value string) bool {
	if value != "" && (value != "0" || !w.unsaved) {
		return false
	}
	formula, _ := w.file.GetCellFormula(sheet, address)
	kind, _ := w.file.GetCellType(sheet, address)
	// A result that is saved as text may well be empty.
	return formula != "" && (kind != excelize.CellTypeFormula || w.unsaved)
}
