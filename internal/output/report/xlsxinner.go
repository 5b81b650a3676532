package report

import (
	"fmt"
	"strings"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// writeInner copies the sheets that settings named, so that the same settings read the plan back.
func (b *workbook) writeInner(book *jobfile.Book) error {
	for _, t := range book.Inner {
		if strings.EqualFold(t.Name, planSheet) || strings.EqualFold(t.Name, summarySheet) {
			return notice.New("A written plan has a sheet called %s of its own. Rename yours.", notice.Quote(t.Name))
		}
		if _, err := b.file.NewSheet(t.Name); err != nil {
			return fmt.Errorf("cannot write the sheet %s: %w", notice.Quote(t.Name), err)
		}
		w, err := b.file.NewStreamWriter(t.Name)
		if err != nil {
			return err
		}
		for row := range t.Rows() {
			cells := make([]table.Cell, t.Width(row))
			for at := range cells {
				cells[at] = t.Cell(row, at)
			}
			b.setRow(w, row+1, cells, look{})
		}
		if err := w.Flush(); err != nil {
			return err
		}
	}
	return nil
}
