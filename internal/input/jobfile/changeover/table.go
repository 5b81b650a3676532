package changeover

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/notice"
)

// CarriedSheet is where a written workbook has the changeovers of a second file.
var CarriedSheet = source.CarriedSheet("changeovers")

// maxFamilies bounds a table of changeovers, which has a time for each pair.
const maxFamilies = 1000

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
}

// readSource reads the changeovers of the sheet or file with a name.
func (c *Families) readSource(ctx context.Context, name string, finder source.Finder, units sheet.Units, set Settings, log *sheet.Log) error {
	s, err := finder.Open(ctx, "changeovers", name)
	if err != nil {
		return err
	}
	t, found, err := s.Find(c.search(), log)
	if err != nil {
		return err
	}
	if !found {
		return notice.New("%s holds no changeovers for the families %s.", notice.Quote(name), notice.QuoteList(c.Names)).
			Use("changeovers", "with a matrix that has the families down the side and across the top, or with the columns from, to and time")
	}
	c.Inner = append(c.Inner, s.Carried(t.Table))
	return s.Blame(c.readTable(t.Table, units, set, log))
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
	found.machine = c.machineColumn(s.Header)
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
			found.time = found.from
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

// machineColumn is that of the machine or centre for which a row holds, or −1. Only a whole shop has one.
func (c *Families) machineColumn(h column.Header) int {
	if c.shop == nil {
		return -1
	}
	for at, name := range h.Names {
		isLikeJobs := name != "" && cell.Fold(name) == cell.Fold(c.shop.MachineColumn)
		isNamedSo := plant.NamesMachines(name) || h.Headings[at].Role == column.Machine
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

// timeColumn is the only further column of a list, or the only one named for a time, or −1.
func (t *changeTable) timeColumn() int {
	var further, timed []int
	for at, heading := range t.Header.Headings {
		if at == t.from || at == t.to || at == t.machine || t.Header.Names[at] == "" {
			continue
		}
		further = append(further, at)
		if heading.Role.Spec().Kind == column.Length || heading.Like == column.Changeover {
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
func (c *Families) entries(t *changeTable) (entries []entry) {
	add := func(row, at, from, to int) {
		if from >= 0 && to >= 0 && !cell.IsBlank(t.Cell(row, at).Text) {
			entries = append(entries, entry{int32(row), int32(at), int16(from), int16(to)})
		}
	}
	across := make([]int, len(t.Header.Names))
	for at, name := range t.Header.Names {
		across[at] = c.find(name)
	}
	for row := t.First; row < t.Rows(); row++ {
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

// dropOtherMachines leaves out the entries for machines that the shop does not have, and says so.
func (c *Families) dropOtherMachines(t *changeTable, entries []entry, log *sheet.Log) []entry {
	var others []int32
	entries = slices.DeleteFunc(entries, func(e entry) bool {
		name := t.Cell(int(e.row), t.machine).Text
		isOther := c.shop.Plant.Named(name) == nil && !plant.MeansAny(name)
		if isOther {
			others = append(others, e.row)
		}
		return isOther
	})
	if names := t.Distinct(others, t.machine); len(names) > 0 {
		log.Add(&notice.Notice{Text: "The changeovers for " + notice.QuoteList(names) + " were not used, since the shop has no such machine." + c.shop.Plant.Suggest(names[0]), Flag: "changeovers"})
	}
	return entries
}

// What reading a table holds: for each entry, and besides for each different time or marked number.
const bytesPerEntry, bytesPerTime = 48, 96

// bytesPerPair is for each two families in the table of a further machine, here and in the book.
const bytesPerPair = 12

var errChangeoverMemory = notice.New("The table of changeovers takes more memory than ksum may use. Merge families that are alike.").UseTo("allow more", "memory-limit", "SIZE")

// readTable lines a table's times up as one column, and reads that like any other lengths.
func (c *Families) readTable(whole *table.Table, units sheet.Units, set Settings, log *sheet.Log) error {
	under, found := c.search().In(whole)
	if len(c.Names) > maxFamilies || !found {
		return notice.New("There are %s families, and a table of changeovers may have from 1 to %s.", notice.Number(len(c.Names)), notice.Number(maxFamilies))
	}
	t := c.locate(under)
	if err := t.CheckWidths(); err != nil {
		return err
	}
	entries := c.entries(t)
	if t.machine >= 0 {
		entries = c.dropOtherMachines(t, entries, log)
	}
	memory := limit.NewAccount(set.MemoryBytes)
	if memory.Reserve(int64(len(entries))*bytesPerEntry) != nil {
		return errChangeoverMemory
	}
	times := sheet.Sheet{Columns: column.NoneChosen(), Measured: []int{0}, Header: column.Header{Names: []string{"changeover"}, Headings: t.Header.Headings[t.time : t.time+1]}}
	times.Columns[column.Changeover] = 0
	times.TakeDay(set.Format.Day)
	var err error
	if times.Table, err = t.Rearrange(times.Header.Names, len(entries), func(i, _ int) table.Origin { return entries[i].origin() }); err != nil {
		return err
	}
	r := sheet.Reader{Sheet: &times, Numbers: sheet.NewNumbers(times, set.Format), Units: sheet.Units{Duration: units.Duration, Day: units.Day}, Log: log}
	size := len(c.Names) * len(c.Names)
	c.Times.Role, c.tables = column.Changeover, map[string]pairs{"": make(pairs, size)}
	scopeOf := func(e entry) string {
		if text := t.Cell(int(e.row), t.machine).Text; c.shop != nil && (c.shop.Plant.Named(text) != nil || !plant.MeansAny(text)) {
			return cell.Key(text)
		}
		return ""
	}
	known := map[cell.Amount]int32{}
	c.Marked = map[table.Origin]string{}
	var unused *notice.Notice
	for i, p := range entries {
		if p.from == p.to {
			if a, _, err := r.Amount(i+1, column.Changeover); err == nil && a.Digits != 0 {
				unused = cmp.Or(unused, notice.New("Jobs of one family need no changeover between them, so the time from %s to itself was not used.", notice.Quote(c.Names[p.from])))
			}
			continue
		}
		a, err := r.Length(&c.Times, i+1)
		if err != nil {
			return err
		}
		if known[a] == 0 {
			c.Times.Append(a)
			known[a] = int32(len(c.Times.Values))
			memory.Overdraw(bytesPerTime)
		}
		scope := scopeOf(p)
		if c.tables[scope] == nil {
			c.tables[scope] = make(pairs, size)
			memory.Overdraw(int64(size) * bytesPerPair)
		}
		given := &c.tables[scope][int(p.from)*len(c.Names)+int(p.to)]
		if *given != 0 && *given != known[a] {
			earlier := slices.IndexFunc(entries, func(e entry) bool { return e.from == p.from && e.to == p.to && scopeOf(e) == scope })
			return times.CellError(i+1, 0, "is a second time from "+notice.Quote(c.Names[p.from])+" to "+notice.Quote(c.Names[p.to])+
				", after that in "+times.Place(earlier+1, 0)+". Keep one")
		}
		*given = known[a]
		if written := times.Cell(i+1, 0); strings.ContainsAny(written.Text, ".,") && !times.Header.Headings[0].DottedClock {
			if number, err := r.Numbers.Parse(written, 0); err == nil {
				c.Marked[p.origin()] = number.String()
				memory.Overdraw(bytesPerTime)
			}
		}
		if memory.Left() < 0 {
			return errChangeoverMemory
		}
	}
	log.Add(unused, r.Numbers.Guess)
	return nil
}
