package table

import (
	"strings"
	"testing"
)

func odsOf(rows string) []byte {
	return zipOf(map[string]string{"content.xml": `<office:document-content><office:automatic-styles>` +
		`<number:number-style style:name="N1"><number:number number:decimal-places="0" number:min-integer-digits="3"/></number:number-style>` +
		`<style:style style:name="id" style:data-style-name="N1"/><style:style style:name="off"><style:table-properties table:display="false"/></style:style>` +
		`</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="Hidden" table:style-name="off"/>` +
		`<table:table table:name="Jobs">` + rows + `</table:table></office:spreadsheet></office:body></office:document-content>`})
}

func spreadsheetML(rows string) string {
	return `<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?><Workbook><Styles><Style ss:ID="t"><NumberFormat ss:Format="[h]:mm"/></Style>` +
		`<Style ss:ID="d"><NumberFormat ss:Format="Short Date"/></Style><Style ss:ID="f"><NumberFormat ss:Format="Fixed"/></Style></Styles>` +
		`<Worksheet ss:Name="Jobs"><Table>` + rows + `</Table></Worksheet></Workbook>`
}

// In these, a result that begins with ! is a part of the error.
var odsRows = map[string]string{
	`<table-row><table-cell value-type="float" value="1.5"><p>1,50</p></table-cell><table-cell value-type="date" date-value="2026-10-05"/>` +
		`<table-cell value-type="date" date-value="2026-10-05T14:30:00"/><table-cell value-type="time" time-value="PT25H30M00S"/>` +
		`<table-cell value-type="boolean" boolean-value="true"/><table-cell style-name="id" value-type="float" value="7"/></table-row>`: "1.5|2026-10-05|2026-10-05 14:30:00|25:30:00|true|007",
	`<table-row><table-cell><annotation><p>no</p></annotation><p>a<s c="2"/><span>b</span></p><p>c</p></table-cell></table-row>`: "a  b\nc",
	`<table-row number-rows-repeated="2"><table-cell/><table-cell number-columns-repeated="2" value="3"/><table-cell number-columns-repeated="16000"/></table-row>` +
		`<table-row number-rows-repeated="1048000"><table-cell number-columns-repeated="16384"/></table-row>`: "|3|3/|3|3",
	`<table-row-group><table-row><table-cell value="7" number-rows-spanned="2"/><table-cell value="1"/></table-row>` +
		`<table-row><covered-table-cell value="9"/><table-cell value="2"/></table-row></table-row-group>`: "7|1/7|2",
	`<table-row><table-cell office:value-type="float" value="0" calcext:value-type="error" formula="of:=1/0"><p>#DIV/0!</p></table-cell></table-row>`: "#DIV/0!",
	`<table-row><table-cell formula="of:=1+1"/></table-row>`:                                                                                          "!row 1, column A, a formula has no saved result",
	`<table-row number-rows-repeated="1000000"><table-cell number-columns-repeated="9999" value="1"/></table-row>`:                                    "!more memory",
	`<table-row><table-cell><p>a<s c="999999999"/>b</p></table-cell></table-row>`:                                                                     "a" + strings.Repeat(" ", mostSpaces-1) + "b",
	`<table-row><table-cell value-type="date" date-value="2026-10-05-05:00"/><table-cell value-type="time" time-value="PT00H00M01.25S"/></table-row>`: "2026-10-05|0:00:01.25",
}

const webArchive = "MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary=\"B\"\r\n\r\n--B\r\nContent-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n" +
	"<table><tr><td class=3Dx>S=C3=A4=\r\nge<td>1</table>\r\n--B--\r\n"

var pages = map[string]string{
	"<html><style>td{}</style><TABLE><tr><th>a &amp;\n b<th>c<tr><td>&nbsp;<b>1</b><script>x</script><td>2<br>3</table>": "a & b|c/1|2\n3",
	`<meta charset="windows-1251"><table><td>` + "\xC7\xE0\xEA\xE0\xE7" + `<td>="007"</table>`:                           "Заказ|007",
	`<table><tr><td rowspan=2>m<td colspan=2>1<td>2<tr><td>3<td>4<td>5</table>`:                                          "m|1||2/m|3|4|5",
	`<table><td x:num="1.3333">1,3<td x:num="46300">05.10.2026<td x:num="0.0625">1:30<td x:num="7">007</table>`:          "1.3333|05.10.2026|1:30|007",
	`<table><tr><td><table><tr><td>a<td>b</table></td></tr></table>`:                                                     "a|b",
	// One list in pieces: with the header again after a title, and with the header apart.
	`<table><tr><td>p<td>d<tr><td>1<td>2</table><table><td>Page 2</table><table><tr><td>p<td>d<tr><td>3<td>4</table>`:                                                           "p|d/1|2/p|d/3|4",
	`<table><tr><td>p<td>d</table><table><tr><td>1<td>2</table>`:                                                                                                                "p|d/1|2",
	`<table><tr><td>p<td>d<tr><td>1<td>2</table><table><tr><td>x<td>y<tr><td>3<td>4</table>`:                                                                                    "p|d/1|2",
	`<table><td>2<sup>1</sup><td>m<sup>2</sup><td>1<sup>st</sup><td><del>5</del>3<td><s>A</s><td><input hidden>4</table>`:                                                       "2|m2|1st|3|A|4",
	`<style>b{} .key,p.x{display:none} @media print{a{} .n{display:none}}</style><table><td><i class="a key"><i>0</i>0</i><i class=n>7</i><td hidden>8<td>9<u hidden>0</table>`: "7|8|9",
	`<meta name=ProgId content=Excel.Sheet><table><td>WO-1<span style='display:none'>23</span></table>`:                                                                         "WO-123",
	`<table hidden><td>old</table><table><td>new</table>`:                                                                                                                       "new",
	"From: a\nSubject: b\n c\nMIME-Version: 1.0\nContent-Type: multipart/related; type=\"text/html\"; boundary=A\n\n--A\nContent-Type: multipart/alternative; boundary=B\n\n" +
		"--B\nContent-Type: text/html; charset=koi8-r\nContent-Transfer-Encoding: base64\n\nPHRhYmxlPjx0ZD73wcw8L3RhYmxlPg==\n--B--\n--A--\n": "Вал",
	spreadsheetML("<Row><Cell><Data>a&#11;b\x01 < c&notes;<![CDATA[<&amp;]]></Data></Cell></Row>"): "a\vb\x01 < c&notes;<&amp;",
	webArchive:                         "Säge|1",
	`<table><tr><td>p<td>d<tr><td>1`:   "!may be missing",
	`<!DOCTYPE html><p>Please sign in`: "!no table",
	`<?xml version="1.0"?><orders/>`:   "!not a spreadsheet's",
	spreadsheetML(`<Row><Cell>`)[:310]: "!cannot be read",
	spreadsheetML(`<Row><Cell><Data ss:Type="String">R & D</Data><Comment><Data>no</Data></Comment></Cell><Cell ss:Index="3" ss:StyleID="f"><Data ss:Type="Number">1.5</Data></Cell></Row>`): "R & D||1.5",
	spreadsheetML(`<Column ss:Index="3" ss:StyleID="d"/><Row><Cell ss:StyleID="d"><Data ss:Type="DateTime">2026-10-05T00:00:00.000</Data></Cell>` +
		`<Cell ss:StyleID="t"><Data ss:Type="DateTime">1900-01-01T01:30:00.000</Data></Cell><Cell><Data ss:Type="Number">46300</Data></Cell></Row>`): "2026-10-05|25:30:00|2026-10-05",
	spreadsheetML(`<Row><Cell ss:MergeDown="1" ss:MergeAcross="1"><Data ss:Type="Number">7</Data></Cell><Cell><Data ss:Type="Number">1</Data></Cell></Row>` +
		`<Row><Cell ss:Index="3"><Data ss:Type="Number">2</Data></Cell></Row>`): "7||1/7||2",
	spreadsheetML(`<Row ss:Index="4"><Cell ss:Formula="=RC[1]"/></Row>`): "!row 4, column A, a formula has no saved result",
}

func expectCells(t *testing.T, source string, data []byte, want string) {
	t.Helper()
	got, err := cellsIn(data, Options{MemoryLimit: 16 << 20})
	if mention, refused := strings.CutPrefix(want, "!"); refused && (err == nil || !strings.Contains(err.Error(), mention)) || !refused && got != want {
		t.Errorf("%s\ngives %q (%v), want %q", source, got, err, want)
	}
}

func TestODS(t *testing.T) {
	for rows, want := range odsRows {
		expectCells(t, rows, odsOf(rows), want)
	}
	expectCells(t, "a text", zipOf(map[string]string{"content.xml": "<office:text><table:table/></office:text>"}), "!not an .xlsx or .ods")
}

func TestAPasswordIsNamed(t *testing.T) {
	manifest := `<manifest><file-entry full-path="encrypted-package"><encryption-data/></file-entry></manifest>`
	expectCells(t, "a locked file", zipOf(map[string]string{"encrypted-package": "\x8f", "META-INF/manifest.xml": manifest}), "!password")
}

func BenchmarkODS(b *testing.B) {
	const row = `<table:table-row table:style-name="ro1">` +
		`<table:table-cell office:value-type="string" calcext:value-type="string"><text:p>WO-1</text:p></table:table-cell>` +
		`<table:table-cell office:value-type="float" office:value="1.5" calcext:value-type="float"><text:p>1.5</text:p></table:table-cell>` +
		`<table:table-cell table:style-name="ce1" office:value-type="date" office:date-value="2027-03-02" calcext:value-type="date"><text:p>2027-03-02</text:p></table:table-cell></table:table-row>`
	data := odsOf(strings.Repeat(row, 100_000))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := firstTable(b.Context(), data, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

func TestTablesSavedAsXLS(t *testing.T) {
	for page, want := range pages {
		expectCells(t, page, []byte(page), want)
	}
}

func FuzzODS(f *testing.F) {
	for rows := range odsRows {
		f.Add(rows)
	}
	f.Fuzz(func(t *testing.T, rows string) { readsOrSaysWhy(t, odsOf(rows)) })
}

func FuzzMarkup(f *testing.F) {
	for page := range pages {
		f.Add([]byte(page))
	}
	f.Fuzz(readsOrSaysWhy)
}
