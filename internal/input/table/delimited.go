package table

import (
	"cmp"
	"context"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// wideSpace stands for a run of two or more spaces, which separates the columns
// of an aligned table whose cells hold single spaces.
const wideSpace = 0

// sampledRows is how many rows tell the size of the whole table.
const sampledRows = 200

// readDelimited reads CSV and its relatives.
//
// It does not use encoding/csv, which either refuses the bare quote in 5" pipe
// or, told to be lenient, lets an unclosed quote swallow the remaining rows
// unnoticed. Nor does that package split at runs of spaces.
func readDelimited(ctx context.Context, text, separator string) (*Table, error) {
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	s := scanner{rest: text, line: 1}
	first, _, _ := strings.Cut(text, "\n")
	if hint, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `" `)), "sep="); ok && hint != "" {
		s.separator, s.rest = hint[0], text[len(first):]
	} else if separator == "" {
		s.separator = guessSeparator(text)
	}
	if separator != "" {
		var err error
		if s.separator, err = separatorNamed(separator); err != nil {
			return nil, err
		}
	}
	var b builder
	b.text.Grow(len(text))
	for s.rest != "" && b.err == nil {
		line := s.line
		if !s.row(func(field string) { b.add(Cell{Text: unguard(field)}) }) {
			return nil, notice.New("Row %d opens a quote (\") that is not closed at the end of its cell. Close it, or double it if it is part of the text.", line)
		}
		if b.endRow(line); line < sampledRows && s.line >= sampledRows {
			b.expect(float64(len(text)) / float64(len(text)-len(s.rest)))
		}
		b.err = cmp.Or(b.err, ctx.Err())
	}
	b.table.SeparatorNamed = separator != ""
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

// closingQuote is the end of the quoted part that a text begins with, or −1.
func closingQuote(text string) int {
	for end := 1; ; end++ {
		quote := strings.IndexByte(text[end:], '"')
		if quote < 0 {
			return -1
		}
		if end += quote + 1; !strings.HasPrefix(text[end:], `"`) {
			return end
		}
	}
}

func (s *scanner) quoted() (field string, ok bool) {
	end := closingQuote(s.rest)
	if end < 0 {
		return "", false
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

// unformula reads the ="007" by which exports keep a spreadsheet from dropping zeros.
func unformula(text string) string {
	if inner, ok := strings.CutPrefix(text, `="`); ok && strings.IndexByte(inner, '"') == len(inner)-1 && inner != "" {
		return inner[:len(inner)-1]
	}
	return text
}
