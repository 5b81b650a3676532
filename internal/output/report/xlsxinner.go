package report

import (
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/jobfile/previous"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

const notInSheetNames = `:\/?*[]`

// checkInner finds the sheets that writeInner could not copy under their names.
func checkInner(book *jobfile.Book) error {
	for _, t := range book.Inner {
		if table.SheetCalled([]string{planSheet, summarySheet, saved.Sheet, changesSheet, previous.RecordSheet}, t.Name) >= 0 {
			return notice.New("A written plan has a sheet called %s of its own. Rename yours.", notice.Quote(t.Name))
		}
		if t.Name == "" || len(utf16.Encode([]rune(t.Name))) > excelize.MaxSheetNameLength || strings.ContainsAny(t.Name, notInSheetNames) || strings.Trim(t.Name, "'") != t.Name {
			return notice.New("A workbook cannot have a sheet called %s. Rename yours, with up to %d letters and digits.", notice.Quote(t.Name), excelize.MaxSheetNameLength)
		}
	}
	return nil
}

// writeInner copies the sheets that settings named, so that the same settings read the plan back.
func (b *workbook) writeInner(book *jobfile.Book) {
	for _, t := range book.Inner {
		b.startSheet(t.Name, []int{12}, false)
		for row := range t.Rows() {
			cells := make([]table.Cell, t.Width(row))
			for at := range cells {
				cells[at] = book.InnerCell(t, row, at)
			}
			b.addRow(look{}, cells...)
		}
	}
}
