package table

import "testing"

func TestACellSaysThatItIsShownAsAPercentage(t *testing.T) {
	for code, want := range map[string]bool{"0%": true, "0.00 %;[Red]-0.00 %": true, `0"%"`: false, `0\%`: false, "0.0": false} {
		if customFormat(code).percent != want {
			t.Errorf("%s: want %v", code, want)
		}
	}
	for _, text := range []string{
		`<?xml version="1.0"?><office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"><office:spreadsheet><table:table table:name="S"><table:table-row>
<table:table-cell office:value-type="percentage" office:value="1"/><table:table-cell office:value-type="float" office:value="1"/>
</table:table-row></table:table></office:spreadsheet></office:document>`,
		`<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style><Worksheet ss:Name="S"><Row>
<Cell ss:StyleID="p"><Data ss:Type="Number">1</Data></Cell><Cell><Data ss:Type="Number">1</Data></Cell></Row></Worksheet></Workbook>`,
	} {
		file, err := Open(t.Context(), []byte(text), Options{})
		if err != nil {
			t.Fatal(err)
		}
		cells, err := file.Table(0)
		if err != nil {
			t.Fatal(err)
		}
		got, want := [2]Cell{cells.Cell(0, 0), cells.Cell(0, 1)}, [2]Cell{{Text: "1", Kind: Number, Percent: true}, {Text: "1", Kind: Number}}
		if got != want {
			t.Errorf("got %v from %s", got, text)
		}
	}
}
