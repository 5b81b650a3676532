package changeover

import (
	"fmt"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

var (
	fromWords = cell.WordSet(`from, previous, von, de, desde, da, 从`)
	toWords   = cell.WordSet(`to, next, nach, zu, auf, a, hacia, para, vers, 到`)
)

// A changeTable is where a table has its changeovers.
type changeTable struct {
	sheet.Sheet
	// The columns. In a matrix, to is −1, and the header of from is the corner.
	from, to, time int
	machine        int // or −1
	// transposed says that a matrix has "from" across the top.
	transposed bool
}

// search looks for the header of a list of changeovers or of a matrix, under any titles.
func (c *Families) search() sheet.Search {
	return sheet.Search{Rows: sheet.MostTitles + 1, Widest: math.MaxInt, Fits: func(s sheet.Sheet) bool { return c.locate(s) != nil }}
}

// locate finds the columns of the changeovers under a header, or returns nil.
func (c *Families) locate(s sheet.Sheet) *changeTable {
	if s.First == s.Rows() {
		return nil
	}
	found, names := &changeTable{Sheet: s}, s.Header.Names
	found.machine = c.machineColumn(s)
	saying := func(words map[string]bool, other int) int {
		for at, name := range names {
			if at != other && at != found.machine && !c.has(name) && slices.ContainsFunc(column.Words(name), func(word string) bool { return words[word] }) {
				return at
			}
		}
		return -1
	}
	// Only titles stand above a matrix, so a family under a wider row is in some other table.
	isWidest := true
	for row := range s.First - 1 {
		isWidest = isWidest && len(names) > s.Width(row)
	}
	if top := slices.IndexFunc(names, c.has); top > 0 && isWidest {
		found.from, found.to = c.sideOf(found, top), -1
		if found.from >= 0 {
			found.time, found.transposed = found.from, found.namesToFirst()
			return found
		}
		// The corner may be called after the machine, and its column still name the rows.
		if corner := found.machine; corner >= 0 && corner < top && c.has(s.Cell(s.First, corner).Text) {
			found.from, found.time, found.machine = corner, corner, -1
			return found
		}
	}
	found.from = saying(fromWords, -1)
	found.to = saying(toWords, found.from)
	if found.from >= 0 && found.to >= 0 {
		found.time = found.timeColumn()
		if found.time >= 0 {
			return found
		}
	}
	return nil
}

// namesToFirst reports whether a matrix's corner calls the rows "to", and it or the row above
// calls the columns "from".
func (t *changeTable) namesToFirst() bool {
	words := column.Words(t.Header.Names[t.from])
	for at := t.from + 1; t.First > 1 && at < t.Width(t.First-2); at++ {
		words = append(words, column.Words(t.Cell(t.First-2, at).Text)...)
	}
	to := slices.IndexFunc(words, func(word string) bool { return toWords[word] })
	return to >= 0 && to < slices.IndexFunc(words, func(word string) bool { return fromWords[word] })
}

// machineColumn is that of the machine or centre for which a row holds, or −1.
func (c *Families) machineColumn(s sheet.Sheet) int {
	for at, name := range s.Header.Names {
		isLikeJobs := name != "" && cell.Fold(name) == cell.Fold(c.machines.Column)
		isNamedSo := plant.NamesMachines(name) || s.Header.Headings[at].Role == column.Machine
		if !c.has(name) && (isLikeJobs || isNamedSo) {
			return at
		}
	}
	return -1
}

// sideOf finds the column, left of the given one, that names a matrix's rows, or is −1.
func (c *Families) sideOf(t *changeTable, before int) int {
	for at := range min(before, sheet.LabelColumns) {
		for row := t.First; row < t.Rows() && at != t.machine; row++ {
			if c.has(t.Cell(row, at).Text) {
				return at
			}
		}
	}
	return -1
}

// timeColumn is the only further column of a list, or else the only one that is named for a time, or −1.
func (t *changeTable) timeColumn() int {
	var further, possible, timed []int
	for at, heading := range t.Header.Headings {
		if at == t.from || at == t.to || at == t.machine || t.Header.Names[at] == "" {
			continue
		}
		further = append(further, at)
		if heading.NoTime != "" || heading.Role == column.Unit {
			continue
		}
		possible = append(possible, at)
		if heading.Role.Spec().Kind == column.Length || heading.Like == column.Changeover || heading.Unit != 0 {
			timed = append(timed, at)
		}
	}
	for _, columns := range [][]int{further, possible, timed} {
		if len(columns) == 1 {
			return columns[0]
		}
	}
	return -1
}

// unitColumn is that of a list's units, or −1.
func (t *changeTable) unitColumn(rows []int32) int {
	if t.to < 0 || t.Header.Headings[t.time].Unit != 0 {
		return -1
	}
	for _, at := range append([]int{t.time + 1}, t.Header.Ranked(column.Unit)...) {
		if at != t.from && at != t.to && t.UnitsBeside(rows, at-1) == at {
			return at
		}
	}
	return -1
}

// describe says what is doubtful or unused in the table. unit is its column of units, or −1.
func (t *changeTable) describe(unit int, log *sheet.Log) {
	say := func(format string, args ...any) {
		log.Add(&notice.Notice{Text: fmt.Sprintf(format, args...), Flag: "changeovers"})
	}
	if t.transposed {
		say(`The changeovers were read with "to" down the side and "from" across the top, as their corner says.`)
	}
	if t.to < 0 {
		return
	}
	if what := t.Header.Headings[t.time].NoTime; what != "" {
		log.Add(notice.New("The changeovers were read from %s as times, but that looks like %s. Give the table a column of times.",
			notice.Quote(t.Header.Names[t.time]), what).Offer("Choose another table", "changeovers", ""))
	}
	var unused []string
	for at, name := range t.Header.Names {
		if name != "" && !slices.Contains([]int{t.from, t.to, t.time, t.machine, unit}, at) {
			unused = append(unused, name)
		}
	}
	if len(unused) > 0 {
		say("The changeovers were read from %s. Not used there: %s.", notice.Quote(t.Header.Names[t.time]), notice.QuoteList(unused))
	}
}
