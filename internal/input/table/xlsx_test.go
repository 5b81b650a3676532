package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func zipOf(parts map[string]string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range parts {
		part, _ := archive.Create(name)
		part.Write([]byte(content))
	}
	archive.Close()
	return data.Bytes()
}

// longText is the shared text 1 of a workbookOf.
var longText = strings.Repeat("x", 30_000)

// workbookOf packs the XML of sheets' rows, as another program might write them.
// Styles 1 to 6 are a date, a date and time, [h]:mm, 00000, 0.0 "days" and the
// built-in format 56.
func workbookOf(properties string, sheets ...string) []byte {
	const main, related = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`, "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	const relationships = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	relation := func(id, kind, target string) string {
		return `<Relationship Id="` + id + `" Type="` + related + "/" + kind + `" Target="` + target + `"/>`
	}
	parts := map[string]string{
		"[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/></Types>`,
		"_rels/.rels":          relationships + relation("r", "officeDocument", "xl/workbook.xml") + `</Relationships>`,
		"xl/sharedStrings.xml": `<sst ` + main + `><si><r><t>a_x001B_</t></r><r><t>_x005F_x0041_</t></r><rPh><t>no</t></rPh></si><si><t>` + longText + `</t></si></sst>`,
		"xl/styles.xml": `<styleSheet ` + main + `><numFmts><numFmt numFmtId="164" formatCode="[$-407]dd.mm.yy hh:mm;@"/><numFmt numFmtId="165" formatCode="[h]:mm"/>` +
			`<numFmt numFmtId="166" formatCode="00000"/><numFmt numFmtId="167" formatCode="0.0 &quot;days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="56"/></cellXfs></styleSheet>`,
	}
	var list, relations string
	for i, sheet := range sheets {
		part := fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		parts["xl/"+part] = `<worksheet ` + main + `>` + sheet + `</worksheet>`
		list += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="r%[2]d"/>`, []string{"Data", "Rate list"}[i], i+1)
		relations += relation(fmt.Sprint("r", i+1), "worksheet", part)
	}
	before, names, _ := strings.Cut(properties, "<sheets/>")
	parts["xl/_rels/workbook.xml.rels"] = relationships + relations + `</Relationships>`
	parts["xl/workbook.xml"] = `<workbook ` + main + ` xmlns:r="` + related + `">` + before + `<sheets>` + list + `</sheets>` + names + `</workbook>`
	return zipOf(parts)
}

func oneRow(cells string) string { return `<sheetData><row r="1">` + cells + `</row></sheetData>` }

// manyRows gives a format the number of each row, and of the next.
func manyRows(n int, format string) string {
	var rows strings.Builder
	for row := 1; row <= n; row++ {
		rows.WriteString("<row>" + strings.NewReplacer("{row}", fmt.Sprint(row), "{next}", fmt.Sprint(row+1)).Replace(format) + "</row>")
	}
	return "<sheetData>" + rows.String() + "</sheetData>"
}

const in1904 = `<workbookPr date1904="1"/>`

var sheets = []struct{ properties, sheet, want string }{
	{"", oneRow(`<c r="A1" s="1"><v>46300</v></c><c r="B1" s="2"><v>46300.604166666664</v></c><c r="C1" s="3"><v>1.0625</v></c>`), "2026-10-05|2026-10-05 14:30:00|25:30:00"},
	{in1904, oneRow(`<c r="A1" s="1"><v>44838</v></c><c r="B1" s="3"><v>0.5</v></c><c s="3"><v>-0.25</v></c>`), "2026-10-05|12:00:00|-6:00:00"},
	{"", oneRow(`<c r="A1"><v>22.687999999999999</v></c><c r="B1" s="4"><v>7</v></c><c r="C1" s="5"><v>2</v></c><c r="D1" t="b"><v>1</v></c>`), "22.688|00007|2|true"},
	{"", oneRow(`<c s="6"><v>46300</v></c><c s="6"><v>0.5</v></c><c t="s"><v>0</v></c><c><v>NaN</v></c>`), "2026-10-05|12:00:00|a\x1b_x0041_|NaN"},
	{in1904, oneRow(`<c t="d" s="1"><v>2026-10-05T00:00:00</v></c><c t="d"><v>01:19:59.9999999999995200</v></c><c t="d"><v>PT26H30M</v></c><c t="d"><v>2026-10-05T08:00:00+02:00</v></c>`),
		"2026-10-05|1:20:00|26:30:00|2026-10-05T08:00:00+02:00"},
	{"", oneRow(`<c t="d" s="1"><v>2026-10-05T00:00:00.000Z</v></c><c t="d" s="2"><v>2026-10-05T00:00:00Z</v></c><c t="d" s="1"><v>2026-10-05T08:00:00Z</v></c>`),
		"2026-10-05|2026-10-05T00:00:00Z|2026-10-05T08:00:00Z"},
	{"", oneRow(`<c s="3"><v>1.62037037037037E-05</v></c><c s="3"><v>0.33333</v></c><c s="3"><v>0.0416724537037037</v></c>`), "0:00:01.4|8:00:00|1:00:00.5"},
	// Formulas with a saved result, with none, and with a date for one.
	{"", oneRow(`<c r="A1"><f>1+1</f><v>2</v></c><c r="B1"><f>A1*1.5</f><v></v></c><c r="C1" s="1"><f>46297+B1</f></c>`), "2|3|2026-10-05"},
	{"", oneRow(`<c><f>UNKNOWN()</f><v>2</v></c><c t="str"><f>A1*2</f></c>`), "2|4"},
	{`<calcPr fullCalcOnLoad="1"/>`, oneRow(`<c r="A1"><f>1+1</f><v>0</v></c><c r="B1"><f>A1*2</f><v>0</v></c><c r="C1"><v>0</v></c>`), "2|4|0"},
	{"", oneRow(`<c r="A1" t="str"><f>""</f><v></v></c><c r="B1" t="e"><f>1/0</f><v>#DIV/0!</v></c>`), "|#DIV/0!"},
	{in1904, oneRow(`<c s="1"><f>DATE(2026,10,5)</f></c><c><f>YEAR(A1)</f></c><c s="1"><f>WORKDAY(A1,5)</f></c><c><f>TEXT(A1,"dd.mm.yyyy")</f></c>`), "2026-10-05|2026|2026-10-12|05.10.2026"},
	{"", `<sheetData><row><c><v>1</v></c><c><f t="shared" si="0" ref="B1:B2">A1*10+$A$1+SUM(A$1:A1)</f></c></row><row><c><v>2</v></c><c><f t="shared" si="0"/></c></row></sheetData>`, "1|12/2|24"},
	{`<sheets/><definedNames><definedName name="Qty">Data!$A:$A</definedName></definedNames>`, manyRows(2, "<c><v>{row}</v></c><c><f>Qty*\n2</f></c>"), "1|2/2|4"},
	// Merged down, also in a block. Neither makes a job of an empty row.
	{"", `<sheetData><row r="1"><c r="A1"><v>7</v></c><c r="B1"><v>1</v></c></row><row r="2"><c r="B2"><v>2</v></c></row></sheetData>` +
		`<mergeCells><mergeCell ref="A1:A3"/></mergeCells>`, "7|1/7|2"},
	{"", `<sheetData><row><c><v>1</v></c><c><f>3+4</f></c></row><row><c><v>2</v></c></row></sheetData><mergeCells><mergeCell ref="B1:C2"/></mergeCells>`, "1|7/2|7"},
	{"", oneRow(`<c><v>1</v></c><c r="C1"><v>2</v></c><c r="XFD1"><v>3</v></c>`), "1||2|3"},
}

func TestWorkbooks(t *testing.T) {
	for _, c := range sheets {
		if got, err := cellsIn(workbookOf(c.properties, c.sheet), Options{}); got != c.want {
			t.Errorf("%s gives %q (%v), want %q", c.sheet, got, err, c.want)
		}
	}
}

func TestWorkbookRefusals(t *testing.T) {
	for mention, sheet := range map[string]string{
		"cannot be read":          `<sheetData><row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r=`,
		"out of order":            oneRow(`<c r="B1"><v>1</v></c><c r="A1"><v>1</v></c>`),
		"text that is missing":    oneRow(`<c t="s"><v>2</v></c>`),
		"nested":                  strings.Repeat("<a>", 1000),
		"cells and text":          manyRows(1000, `<c t="s"><v>1</v></c>`),
		"row 1, column B":         oneRow(`<c><v>1</v></c><c><f>CUBEVALUE(1)</f></c>`),
		"more text than a cell":   manyRows(40, `<c><f>A{next}&amp;A{next}&amp;"x"</f></c>`),
		"depends on its own":      oneRow(`<c><f>B1</f></c><c><f>IFERROR(A1,0)</f></c>`),
		"its own result":          manyRows(500, `<c><f>IF({row}=500,A1,A{next})</f></c>`),
		"takes too long":          manyRows(3000, `<c><f>SUM(B:B)</f></c><c><v>1</v></c>`),
		"too much memory":         oneRow(`<c><f>SUMPRODUCT(B:B*2)</f></c>`),
		"hidden rows":             `<sheetData><row><c><f>SUBTOTAL(109,A2:A3)</f></c></row><row hidden="1"><c><v>1</v></c></row></sheetData>`,
		"form that ksum does not": oneRow(`<c><f t="array" ref="A1:A2">{1;2}</f></c>`),
	} {
		if _, err := cellsIn(workbookOf("", sheet), Options{MemoryLimit: 16 << 20}); err == nil || !strings.Contains(err.Error(), mention) {
			t.Errorf("got %v, want an error that mentions %q", err, mention)
		}
	}
}

func TestAFarColumnCostsOnlyItsCells(t *testing.T) {
	table, err := firstTable(t.Context(), workbookOf("", manyRows(5000, `<c><v>1</v></c><c r="XFD{row}"><v>2</v></c>`)), Options{MemoryLimit: 16 << 20})
	if err != nil || table.Bytes() > 5000*100 || table.Place(4, 1) != `sheet "Data", row 5, column XFD` {
		t.Fatalf("%v, in %d bytes, with %s", err, table.Bytes(), table.Place(4, 1))
	}
}

func BenchmarkWorkbook(b *testing.B) {
	for name, last := range map[string]string{"values": `<c><v>2</v></c>`, "far": `<c r="XFD{row}"><v>2</v></c>`, "formulas": `<c><f>ROUNDUP(A{row}*B{row}/60,1)</f></c>`} {
		for _, n := range []int{25_000, 100_000} {
			data := workbookOf("", manyRows(n, `<c><v>{row}</v></c><c><v>1.5</v></c>`+last))
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					t, err := firstTable(b.Context(), data, Options{})
					if err == nil {
						_, err = t.WorkOut(everyColumn, 0)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// The fuzzer changes the XML, since it could not get past an archive's checksums.
func FuzzWorkbook(f *testing.F) {
	for _, c := range sheets {
		f.Add(c.properties, c.sheet)
	}
	f.Fuzz(func(t *testing.T, properties, sheet string) { readsOrSaysWhy(t, workbookOf(properties, sheet)) })
}
