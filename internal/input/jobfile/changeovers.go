package jobfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/limit"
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

// An entry is a cell that gives the time from one known family to another.
type entry struct {
	row, at  int32
	from, to int16
}

func (e entry) origin() table.Origin { return table.Origin{Row: int(e.row), Column: int(e.at)} }

// entries lists the times that the table gives between the known families.
func (c *changes) entries(t *changeTable) (entries []entry) {
	add := func(row, at, from, to int) {
		if from >= 0 && to >= 0 && !cell.IsBlank(t.Cell(row, at).Text) {
			entries = append(entries, entry{int32(row), int32(at), int16(from), int16(to)})
		}
	}
	across := make([]int, len(t.header.Names))
	for at, name := range t.header.Names {
		across[at] = c.find(name)
	}
	for row := t.first; row < t.Rows(); row++ {
		from := c.find(t.Cell(row, t.from).Text)
		if t.to >= 0 {
			add(row, t.time, from, c.find(t.Cell(row, t.to).Text))
			continue
		}
		for at := t.from + 1; at < min(t.Width(row), len(across)); at++ {
			add(row, at, from, across[at])
		}
	}
	return entries
}

// What reading a table holds: for each entry, and besides for each different time or marked number.
const bytesPerEntry, bytesPerTime = 48, 96

var errChangeoverMemory = notice.New("The table of changeovers takes more memory than ksum may use. Merge families that are alike.").UseTo("allow more", "memory-limit", "SIZE")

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
	entries := c.entries(t)
	memory := limit.NewAccount(set.ReadingBytes())
	if memory.Reserve(int64(len(entries))*bytesPerEntry) != nil {
		return errChangeoverMemory
	}
	times := sheet{columns: column.NoneChosen(), header: column.Header{Names: []string{"changeover"}, Headings: t.header.Headings[t.time : t.time+1]}}
	times.columns[column.Changeover] = 0
	times.takeDay(set)
	var err error
	if times.Table, err = t.Rearrange(times.header.Names, len(entries), func(i, _ int) table.Origin { return entries[i].origin() }); err != nil {
		return err
	}
	rows := selection{sheet: times, numbers: newNumberReader(times, set)}
	r := valueReader{selection: &rows, units: columnUnits{duration: units.duration, day: units.day}, log: log}
	c.times.role, c.pairs = column.Changeover, make([]int32, len(c.names)*len(c.names))
	known := map[cell.Amount]int32{}
	c.marked = map[table.Origin]string{}
	var unused *notice.Notice
	for i, p := range entries {
		if p.from == p.to {
			if a, _, err := r.readAmount(i+1, column.Changeover); err == nil && a.Digits != 0 {
				unused = cmp.Or(unused, notice.New("Jobs of one family need no changeover between them, so the time from %s to itself was not used.", notice.Quote(c.names[p.from])))
			}
			continue
		}
		a, err := r.length(&c.times, i+1)
		if err != nil {
			return err
		}
		if known[a] == 0 {
			c.times.amounts = append(c.times.amounts, a)
			known[a] = int32(len(c.times.amounts))
			c.times.put(len(c.times.amounts)-1, a, 0)
			memory.Overdraw(bytesPerTime)
		}
		given := c.pair(int(p.from), int(p.to))
		if *given != 0 && *given != known[a] {
			earlier := slices.IndexFunc(entries, func(e entry) bool { return e.from == p.from && e.to == p.to })
			return times.cellError(i+1, 0, "is a second time from "+notice.Quote(c.names[p.from])+" to "+notice.Quote(c.names[p.to])+
				", after that in "+times.Place(earlier+1, 0)+". Keep one")
		}
		*given = known[a]
		if written := times.Cell(i+1, 0); strings.ContainsAny(written.Text, ".,") && !times.header.Headings[0].DottedClock {
			if number, err := rows.numbers.parse(written, 0); err == nil {
				c.marked[p.origin()] = number.String()
				memory.Overdraw(bytesPerTime)
			}
		}
		if memory.Left() < 0 {
			return errChangeoverMemory
		}
	}
	log.add(slices.DeleteFunc([]*notice.Notice{unused, rows.numbers.guess}, func(n *notice.Notice) bool { return n == nil })...)
	return nil
}
