package layout

import (
	"math"

	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// Edit puts new texts into the table, by line and column. A line past the last is added.
func Edit(s sheet.Sheet, cells map[int]map[int]string, log *sheet.Log) (_ sheet.Sheet, err error) {
	if len(cells) == 0 {
		return s, nil
	}
	inFile, last := map[int]bool{}, s.LastLine()
	for row := s.First; row < s.Rows(); row++ {
		inFile[s.Line(row)] = true
	}
	added := 0
	for line, texts := range cells {
		if line > last && line <= math.MaxInt32 {
			added++
		} else if !inFile[line] {
			return s, notice.New("An edit is for row %d, which is not a row under the header. Take that edit back.", line)
		}
		for at := range texts {
			if at < 0 || at >= len(s.Header.Names) {
				return s, notice.New("An edit in row %d is for a column that the file does not have. Take that edit back.", line)
			}
		}
	}
	log.Add(notice.New("The jobs differ from the file's: %s changed, and %s added.", notice.Count(len(cells)-added, "row"), notice.Number(added)))
	s.Edited, s.Unedited = cells, s.Table
	s.Table, err = s.Edit(cells)
	return s, err
}
