package report

import "github.com/ksum/ksum/internal/input/saved"

// writeSettings adds the sheet from which the workbook is reopened. Its columns have the
// format of text, so that a spreadsheet keeps 100% or 8-16 as it is typed.
func (b *workbook) writeSettings(plans Plans) {
	b.writeChanges(plans)
	asTyped := look{asTyped: true}
	b.startSheetOf(asTyped, saved.Sheet, []int{22, 48}, false)
	for _, row := range plans[0].Book.SettingsToCarry().Rows() {
		b.addRow(asTyped, texts(row...)...)
	}
}
