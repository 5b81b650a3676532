package plan

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/ksum/ksum/internal/input/jobfile"
)

// BenchmarkWorkbook reads the same jobs from XLSX and ODS: as the front ends do, with a look
// for settings first, and without that look. The two should take the same time.
func BenchmarkWorkbook(b *testing.B) {
	const jobs = 20_000
	var xlsx, ods bytes.Buffer
	for row := range jobs + 1 {
		xlsx.WriteString("<row>")
		ods.WriteString("<table-row>")
		for at, name := range []string{"id", "duration", "due"} {
			if number := 1 + row*(1+at)%997; row > 0 {
				fmt.Fprintf(&xlsx, `<c><v>%d</v></c>`, number)
				fmt.Fprintf(&ods, `<table-cell value-type="float" value="%d"><p>%[1]d</p></table-cell>`, number)
			} else {
				fmt.Fprintf(&xlsx, `<c t="inlineStr"><is><t>%s</t></is></c>`, name)
				fmt.Fprintf(&ods, `<table-cell value-type="string"><p>%s</p></table-cell>`, name)
			}
		}
		xlsx.WriteString("</row>")
		ods.WriteString("</table-row>")
	}
	for _, form := range []struct {
		name string
		data []byte
	}{
		{"xlsx", zipped(b, map[string]string{
			"xl/workbook.xml":            `<workbook><sheets><sheet name="Jobs" id="1"/></sheets></workbook>`,
			"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Type="worksheet" Target="jobs.xml"/></Relationships>`,
			"xl/jobs.xml":                "<worksheet><sheetData>" + xlsx.String() + "</sheetData></worksheet>",
		})},
		{"ods", zipped(b, map[string]string{"content.xml": `<document><spreadsheet><table name="Jobs">` + ods.String() + "</table></spreadsheet></document>"})},
	} {
		b.Run(form.name+"/jobs", func(b *testing.B) {
			for b.Loop() {
				if _, err := jobfile.Read(b.Context(), form.data, jobfile.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(form.name+"/settings-and-jobs", func(b *testing.B) {
			for b.Loop() {
				if err := recallAndRead(b, form.data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func recallAndRead(b *testing.B, data []byte) error {
	source, err := WorkbookSource(b.Context(), data, 0)
	if err != nil {
		return err
	}
	var s Settings
	r, err := s.Recall(s.Flags(), source)
	if err != nil {
		return err
	}
	_, err = r.Read(b.Context(), data)
	return err
}

func zipped(b *testing.B, parts map[string]string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, text := range parts {
		part, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(part, text)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		b.Fatal(err)
	}
	return data.Bytes()
}
