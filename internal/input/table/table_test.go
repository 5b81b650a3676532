package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// grid reads a file's first table as rows of cells joined by | and /.
func grid(data []byte, options Options) (string, error) {
	file, err := Open(data, options)
	if err != nil {
		return "", err
	}
	t, err := file.Table(0)
	if err != nil {
		return "", err
	}
	rows := make([]string, t.Rows())
	for row := range rows {
		rows[row] = strings.Join(t.Texts(row), "|")
		t.Place(row, 0)
	}
	return strings.Join(rows, "/"), nil
}

var textForms = map[string]string{
	"a,b\r\n1,2\r\n":                                "a|b/1|2",
	"a,b\r1,2\r":                                    "a|b/1|2",
	"\xEF\xBB\xBFa;b\n1,5;2,5":                      "a|b/1,5|2,5",
	"sep=;\na,x;b\n1,1;2":                           "a,x|b/1,1|2",
	"Plan, week 3\n\na\tb\n1\t2\n3\t4":              "Plan, week 3/a|b/1|2/3|4",
	"| a | b |\n| 1 | 2 |":                          "|a|b/|1|2",
	"a b\n1,5 2,5":                                  "a|b/1,5|2,5",
	"Job    Due date\nBig one   3\nSmall one  4":    "Job|Due date/Big one|3/Small one|4",
	"a,b\n5\" pipe, \"x, \"\"y\"\"\nz\"\n\"B\"ig,1": "a|b/5\" pipe|x, \"y\"\nz/\"B\"ig|1",
	"a,b\n'=1+1,=\"007\"":                           "a|b/=1+1|007",
	"a,b\nGeh\xE4use,1":                             "a|b/Gehäuse|1",
	"a,b\näöü,\xE9":                                 "a|b/äöü|é",
	"```csv\na,b\n1,2\n```":                         "a|b/1|2",
	`[{"a":1,"b":"x"},{"b":null,"a":2.50,"c":3}]`:   "a|b|c/1|x/2.50||3",
	`{"meta":{"v":1},"data":{"jobs":[{"a":1}]}}`:    "a/1",
	`{"n":2,"p":[1,2],"d":[3,4]}`:                   "p|d/1|3/2|4",
	`{"A":{"p":1},"B":{"p":2}}`:                     "id|p/A|1/B|2",
	"{\"p\":1}\n{\"p\":2}":                          "p/1/2",
	`[["p","d"],[1,2]]`:                             "p|d/1|2",
}

func TestTextForms(t *testing.T) {
	for text, want := range textForms {
		if got, err := grid([]byte(text), Options{}); got != want {
			t.Errorf("%q gives %q (%v), want %q", text, got, err, want)
		}
	}
}

func TestEncodings(t *testing.T) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			data, _ := unicode.UTF16(order, mark).NewEncoder().Bytes([]byte("id\tp\nÑandú\t1"))
			if got, err := grid(data, Options{}); got != "id|p/Ñandú|1" {
				t.Errorf("UTF-16 %v %v gives %q (%v)", order, mark, got, err)
			}
		}
	}
	if got, err := grid([]byte("\xB6\xA9\xB5\xA5,p"), Options{Encoding: "gbk"}); got != "订单|p" {
		t.Errorf("GBK gives %q (%v)", got, err)
	}
}

// workbookOf packs the XML of a sheet's rows, as another program might write
// them. Styles 1 to 5 are a date, a date and time, [h]:mm, 00000 and 0.0 "days".
func workbookOf(properties, sheet string) []byte {
	const main, related = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`, "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	relation := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="` + related + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"[Content_Types].xml":        `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`,
		"_rels/.rels":                relation("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": relation("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml":            `<workbook ` + main + ` xmlns:r="` + related + `">` + properties + `<sheets><sheet name="Jobs" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/worksheets/sheet1.xml":   `<worksheet ` + main + `>` + sheet + `</worksheet>`,
		"xl/styles.xml": `<styleSheet ` + main + `><numFmts><numFmt numFmtId="164" formatCode="[$-407]dd.mm.yy hh:mm;@"/><numFmt numFmtId="165" formatCode="[h]:mm"/>` +
			`<numFmt numFmtId="166" formatCode="00000"/><numFmt numFmtId="167" formatCode="0.0 &quot;days&quot;"/></numFmts>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/></cellXfs></styleSheet>`,
	} {
		part, _ := archive.Create(name)
		part.Write([]byte(content))
	}
	archive.Close()
	return data.Bytes()
}

func oneRow(cells string) string { return `<sheetData><row r="1">` + cells + `</row></sheetData>` }

var sheets = []struct{ properties, sheet, want string }{
	{"", oneRow(`<c r="A1" s="1"><v>46300</v></c><c r="B1" s="2"><v>46300.604166666664</v></c><c r="C1" s="3"><v>1.0625</v></c>`), "2026-10-05|2026-10-05 14:30:00|25:30:00"},
	{`<workbookPr date1904="1"/>`, oneRow(`<c r="A1" s="1"><v>44838</v></c><c r="B1" s="3"><v>0.5</v></c>`), "2026-10-05|12:00:00"},
	{"", oneRow(`<c r="A1"><v>22.687999999999999</v></c><c r="B1" s="4"><v>7</v></c><c r="C1" s="5"><v>2</v></c><c r="D1" t="b"><v>1</v></c>`), "22.688|00007|2|true"},
	// Formulas with a saved result, with none, and with a date for one.
	{"", oneRow(`<c r="A1"><f>1+1</f><v>2</v></c><c r="B1"><f>A1*1.5</f><v></v></c><c r="C1" s="1"><f>46297+B1</f></c>`), "2|3|2026-10-05"},
	{`<calcPr fullCalcOnLoad="1"/>`, oneRow(`<c r="A1"><f>1+1</f><v>0</v></c><c r="B1"><f>A1*2</f><v>0</v></c><c r="C1"><v>0</v></c>`), "2|4|0"},
	{"", oneRow(`<c r="A1" t="str"><f>""</f><v></v></c><c r="B1" t="e"><f>1/0</f><v>#DIV/0!</v></c>`), "|#DIV/0!"},
	{"", `<sheetData><row r="1"><c r="A1"><v>7</v></c><c r="B1"><v>1</v></c></row><row r="2"><c r="B2"><v>2</v></c></row></sheetData>` +
		`<mergeCells><mergeCell ref="A1:A2"/></mergeCells>`, "7|1/7|2"},
}

func TestWorkbooks(t *testing.T) {
	for _, c := range sheets {
		if got, err := grid(workbookOf(c.properties, c.sheet), Options{}); got != c.want {
			t.Errorf("%s gives %q (%v), want %q", c.sheet, got, err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	var wide strings.Builder
	for row := 1; row <= 400; row++ {
		fmt.Fprintf(&wide, `<row r="%d"><c r="XFD%[1]d"/></row>`, row)
	}
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 5 << 30})
	archive.Close()
	for mention, data := range map[string][]byte{
		"empty":              []byte(" \n"),
		"Row 2 opens a quot": []byte("a,b\n1,\"x\n2,y\n3,z"),
		"Row 3 opens a quot": []byte("a,b\n0,w\n1,\"x\n2,y\n3,\"z\n"),
		"line 2":             []byte("[{\"a\":1},\n{\"a\":}]"),
		"nested":             []byte(strings.Repeat("[", 100_000)),
		"one cell":           []byte("a,b\n1," + strings.Repeat("x", MaxCellBytes+1)),
		"2,001,000 rows":     bytes.Repeat([]byte("1,1\n"), MaxRows+1),
		"not text":           []byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01\x02\x03"),
		".xls":               []byte("\xD0\xCF\x11\xE0\xA1"),
		"unpacks to more":    bomb.Bytes(),
		"too heavy":          workbookOf("", oneRow(`<c r="A1"><f>REPT("x",2000000000)</f></c>`)),
		"merged areas":       workbookOf("", strings.Repeat(`<mergeCell ref="A1:A2"/>`, maxMerges+1)),
		"spreads over":       workbookOf("", "<sheetData>"+wide.String()+"</sheetData>"),
		"cannot be read":     workbookOf("", `<sheetData><row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r=`),
	} {
		if _, err := grid(data, Options{}); err == nil || !strings.Contains(err.Error(), mention) {
			t.Errorf("got %v, want an error that mentions %q", err, mention)
		}
	}
	if _, err := ReadAll(os.Stdin, MaxBytes+1); err != ErrTooManyBytes {
		t.Errorf("a file past the limit gives %v", err)
	}
}

func FuzzText(f *testing.F) {
	for text := range textForms {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := grid(data, Options{}); err != nil && strings.ContainsAny(err.Error(), "\x1b\n") {
			t.Errorf("the error %q is not safe for a terminal", err)
		}
	})
}

// The fuzzer changes the XML, since it could not get past an archive's checksums.
func FuzzWorkbook(f *testing.F) {
	for _, c := range sheets {
		f.Add(c.properties, c.sheet)
	}
	f.Fuzz(func(t *testing.T, properties, sheet string) {
		if _, err := grid(workbookOf(properties, sheet), Options{MaxUnpacked: 1 << 20}); err != nil && strings.ContainsAny(err.Error(), "\x1b\n") {
			t.Errorf("the error %q is not safe for a terminal", err)
		}
	})
}

func FuzzGuard(f *testing.F) {
	for _, text := range []string{"=1+1", "'=x", "''-1", "@a", "'", "plain"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if guarded := Guard(text); unguard(guarded) != text || guarded != "" && strings.Contains(formulaStarts, guarded[:1]) {
			t.Errorf("%q is guarded as %q", text, guarded)
		}
	})
}
