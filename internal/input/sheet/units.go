package sheet

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
)

// The places besides its cells and its header in which a table may give a column's unit.

func unitIn(text string) int32 { return cell.Unit(strings.Trim(text, "()[]")) }

// TakeUnitsRow moves the row under the header, which holds units, into the header.
func (s *Sheet) TakeUnitsRow() {
	s.Header.Names, s.Header.Headings = slices.Clone(s.Header.Names), slices.Clone(s.Header.Headings)
	for at, name := range s.Header.Names {
		if text := strings.Trim(s.Cell(s.First, at).Text, "()[]"); cell.Unit(text) != 0 {
			s.Header.Names[at], s.Header.Headings[at].Unit = name+" ["+text+"]", cell.Unit(text)
		}
	}
	s.First++
}

// hasUnitsRow recognises one that names nothing and holds no figure.
func (s *Sheet) hasUnitsRow() bool {
	if s.First+1 >= s.Rows() || !cell.IsBlank(s.Cell(s.First, 0).Text) {
		return false
	}
	texts := s.Texts(s.First)
	has := func(content cell.Content) bool {
		return slices.ContainsFunc(texts, func(text string) bool { return cell.ContentOf(text) == content })
	}
	hasUnit := slices.ContainsFunc(texts, func(text string) bool { return unitIn(text) != 0 })
	return !has(cell.Figure) && (hasUnit || !has(cell.Words))
}

// TitleUnit is the one that the rows above the header name, or 0.
func (s *Sheet) TitleUnit() int32 {
	for row := range s.First - 1 {
		for _, text := range s.Texts(row) {
			if unit := column.NewHeader([]string{text}).Headings[0].Unit; unit != 0 && len(text) > 1 {
				return unit
			}
		}
	}
	return 0
}

// UnitsBeside is the next column if it holds nothing but units of time in some rows, or else −1.
// An m alone may be metres.
func (s *Sheet) UnitsBeside(rows []int32, at int) int {
	isSure := false
	for _, row := range rows {
		text := s.Cell(int(row), at+1).Text
		if cell.IsBlank(text) {
			continue
		}
		if cell.Unit(text) == 0 {
			return -1
		}
		isSure = isSure || len(text) > 1 || strings.EqualFold(text, "h")
	}
	if !isSure || at < 0 {
		return -1
	}
	return at + 1
}
