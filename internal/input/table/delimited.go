package table

import (
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// wideSpace stands for a run of two or more spaces, which separates the columns
// of an aligned table whose cells hold single spaces.
const wideSpace = 0

// readDelimited reads CSV and its relatives.
//
// It does not use encoding/csv, which either refuses the bare quote in 5" pipe
// or, told to be lenient, lets an unclosed quote swallow the remaining rows
// unnoticed. Nor does that package split at runs of spaces.
func readDelimited(text string) (*Table, error) {
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	s := scanner{rest: text, line: 1}
	first, _, _ := strings.Cut(text, "\n")
	if hint, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `" `)), "sep="); ok && hint != "" {
		s.separator, s.rest = hint[0], text[len(first):]
	} else {
		s.separator = guessSeparator(text)
	}
	var b builder
	b.text.Grow(len(text))
	for s.rest != "" && b.err == nil {
		line := s.line
		if !s.row(func(field string) { b.add(Cell{Text: unguard(field)}) }) {
			return nil, notice.New("Row %d opens a quote (\") that is not closed at the end of its cell. Close it, or double it if it is part of the text.", line)
		}
		b.endRow(line)
	}
	if b.table.Separator = s.separator; s.separator == wideSpace {
		b.table.Separator = ' '
	}
	return b.finish()
}

type scanner struct {
	rest      string
	separator byte
	line      int
}

// row passes on the fields of the next row, and reports false at a broken quote.
func (s *scanner) row(emit func(field string)) bool {
	for more := true; more; {
		for s.rest != "" && (s.rest[0] == ' ' || s.rest[0] == '\t' && s.splitsAtSpaces()) {
			s.rest = s.rest[1:]
		}
		var field string
		if strings.HasPrefix(s.rest, `"`) {
			var ok bool
			if field, ok = s.quoted(); !ok {
				return false
			}
		} else {
			end := s.fieldEnd()
			field, s.rest = s.rest[:end], s.rest[end:]
		}
		emit(field)
		if more = s.rest != "" && s.rest[0] != '\n'; s.rest != "" {
			s.rest = s.rest[1:]
		}
	}
	s.line++
	return true
}

func (s *scanner) splitsAtSpaces() bool { return s.separator == ' ' || s.separator == wideSpace }

func (s *scanner) fieldEnd() int {
	for i := range len(s.rest) {
		c := s.rest[i]
		if c == s.separator || c == '\n' || c == '\t' && s.splitsAtSpaces() || s.separator == wideSpace && strings.HasPrefix(s.rest[i:], "  ") {
			return i
		}
	}
	return len(s.rest)
}

func (s *scanner) quoted() (field string, ok bool) {
	end := 1
	for {
		quote := strings.IndexByte(s.rest[end:], '"')
		if quote < 0 {
			return "", false
		}
		if end += quote + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	whole := s.rest
	field, s.rest = whole[1:end-1], whole[end:]
	lines, trailing := strings.Count(field, "\n"), s.fieldEnd()
	s.line += lines
	if after := s.rest[:trailing]; strings.TrimSpace(after) != "" {
		// Text such as "Big" order only begins with a quote. Over several lines,
		// it is two stray quotes with rows caught between them.
		s.rest = s.rest[trailing:]
		return whole[:end+trailing], lines == 0
	}
	s.rest = s.rest[trailing:]
	return strings.ReplaceAll(field, `""`, `"`), true
}

// guessSeparator picks the separator that splits the most rows evenly.
func guessSeparator(text string) byte {
	sample := text[:min(len(text), 64<<10)]
	best, bestRows := byte(' '), 0
	for _, separator := range []byte{'\t', ';', '|', ','} {
		if rows := evenRows(sample, separator); rows > bestRows {
			best, bestRows = separator, rows
		}
	}
	single, wide := evenRows(sample, ' '), evenRows(sample, wideSpace)
	spaces := byte(' ')
	if wide > single || wide == single && wide > 0 && !splitsAlike(sample) {
		spaces = wideSpace
	}
	// Cells and titles hold spaces, so spaces only win against a separator that is
	// rare, or against commas that are all inside numbers.
	if rows := max(single, wide); bestRows < 2 && rows > bestRows || best == ',' && rows >= bestRows && onlyBetweenDigits(sample, ',') {
		return spaces
	}
	if best == ' ' {
		return spaces
	}
	return best
}

// splitsAlike reports whether the last row has no single space inside a cell.
func splitsAlike(sample string) bool {
	sample = strings.TrimSpace(sample)
	last := sample[strings.LastIndexByte(sample, '\n')+1:]
	count := 0
	(&scanner{rest: last, separator: wideSpace}).row(func(string) { count++ })
	return count == len(strings.Fields(last))
}

// evenRows counts the rows of the commonest width, among those with two cells
// that are not empty.
func evenRows(sample string, separator byte) (rows int) {
	s := scanner{rest: sample, separator: separator}
	widths := map[int]int{}
	for s.rest != "" && s.line < 300 {
		width, filled := 0, 0
		if !s.row(func(field string) {
			if field != "" {
				filled++
			}
			if field != "" || !s.splitsAtSpaces() {
				width++
			}
		}) {
			break
		}
		if filled >= 2 {
			widths[width]++
			rows = max(rows, widths[width])
		}
	}
	return rows
}

func onlyBetweenDigits(text string, mark byte) bool {
	digit := func(i int) bool { return i >= 0 && i < len(text) && '0' <= text[i] && text[i] <= '9' }
	for i := range len(text) {
		if text[i] == mark && !(digit(i-1) && digit(i+1)) {
			return false
		}
	}
	return true
}

// formulaStarts are the characters by which a spreadsheet knows a formula.
const formulaStarts = "=+-@\t\r"

// Guard keeps a spreadsheet from running text as a formula, by a leading
// apostrophe. Reading takes it off again.
func Guard(text string) string {
	if bare := strings.TrimLeft(text, "'"); bare != "" && strings.IndexByte(formulaStarts, bare[0]) >= 0 {
		return "'" + text
	}
	return text
}

func unguard(text string) string {
	if strings.HasPrefix(text, "'") && Guard(text[1:]) == text {
		return text[1:]
	}
	// Exports write ="007" to keep a spreadsheet from dropping the zeros.
	if inner, ok := strings.CutPrefix(text, `="`); ok && strings.IndexByte(inner, '"') == len(inner)-1 && inner != "" {
		return inner[:len(inner)-1]
	}
	return text
}
