package jobfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// maxFamilies bounds a table of changeovers, which has a time for each pair.
const maxFamilies = 1000

var (
	fromWords = cell.WordSet(`from, previous, von, de, desde, da, 从`)
	toWords   = cell.WordSet(`to, next, nach, zu, auf, a, hacia, para, vers, 到`)
)

// A changeTable is where a table has its changeovers.
type changeTable struct {
	*table.Table
	header column.Header
	first  int // the row after the header
	// The columns. In a matrix, to is −1, and the header of from is the corner.
	from, to, time int
}

// readSource reads the changeovers of the sheet or file with a name.
func (c *changes) readSource(name string, jobs *table.File, units columnUnits, set *settings, log *notes) error {
	s, err := openSource("changeovers", name, jobs, set)
	if err != nil {
		return err
	}
	t, err := s.find(func(t *table.Table) bool { return c.locate(t) != nil }, log)
	if err != nil {
		return err
	}
	if t == nil {
		return notice.New("%s holds no changeovers for the families %s.", notice.Quote(name), notice.QuoteList(c.names)).
			Use("changeovers", "with a matrix that has the families down the side and across the top, or with the columns from, to and time")
	}
	carried := t
	if s.sheet < 0 {
		carried = new(*t)
		carried.Name = ChangeoverSheet
	}
	c.inner = append(c.inner, carried)
	return s.blame(c.readTable(t, units, set, log))
}

// locate finds the header of a list of changeovers or of a matrix, or returns nil.
func (c *changes) locate(t *table.Table) *changeTable {
	widestAbove := 0
	for row := range min(t.Rows()-1, mostTitles+1) {
		found := &changeTable{Table: t, header: column.NewHeader(t.Texts(row)), first: row + 1}
		names := found.header.Names
		saying := func(words map[string]bool, other int) int {
			for at, name := range names {
				if at != other && !c.has(name) && slices.ContainsFunc(column.Words(name), func(word string) bool { return words[word] }) {
					return at
				}
			}
			return -1
		}
		// Only titles stand above a matrix, so a family under a wider row is in some other table.
		isWidest := len(names) > widestAbove
		widestAbove = max(widestAbove, len(names))
		if top := slices.IndexFunc(names, c.has); top > 0 && isWidest {
			if found.from, found.to = c.sideOf(t, found.first, top), -1; found.from >= 0 {
				found.time = found.from
				return found
			}
		}
		found.from = saying(fromWords, -1)
		if found.to = saying(toWords, found.from); found.from >= 0 && found.to >= 0 {
			if found.time = found.timeColumn(); found.time >= 0 {
				return found
			}
		}
	}
	return nil
}

// sideOf finds the column, left of the given one, that names a matrix's rows, or is −1.
func (c *changes) sideOf(t *table.Table, first, before int) int {
	for at := range min(before, labelColumns) {
		for row := first; row < t.Rows(); row++ {
			if c.has(t.Cell(row, at).Text) {
				return at
			}
		}
	}
	return -1
}

// timeColumn is the only further column of a list, or the only one named for a time, or −1.
func (t *changeTable) timeColumn() int {
	var further, timed []int
	for at, heading := range t.header.Headings {
		if at == t.from || at == t.to || t.header.Names[at] == "" {
			continue
		}
		if further = append(further, at); heading.Role.Spec().Kind == column.Length || heading.Like == column.Changeover {
			timed = append(timed, at)
		}
	}
	for _, columns := range [][]int{further, timed} {
		if len(columns) == 1 {
			return columns[0]
		}
	}
	return -1
}

// cells lists the times that the table gives between the known families, and their pairs.
func (c *changes) cells(t *changeTable) (cells []table.Origin, pairs []pair) {
	add := func(row, at int, from, to string) {
		if c.has(from) && c.has(to) && !cell.IsBlank(t.Cell(row, at).Text) {
			cells, pairs = append(cells, table.Origin{Row: row, Column: at}), append(pairs, pair{c.number(from), c.number(to)})
		}
	}
	for row := t.first; row < t.Rows(); row++ {
		from := t.Cell(row, t.from).Text
		if t.to >= 0 {
			add(row, t.time, from, t.Cell(row, t.to).Text)
			continue
		}
		for at := t.from + 1; at < min(t.Width(row), len(t.header.Names)); at++ {
			add(row, at, from, t.header.Names[at])
		}
	}
	return cells, pairs
}

// readTable lines a table's times up as one column, and reads that like any other lengths.
func (c *changes) readTable(whole *table.Table, units columnUnits, set *settings, log *notes) error {
	t := c.locate(whole)
	if len(c.names) > maxFamilies || t == nil {
		return notice.New("There are %s families, and a table of changeovers may have from 1 to %s.", notice.Number(len(c.names)), notice.Number(maxFamilies))
	}
	for row := t.first; row < t.Rows() && t.Separator != 0; row++ {
		if t.Width(row) > len(t.header.Names) {
			return notice.New("In %s there are more cells than the header has names. Put quotes around any cell that holds the separator, or name the column.", t.Place(row, -1))
		}
	}
	cells, pairs := c.cells(t)
	times := sheet{columns: column.NoneChosen(), header: column.Header{Names: []string{"changeover"}, Headings: t.header.Headings[t.time : t.time+1]}}
	times.columns[column.Changeover] = 0
	times.takeDay(set)
	var err error
	if times.Table, err = t.Rearrange(times.header.Names, len(cells), func(i, _ int) table.Origin { return cells[i] }); err != nil {
		return err
	}
	rows := selection{sheet: times, numbers: newNumberReader(times, set), planned: make([]int32, len(cells))}
	r := valueReader{selection: &rows, units: columnUnits{duration: units.duration, day: units.day}, log: log}
	c.times, c.pairs = rows.newLengths(column.Changeover), make(map[pair]int, len(pairs))
	c.marked = map[table.Origin]string{}
	var unused *notice.Notice
	for i, p := range pairs {
		rows.planned[i] = int32(i + 1)
		if p.from == p.to {
			if a, _, err := r.readAmount(i+1, column.Changeover); err == nil && a.Digits != 0 {
				unused = cmp.Or(unused, notice.New("Jobs of one family need no changeover between them, so the time from %s to itself was not used.", notice.Quote(c.names[p.from])))
			}
			continue
		}
		if err := r.readLength(&c.times, i); err != nil {
			return err
		}
		if earlier, repeated := c.pairs[p]; repeated && c.times.amounts[earlier] != c.times.amounts[i] {
			return times.cellError(i+1, 0, "is a second time from "+notice.Quote(c.names[p.from])+" to "+notice.Quote(c.names[p.to])+
				", after that in "+times.Place(earlier+1, 0)+". Keep one")
		}
		c.pairs[p] = i
		if written := times.Cell(i+1, 0); strings.ContainsAny(written.Text, ".,") && !times.header.Headings[0].DottedClock {
			if number, err := rows.numbers.parse(written, 0); err == nil {
				c.marked[cells[i]] = number.String()
			}
		}
	}
	log.add(slices.DeleteFunc([]*notice.Notice{unused, rows.numbers.guess}, func(n *notice.Notice) bool { return n == nil })...)
	return nil
}
