package report

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/input/table"
)

const (
	schemas       = "http://schemas.openxmlformats.org/"
	mainSpace     = `xmlns="` + schemas + `spreadsheetml/2006/main"`
	relationSpace = schemas + "officeDocument/2006/relationships"
	partType      = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// A workbook writes XLSX row by row. The workbook library is not used, since it
// holds the whole file, moves a large one to disk, and orders its parts by chance.
type workbook struct {
	archive     *zip.Writer
	part        *bufio.Writer
	sheets      []string
	row         int
	printTitles strings.Builder // the names that define them
	looks       []look          // by style
	styles      map[look]int
	losses
	err error // the first
}

func newWorkbook(w io.Writer) *workbook {
	return &workbook{archive: zip.NewWriter(w), part: bufio.NewWriterSize(io.Discard, 32<<10), looks: []look{{}}, styles: map[look]int{{}: 0}}
}

func (b *workbook) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *workbook) startPart(name string) {
	b.check(b.part.Flush())
	// A fixed time makes the same plan the same bytes.
	part, err := b.archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
	if b.check(err); err != nil {
		part = io.Discard
	}
	b.part.Reset(part)
	b.part.WriteString(xml.Header)
}

// startSheet begins a sheet that prints one page wide.
func (b *workbook) startSheet(name string, widths []int, frozenHeader bool) {
	b.startSheetOf(look{}, name, widths, frozenHeader)
}

// startSheetOf also gives the empty cells of those columns a look.
func (b *workbook) startSheetOf(empty look, name string, widths []int, frozenHeader bool) {
	headRows := 0
	if frozenHeader {
		headRows = 1
	}
	b.startHeadedSheet(empty, name, widths, headRows)
}

// startHeadedSheet keeps the first rows in view, and repeats them on each printed page.
func (b *workbook) startHeadedSheet(empty look, name string, widths []int, headRows int) {
	b.endSheet()
	b.sheets, b.row = append(b.sheets, name), 0
	b.startPart(fmt.Sprintf("xl/worksheets/sheet%d.xml", len(b.sheets)))
	b.part.WriteString(`<worksheet ` + mainSpace + `><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`)
	b.part.WriteString(`<sheetViews><sheetView workbookViewId="0">`)
	if headRows > 0 {
		fmt.Fprintf(b.part, `<pane ySplit="%d" topLeftCell="A%d" activePane="bottomLeft" state="frozen"/>`, headRows, headRows+1)
		fmt.Fprintf(&b.printTitles, `<definedName name="_xlnm.Print_Titles" localSheetId="%d">'`, len(b.sheets)-1)
		b.check(xml.EscapeText(&b.printTitles, []byte(strings.ReplaceAll(name, "'", "''"))))
		fmt.Fprintf(&b.printTitles, `'!$1:$%d</definedName>`, headRows)
	}
	b.part.WriteString("</sheetView></sheetViews><cols>")
	for i, width := range widths {
		fmt.Fprintf(b.part, `<col min="%d" max="%[1]d" width="%d" style="%d" customWidth="1"/>`, i+1, width, b.style(empty))
	}
	b.part.WriteString("</cols><sheetData>")
}

func (b *workbook) endSheet() {
	if len(b.sheets) > 0 {
		b.part.WriteString(`</sheetData><pageMargins left="0.4" right="0.4" top="0.5" bottom="0.5" header="0.3" footer="0.3"/>` +
			`<pageSetup orientation="landscape" fitToWidth="1" fitToHeight="0"/></worksheet>`)
	}
}

func (b *workbook) addRow(l look, cells ...table.Cell) {
	b.writeRow(cells, func(int) look { return l })
}

// addHeader aligns each name with the cell that will stand under it.
func (b *workbook) addHeader(names []string, under []table.Cell) {
	b.writeRow(texts(names...), func(i int) look { return look{header: true, right: under[i].Kind != table.Text} })
}

func (b *workbook) writeRow(cells []table.Cell, lookOf func(column int) look) {
	b.writeRowOfHeight(0, cells, lookOf)
}

// writeRowOfHeight takes points, or 0 for the usual height.
func (b *workbook) writeRowOfHeight(height int, cells []table.Cell, lookOf func(column int) look) {
	b.row++
	if height > 0 {
		fmt.Fprintf(b.part, `<row r="%d" ht="%d" customHeight="1">`, b.row, height)
	} else {
		fmt.Fprintf(b.part, `<row r="%d">`, b.row)
	}
	for column, c := range cells {
		b.writeCell(column, c, lookOf(column))
	}
	_, err := b.part.WriteString("</row>")
	b.check(err)
}

// close writes the parts that describe the sheets.
func (b *workbook) close() error {
	b.endSheet()
	b.writeStyles()
	relation := func(id int, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, id, relationSpace, kind, target)
	}
	override := func(part, kind string) string {
		return `<Override PartName="/xl/` + part + `" ContentType="` + partType + kind + `+xml"/>`
	}
	var sheets, relations, types strings.Builder
	for i, name := range b.sheets {
		part := fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		sheets.WriteString(`<sheet name="`)
		b.check(xml.EscapeText(&sheets, []byte(name)))
		fmt.Fprintf(&sheets, `" sheetId="%d" r:id="rId%[1]d"/>`, i+1)
		relations.WriteString(relation(i+1, "worksheet", part))
		types.WriteString(override(part, "worksheet"))
	}
	const relationships = `<Relationships xmlns="` + schemas + `package/2006/relationships">`
	for _, part := range [][2]string{
		{"xl/workbook.xml", `<workbook ` + mainSpace + ` xmlns:r="` + relationSpace + `"><bookViews><workbookView/></bookViews><sheets>` + sheets.String() + `</sheets>` +
			`<definedNames>` + b.printTitles.String() + `</definedNames></workbook>`},
		{"xl/_rels/workbook.xml.rels", relationships + relations.String() + relation(len(b.sheets)+1, "styles", "styles.xml") + `</Relationships>`},
		{"_rels/.rels", relationships + relation(1, "officeDocument", "xl/workbook.xml") + `</Relationships>`},
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			override("workbook.xml", "sheet.main") + override("styles.xml", "styles") + types.String() + `</Types>`},
	} {
		b.startPart(part[0])
		b.part.WriteString(part[1])
	}
	b.check(b.part.Flush())
	b.check(b.archive.Close())
	return b.err
}
