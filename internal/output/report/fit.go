package report

import (
	"bufio"
	"bytes"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// narrowestProse is the least width to which a last column of words is wrapped.
const narrowestProse = 24

// A layout is how some of a grid's columns are set.
type layout struct {
	alignment string
	widths    []int // of all the columns
	shown     []int
	gap       int
}

func (l layout) width() int {
	width := l.gap * (len(l.shown) - 1)
	for _, i := range l.shown {
		width += l.widths[i]
	}
	return width
}

// grid writes aligned columns. alignment has an l or an r for each.
// It goes through the rows more than once, so as not to hold them. To fit the
// screen it tries in turn headers of two lines, a wrapped last column, and narrow
// gaps. Failing those, the columns that are left follow in a grid of their own.
func grid(w *bufio.Writer, options Options, alignment string, header []string, rows iter.Seq[[]string]) {
	cellWidths := make([]int, len(alignment))
	for row := range rows {
		widen(cellWidths, row)
	}
	headers := [][]string{header}
	l := layout{alignment, widen(slices.Clone(cellWidths), header), sequence.Identity(len(alignment)), 2}
	if options.Width > 0 && l.width() > options.Width {
		headers = breakHeader(header, cellWidths)
		l.widths = widen(widen(cellWidths, headers[0]), headers[1])
	}
	keys := 1 // the columns that tell the rows apart
	if header[0] == "#" || header[1] == "Step" {
		keys = 2
	}
	for _, part := range l.fit(options.Width, keys) {
		w.WriteByte('\n')
		for _, row := range headers {
			if slices.ContainsFunc(part.shown, func(i int) bool { return row[i] != "" }) {
				part.write(w, row)
			}
		}
		for row := range rows {
			part.write(w, row)
		}
	}
}

func widen(widths []int, row []string) []int {
	for i, cell := range row {
		widths[i] = max(widths[i], screenWidth(cell))
	}
	return widths
}

// breakHeader sets each name that is wider than its cells on two even lines.
func breakHeader(header []string, cellWidths []int) [][]string {
	upper, lower := slices.Repeat([]string{""}, len(header)), slices.Clone(header)
	for i, name := range header {
		for at, least := 0, len(name); at < len(name) && len(name) > cellWidths[i]; at++ {
			if width := max(at, len(name)-at-1); name[at] == ' ' && width < least {
				upper[i], lower[i], least = name[:at], name[at+1:], width
			}
		}
	}
	return [][]string{upper, lower}
}

// fit divides the columns among as many grids as the screen needs.
func (l layout) fit(screen, keys int) []layout {
	if screen == 0 || l.width() <= screen {
		return []layout{l}
	}
	last := l.shown[len(l.shown)-1]
	if room := l.widths[last] - (l.width() - screen); l.alignment[last] == 'l' && room >= narrowestProse {
		l.widths = slices.Clone(l.widths)
		l.widths[last] = room
		return []layout{l}
	}
	first, rest := l, l
	for first.gap = 1; first.width() > screen && len(first.shown) > keys+1; {
		first.shown = first.shown[:len(first.shown)-1]
	}
	if len(first.shown) == len(l.shown) {
		return []layout{first}
	}
	rest.shown = slices.Concat(l.shown[:keys], l.shown[len(first.shown):])
	return append([]layout{first}, rest.fit(screen, keys)...)
}

func (l layout) write(w *bufio.Writer, row []string) {
	var line []byte
	for _, i := range l.shown {
		if i >= len(row) {
			break
		}
		shown := row[i]
		switch padding := l.widths[i] - screenWidth(shown); {
		case padding < 0:
			indent := strings.Repeat(" ", l.width()-l.widths[i])
			lines := strings.Split(text.WrapSoft(shown, l.widths[i]), "\n")
			line = append(line, strings.Join(each(lines, strings.TrimSpace), "\n"+indent)...)
		case l.alignment[i] == 'r':
			line = append(append(line, strings.Repeat(" ", padding)...), shown...)
		default:
			line = append(append(line, shown...), strings.Repeat(" ", padding)...)
		}
		line = append(line, "  "[:l.gap]...)
	}
	w.Write(bytes.TrimRight(line, " "))
	w.WriteByte('\n')
}

// roomForDates is the width of a list of jobs whose dates are written in full.
const roomForDates = 110

// shortenDates sets a line's dates as in "Mar 01 06:00" on a narrow screen, if
// they are in the year of the plan's start.
func shortenDates(book *jobfile.Book, options Options, dates ...*string) {
	if !book.Dated || options.Width == 0 || options.Width >= roomForDates {
		return
	}
	for _, date := range dates {
		if parts := strings.Fields(*date); len(parts) == 3 { // weekday, date and time
			if day, err := time.Parse(time.DateOnly, parts[1]); err == nil && day.Year() == book.Time(0, false).Year() {
				parts[1] = day.Format("Jan 02")
			}
			*date = parts[1] + " " + parts[2]
		}
	}
}
