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

// A look is what sets a cell's style.
type look struct {
	kind                      table.Kind
	header, late, bold, right bool
	asTyped                   bool // what is typed into it stays text
}

// A workbook writes XLSX row by row. The workbook library is not used, since it
// holds the whole file, moves a large one to disk, and orders its parts by chance.
type workbook struct {
	archive *zip.Writer
	part    *bufio.Writer
	sheets  []string
	row     int
	looks   []look // by style
	styles  map[look]int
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
	b.endSheet()
	b.sheets, b.row = append(b.sheets, name), 0
	b.startPart(fmt.Sprintf("xl/worksheets/sheet%d.xml", len(b.sheets)))
	b.part.WriteString(`<worksheet ` + mainSpace + `><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`)
	if frozenHeader {
		b.part.WriteString(`<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`)
	}
	b.part.WriteString("<cols>")
	for i, width := range widths {
		fmt.Fprintf(b.part, `<col min="%d" max="%[1]d" width="%d" style="%d" customWidth="1"/>`, i+1, width, b.style(empty))
	}
	b.part.WriteString("</cols><sheetData>")
}

func (b *workbook) endSheet() {
	if len(b.sheets) > 0 {
		b.part.WriteString(`</sheetData><pageSetup orientation="landscape" fitToWidth="1" fitToHeight="0"/></worksheet>`)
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
	b.row++
	fmt.Fprintf(b.part, `<row r="%d">`, b.row)
	for column, c := range cells {
		b.writeCell(column, c, lookOf(column))
	}
	_, err := b.part.WriteString("</row>")
	b.check(err)
}

func (b *workbook) style(l look) int {
	if _, ok := b.styles[l]; !ok {
		b.styles[l], b.looks = len(b.looks), append(b.looks, l)
	}
	return b.styles[l]
}

// numberFormats gives each kind of time its number in writeStyles.
var numberFormats = map[table.Kind]int{table.Date: 164, table.DateTime: 165, table.Elapsed: 166}

func (l look) numberFormat() int {
	const builtInText = 49
	if l.asTyped {
		return builtInText
	}
	return numberFormats[l.kind]
}

func (b *workbook) writeStyles() {
	b.startPart("xl/styles.xml")
	b.part.WriteString(`<styleSheet ` + mainSpace + `><numFmts count="3"><numFmt numFmtId="164" formatCode="yyyy-mm-dd"/>` +
		`<numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm"/><numFmt numFmtId="166" formatCode="[h]:mm:ss"/></numFmts><fonts count="4">`)
	for _, colour := range []string{"", `<color rgb="FF8F2410"/>`} {
		for _, weight := range []string{"", "<b/>"} {
			fmt.Fprintf(b.part, `<font>%s<sz val="11"/>%s<name val="Calibri"/></font>`, weight, colour)
		}
	}
	// The first two fills are reserved.
	b.part.WriteString(`</fonts><fills count="4"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>`)
	for _, colour := range []string{"FFDDE4EE", "FFFCE4DC"} {
		fmt.Fprintf(b.part, `<fill><patternFill patternType="solid"><fgColor rgb="%s"/></patternFill></fill>`, colour)
	}
	fmt.Fprintf(b.part, `</fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>`+
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="%d">`, len(b.looks))
	for _, l := range b.looks {
		font, fill := 0, 0
		if l.header {
			fill = 2
		} else if l.late {
			font, fill = 2, 3
		}
		if l.header || l.bold {
			font++
		}
		fmt.Fprintf(b.part, `<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"%s`,
			l.numberFormat(), font, fill, map[bool]string{false: "/>", true: ` applyAlignment="1"><alignment horizontal="right"/></xf>`}[l.right])
	}
	b.part.WriteString(`</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`)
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
		{"xl/workbook.xml", `<workbook ` + mainSpace + ` xmlns:r="` + relationSpace + `"><bookViews><workbookView/></bookViews><sheets>` + sheets.String() + `</sheets></workbook>`},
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
