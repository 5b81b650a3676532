package table

import (
	"archive/zip"
	"bytes"
	"io"
	"regexp"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

const (
	// bytesPerCell is about the least XML that a filled cell takes.
	bytesPerCell = 24
	// The library's time grows with the square of the number of merged areas.
	maxMerges = 10_000
)

// swelling matches a formula that the library would let make a result of any size.
var swelling = regexp.MustCompile(`(?i)(REPT|MUNIT|SEQUENCE|RANDARRAY|EXPAND)\s*\(`)

// checkArchive refuses a workbook that would not fit, before the library loads it.
// It reports whether its formulas are safe to work out.
func checkArchive(data []byte, most int64) (computable bool, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return false, damaged(err)
	}
	tooLarge := notice.New("The workbook unpacks to more than %d MiB, which is the most that ksum reads here. Save the sheet of jobs as CSV.", most>>20)
	room, isWorkbook := uint64(most), false
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return false, tooLarge
		}
		room -= part.UncompressedSize64
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return false, notice.New("The file is an archive or an office document, but not an .xlsx workbook. Save the jobs as .xlsx or CSV.")
	}
	var cells int64
	computable = true
	for _, part := range archive.File {
		// The reader fails if a part is longer than it declares.
		reader, err := part.Open()
		if err != nil {
			return false, damaged(err)
		}
		content, err := io.ReadAll(reader)
		if err != nil {
			return false, damaged(err)
		}
		if bytes.Count(content, []byte("mergeCell ")) > maxMerges {
			return false, notice.New("A sheet has more than %s merged areas, which is the most that ksum reads. Save the sheet of jobs as CSV.", notice.Number(maxMerges))
		}
		if bytes.Contains(content, []byte("f>")) && strings.Contains(part.Name, "worksheets") {
			computable = computable && !swelling.Match(content)
		}
		if cells += paddedCells(content); cells > most/bytesPerCell {
			return false, notice.New("The workbook spreads over more than %s cells, empty ones included, which is the most that ksum reads here. Save the sheet of jobs as CSV.", notice.Number(int(most/bytesPerCell)))
		}
	}
	return computable, nil
}

// paddedCells counts the cells of a sheet as the library holds them: each row
// filled out to its last column, and every row up to the last. A few bytes
// that name column XFD stand for 16,384 cells.
func paddedCells(xml []byte) (cells int64) {
	var row, width int64
	for _, attribute := range []string{` r="`, ` r='`} {
		for reference := range bytes.SplitSeq(xml, []byte(attribute)) {
			var column, line int64
			for _, c := range reference[:min(len(reference), 12)] {
				if upper := c &^ 0x20; line == 0 && 'A' <= upper && upper <= 'Z' {
					column = min(column*26+int64(upper-'A'+1), 1<<20)
				} else if '0' <= c && c <= '9' {
					line = line*10 + int64(c-'0')
				} else {
					break
				}
			}
			if line != row {
				cells, row, width = cells+max(0, line-row), line, 0
			}
			cells, width = cells+max(0, column-width), max(width, column)
		}
	}
	return cells
}
