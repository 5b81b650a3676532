package table

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"html"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

var record = flag.Bool("record", false, "fill in the results of "+formulaFile+" with LibreOffice")

// formulaFile has a line for each formula: its text, LibreOffice's result, and
// "refused" if ksum gives none. A formula in braces is an array formula.
const (
	formulaFile   = "testdata/formulas.tsv"
	formulaColumn = 7
	formulaRow    = 20
)

// formulaData is what the formulas refer to. In column F are a blank, empty text
// and a number as text.
var formulaData = [2][][]any{{
	{"Job", "Hours", "Qty", "Date", "Machine", "Other"},
	{"Axle", 4, 10, 46300, "M1"},
	{"Bush", 2.6, 30, 46301.604166666664, "M2", ""},
	{"Cam", 8, 40, 46303, "M1", "5"},
	{"Disc", 1, 90, 46310, "M2"},
}, {{"Machine", "Rate"}, {"M1", 12.5}, {"M2", 20}}}

func workbookOfFormulas(formulas ...string) []byte {
	var sheets [2]string
	for i, rows := range formulaData {
		for row, values := range rows {
			sheets[i] += fmt.Sprintf(`<row r="%d">`, row+1)
			for column, v := range values {
				format := `<c r="%s%d"><v>%v</v></c>`
				if v == "" {
					format = `<c r="%s%d"><f>"%s"</f></c>`
				} else if _, isText := v.(string); isText {
					format = `<c r="%s%d" t="inlineStr"><is><t>%s</t></is></c>`
				}
				sheets[i] += fmt.Sprintf(format, Letters(column), row+1, v)
			}
			sheets[i] += "</row>"
		}
	}
	for i, text := range formulas {
		address, kind := Letters(formulaColumn)+strconv.Itoa(formulaRow+i), ""
		if inner, isArray := strings.CutPrefix(text, "{"); isArray {
			text, kind = strings.TrimSuffix(inner, "}"), ` t="array" ref="`+address+`"`
		}
		sheets[0] += fmt.Sprintf(`<row r="%d"><c r="%s" s="5"><f%s>%s</f></c></row>`, formulaRow+i, address, kind, html.EscapeString(text))
	}
	const names = `<sheets/><definedNames><definedName name="Hours">Data!$B$2:$B$5</definedName><definedName name="Rate">'Rate list'!$B$3</definedName></definedNames>`
	return workbookOf(names, "<sheetData>"+sheets[0]+"</sheetData>", "<sheetData>"+sheets[1]+"</sheetData>")
}

func formulaCases(t *testing.T) (formulas []string, cases [][]string) {
	data, err := os.ReadFile(formulaFile)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		fields := append(strings.Split(strings.TrimSuffix(line, "\n"), "\t"), "", "")[:3]
		formulas, cases = append(formulas, fields[0]), append(cases, fields)
	}
	return formulas, cases
}

// formulaResults lists the results in a workbookOfFormulas, saved or not.
func formulaResults(t *testing.T, data []byte, n int) []string {
	table, err := firstTable(t.Context(), data, Options{})
	if err == nil {
		_, err = table.WorkOut(everyColumn, 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	results := make([]string, n)
	for row := range table.Rows() {
		if i := table.Line(row) - formulaRow; i >= 0 {
			results[i] = table.Cell(row, formulaColumn).Text
		}
	}
	return results
}

func recordFormulas(t *testing.T) {
	formulas, cases := formulaCases(t)
	folder := t.TempDir()
	unsaved := filepath.Join(folder, "formulas.xlsx")
	err := os.WriteFile(unsaved, workbookOfFormulas(formulas...), 0o666)
	err = errors.Join(err, exec.Command("soffice", "-env:UserInstallation=file://"+folder, "--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(folder, "saved"), unsaved).Run())
	saved, readErr := os.ReadFile(filepath.Join(folder, "saved", "formulas.xlsx"))
	if err = errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	var lines strings.Builder
	for i, result := range formulaResults(t, saved, len(cases)) {
		lines.WriteString(strings.TrimRight(cases[i][0]+"\t"+result+"\t"+cases[i][2], "\t") + "\n")
	}
	if err := os.WriteFile(formulaFile, []byte(lines.String()), 0o666); err != nil {
		t.Fatal(err)
	}
}

func sameResult(got, want string) bool {
	x, errGot := strconv.ParseFloat(got, 64)
	y, errWant := strconv.ParseFloat(want, 64)
	// To LibreOffice, true and false are the numbers 1 and 0.
	return got == want || errGot == nil && errWant == nil && math.Abs(x-y) <= 1e-8*math.Abs(y) || got+want == "true1" || got+want == "false0" || got+want == "1true"
}

func TestFormulasAgreeWithLibreOffice(t *testing.T) {
	if *record {
		recordFormulas(t)
	}
	formulas, cases := formulaCases(t)
	for i, got := range formulaResults(t, workbookOfFormulas(formulas...), len(cases)) {
		if want := cases[i][1]; cases[i][2] == "refused" && got != "#FORMULA!" || cases[i][2] == "" && !sameResult(got, want) {
			t.Errorf("%s gives %q, want %q %s", formulas[i], got, want, cases[i][2])
		}
	}
}

// LibreOffice has these only in later versions. The results follow Excel's manual.
func TestNewerFunctions(t *testing.T) {
	for text, want := range map[string]string{
		`_xlfn.XLOOKUP("cam",A2:A5,B2:B5)`: "8", `XLOOKUP("x",A2:A5,B2:B5,0)+1`: "1", `XLOOKUP("x",A2:A5,B2:B5)`: "#N/A",
		`XLOOKUP(5,B2:B5,A2:A5,,-1)`: "Axle", `XLOOKUP(2,B2:B5,A2:A5,,1)`: "Bush", `XLOOKUP("M1",E:E,A:A,,0,-1)`: "Cam", `XLOOKUP("B*",A:A,C:C,,2)`: "30",
		`TEXTBEFORE("45 min"," ")`: "45", `TEXTAFTER("a-b-c","-",2)`: "c",
	} {
		if got := formulaResults(t, workbookOfFormulas(text), 1)[0]; got != want {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
}

func TestALongChainOfFormulasNeedsNoDeepStack(t *testing.T) {
	if got, err := cellsIn(workbookOf("", manyRows(5000, `<c><f>A{next}+1</f></c>`)), Options{}); !strings.HasPrefix(got, "5000/4999/") {
		t.Errorf("got %.30q (%v)", got, err)
	}
}

func TestFormulasStopWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	table, err := firstTable(ctx, workbookOf("", oneRow(`<c><f>1+1</f></c>`)), Options{})
	if cancel(); err == nil {
		_, err = table.WorkOut(everyColumn, 0)
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
