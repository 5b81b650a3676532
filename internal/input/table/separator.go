package table

import (
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

var separatorNames = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "\t": '\t', "bar": '|', "pipe": '|', "space": ' ', " ": ' ', "spaces": wideSpace}

func separatorNamed(name string) (byte, error) {
	if separator, ok := separatorNames[strings.ToLower(name)]; ok {
		return separator, nil
	}
	if len(name) == 1 && strings.Contains(",;|:~^!#$%&*/\\=@", name) {
		return name[0], nil
	}
	return 0, notice.Setting("separator", name, "comma, semicolon, tab, bar, space, spaces (two or more), or a mark such as ~")
}

// outsideQuotes is the beginning of a text, with a letter for each quoted cell.
// Under a wrong separator their quotes would not count, and the lines inside
// them would pass for rows.
func outsideQuotes(text string, size int) string {
	const borders = "\t;|, \n"
	var sample strings.Builder
	sample.Grow(min(len(text), size))
	searched := 0 // no stretch is searched twice
	for i := 0; i < len(text) && sample.Len() < size; i++ {
		if text[i] == '"' && i >= searched && (i == 0 || strings.IndexByte(borders, text[i-1]) >= 0) {
			end := closingQuote(text[i:])
			if searched = i + end - 1; end < 0 {
				searched = len(text)
			} else if i+end == len(text) || strings.IndexByte(borders, text[i+end]) >= 0 {
				sample.WriteByte('q')
				i += end - 1
				continue
			}
		}
		sample.WriteByte(text[i])
	}
	return sample.String()
}

// guessSeparator picks the separator that splits the most rows evenly.
func guessSeparator(text string) byte {
	sample := outsideQuotes(text, 64<<10)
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
