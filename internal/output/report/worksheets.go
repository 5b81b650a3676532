package report

import (
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/jedib0t/go-pretty/v6/text"
	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/output/words"
)

// The heights of rows, in points. They are set, since not every spreadsheet fits a row to its text.
const titleHeight, lineHeight, rowPadding = 24, 15, 3

// writeWorklist adds a sheet to print for each machine. All its cells are text.
func (b *workbook) writeWorklist(list words.Worklist) {
	taken := map[string]int{} // how often each folded name was asked for
	for _, name := range b.sheets {
		taken[cell.Fold(name)]++
	}
	for _, m := range list.Machines {
		b.writeList(listSheet(m.Name, taken), list, m)
	}
}

func (b *workbook) writeList(name string, list words.Worklist, m words.MachineList) {
	widths, across := columnWidths(list, m)
	across = max(across, uprightWidth) // text runs on past the last column
	warning := wrap(list.Warning, across)
	b.startHeadedSheet(look{}, name, widths, len(warning)+2)
	for _, line := range warning {
		b.addRow(look{bold: true}, texts(line)...)
	}
	b.writeRowOfHeight(titleHeight, texts(listTitle(list, m)), func(int) look { return look{title: true} })
	addRuled := func(box string, cells []string, lookOf func(at int) look) {
		cells = append([]string{box}, cells...)
		lines := 1
		for at, own := range cells {
			lines = max(lines, len(wrap(own, widths[at]-columnGap)))
		}
		b.writeRowOfHeight(lines*lineHeight+rowPadding, texts(cells...), lookOf)
	}
	names := each(list.Columns, func(c words.WorkColumn) string { return c.Name })
	addRuled("✓", names, func(int) look { return look{header: true, ruled: true} })
	for _, row := range m.Rows {
		addRuled("☐", row.Cells, func(at int) look {
			return look{ruled: true, beginsDay: row.BeginsDay, bold: at > 0 && standsOut(list.Columns[at-1], row)}
		})
		for i, note := range row.Notes {
			if note == "" {
				continue
			}
			for _, line := range wrap(list.Notes[i]+": "+note, across) {
				b.addRow(look{}, texts("", line)...)
			}
		}
	}
	if m.Rest != "" {
		b.addRow(look{bold: true}, texts(m.Rest)...)
	}
}

// wrap breaks a text into lines of a width, between words where it can.
func wrap(whole string, width int) []string {
	if whole == "" {
		return nil
	}
	return strings.Split(text.WrapSoft(whole, width), "\n")
}

func listTitle(list words.Worklist, m words.MachineList) string {
	title := "Worklist"
	if m.Name != "" {
		title = m.Name + ": worklist"
	}
	if list.Start != "" {
		return title + " from " + list.Start
	}
	if list.Unit != "" {
		return title + " in " + list.Unit
	}
	return title
}

func standsOut(c words.WorkColumn, row words.WorkRow) bool {
	return c.Kind == words.KeyColumn || c.Kind == words.DayColumn && row.BeginsDay
}

// listSheet gives a machine's sheet a name that a workbook allows, and that is not yet taken. The
// word in front keeps it from the names that ksum or a spreadsheet gives a meaning, such as History.
func listSheet(machine string, taken map[string]int) string {
	whole := "Worklist"
	if machine != "" {
		whole = "List " + strings.Map(func(r rune) rune {
			if strings.ContainsRune(notInSheetNames+"'_", r) { // _x0041_ would be read as a code
				return '-'
			}
			return r
		}, machine)
	}
	name := cutToFit(whole, "")
	for base := cell.Fold(name); taken[cell.Fold(name)] > 0; {
		taken[base]++
		name = cutToFit(whole, " ("+strconv.Itoa(taken[base])+")")
	}
	taken[cell.Fold(name)]++
	return name
}

// cutToFit shortens a sheet's name so that a suffix fits after it.
func cutToFit(name, suffix string) string {
	length := len(suffix)
	for i, r := range name {
		length += utf16.RuneLen(r)
		if length > excelize.MaxSheetNameLength {
			return strings.TrimSpace(name[:i]) + suffix
		}
	}
	return name + suffix
}
