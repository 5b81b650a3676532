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
	`<table-row><table-cell formula="of:=1+1"/></table-row>`:                                                       "!row 1, column A, a formula has no saved result",
	`<table-row number-rows-repeated="1000000"><table-cell number-columns-repeated="9999" value="1"/></table-row>`: "!more memory",
	`<table-row><table-cell><p>a<s c="999999999"/>b</p></table-cell></table-row>`:                                  "!the most for one cell",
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
	`<table><tr><td>p<td>d<tr><td>1<td>2</table><table><td>Page 2</table><table><tr><td>p<td>d<tr><td>3<td>4</table>`: "p|d/1|2/p|d/3|4",
	`<table><tr><td>p<td>d</table><table><tr><td>1<td>2</table>`:                                                      "p|d/1|2",
	`<table><tr><td>p<td>d<tr><td>1<td>2</table><table><tr><td>x<td>y<tr><td>3<td>4</table>`:                          "p|d/1|2",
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
