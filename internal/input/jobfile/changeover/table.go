package changeover

import (
	"cmp"
	"context"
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

// UnitName stands for the table in --unit-of.
const UnitName = "changeovers"

// maxFamilies bounds a table of changeovers, which has a time for each pair.
const maxFamilies = 1000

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

// An entry is a cell that gives the time from one known family to another.
type entry struct {
	row, at  int32
	from, to int16
}

func (e entry) origin() table.Origin { return table.Origin{Row: int(e.row), Column: int(e.at)} }

// place is where a table's label has its row and column among the pairs, or −1.
func (c *Families) place(label string) int {
	if family := c.find(label); family >= 0 || cell.IsBlank(label) || !plant.MeansAny(label) {
		return family
	}
	return c.any
}

// entries lists the times that the table gives between the known families.
func (c *Families) entries(t *changeTable) (entries []entry) {
	add := func(row, at, from, to int) {
		if t.transposed {
			from, to = to, from
		}
		if from >= 0 && to >= 0 && !cell.IsBlank(t.Cell(row, at).Text) {
			entries = append(entries, entry{int32(row), int32(at), int16(from), int16(to)})
		}
	}
	across := make([]int, len(t.Header.Names))
	for at, name := range t.Header.Names {
		across[at] = c.place(name)
	}
	for row := t.First; row < t.Rows(); row++ {
		from := c.place(t.Cell(row, t.from).Text)
		if t.to >= 0 {
			add(row, t.time, from, c.place(t.Cell(row, t.to).Text))
			continue
		}
		for at := t.from + 1; at < min(t.Width(row), len(across)); at++ {
			add(row, at, from, across[at])
		}
	}
	return entries
}

// dropOtherMachines leaves out the entries for machines that are not planned, and says so.
// Where jobs are planned without regard to their machine, it leaves the column unused instead.
func (c *Families) dropOtherMachines(t *changeTable, entries []entry, log *sheet.Log) []entry {
	machine := func(e entry) string { return t.Cell(int(e.row), t.machine).Text }
	if !c.machines.Apart && !slices.ContainsFunc(entries, func(e entry) bool { return c.machines.Has(machine(e)) }) {
		t.machine = -1
		return entries
	}
	var others []int32
	entries = slices.DeleteFunc(entries, func(e entry) bool {
		isOther := !c.machines.Has(machine(e)) && !plant.MeansAny(machine(e))
		if isOther {
			others = append(others, e.row)
		}
		return isOther
	})
	if names := t.Distinct(others, t.machine); len(names) > 0 {
		text := "The changeovers for " + notice.QuoteList(names) + " were not used, since no such machine is planned."
		log.Add(&notice.Notice{Text: text + plant.Suggest(names[0], c.machines.Names), Flag: "changeovers"})
	}
	return entries
}

// What reading a table holds: for each entry, and besides for each different time or marked number.
const bytesPerEntry, bytesPerTime = 48, 96

// bytesPerPair is for each two families in the table of a further machine, here and in the book.
const bytesPerPair = 12

var errChangeoverMemory = notice.New("The table of changeovers takes more memory than ksum may use. Merge families that are alike.").UseTo("allow more", "memory-limit", "SIZE")

// readTable finds the times of a table, and reads them like any other lengths.
func (c *Families) readTable(whole *table.Table, units sheet.Units, set Settings, log *sheet.Log) error {
	under, found := c.search().In(whole)
	if len(c.Names) > maxFamilies || !found {
		return notice.New("There are %s families, and a table of changeovers may have from 1 to %s.", notice.Number(len(c.Names)), notice.Number(maxFamilies))
	}
	t := c.locate(under)
	if err := t.CheckWidths(); err != nil {
		return err
	}
	c.any = len(c.Names)
	entries := c.entries(t)
	if t.machine >= 0 {
		entries = c.dropOtherMachines(t, entries, log)
	}
	memory := limit.NewAccount(set.MemoryBytes)
	if memory.Reserve(int64(len(entries))*bytesPerEntry) != nil {
		return errChangeoverMemory
	}
	r, err := t.lineUp(entries, units, set, log)
	if err != nil {
		return err
	}
	if err := c.fill(t, entries, r, memory); err != nil {
		return err
	}
	log.Add(r.Numbers.Guess)
	return nil
}

// lineUp makes one column of the entries' times, with any of their units beside it.
func (t *changeTable) lineUp(entries []entry, units sheet.Units, set Settings, log *sheet.Log) (_ *sheet.Reader, err error) {
	var rows []int32
	for _, e := range entries[:min(len(entries), sheet.SampleRows)] {
		rows = append(rows, e.row)
	}
	unitAt, heading := t.unitColumn(rows), t.Header.Headings[t.time]
	t.describe(unitAt, log)

	units = sheet.Units{Duration: units.Duration, Milli: units.Milli, Day: units.Day}
	heading.Unit = cmp.Or(set.Unit, heading.Unit)
	names := []string{"changeover"}
	if unitAt >= 0 {
		names, units.Columns = append(names, "unit"), map[column.Role]int{column.Changeover: 1}
	} else {
		heading.Unit = cmp.Or(heading.Unit, t.TitleUnit())
	}
	times := sheet.New(nil, names, 0)
	times.Header.Headings[0], times.Measured, times.Columns[column.Changeover] = heading, []int{0}, 0
	times.TakeDay(set.Format.Day)
	times.Table, err = t.Rearrange(names, len(entries), func(i, at int) table.Origin {
		if at > 0 {
			return table.Origin{Row: int(entries[i].row), Column: unitAt}
		}
		return entries[i].origin()
	})
	return &sheet.Reader{Sheet: &times, Numbers: sheet.NewNumbers(times, set.Format), Units: units, Log: log}, err
}

// fill reads the entries into the tables. Entry i is in the reader's row i + 1.
func (c *Families) fill(t *changeTable, entries []entry, r *sheet.Reader, memory *limit.Account) error {
	size := (c.any + 1) * (c.any + 1)
	c.Times.Role, c.tables, c.Marked = column.Changeover, map[string]pairs{"": make(pairs, size)}, map[table.Origin]string{}
	scopeOf := func(e entry) string {
		if text := t.Cell(int(e.row), t.machine).Text; text != "" && c.machines.Has(text) {
			return cell.Key(text)
		}
		return ""
	}
	known := map[cell.Amount]int32{}
	var unused *notice.Notice
	for i, p := range entries {
		// Matrices often block their diagonal with a mark or a large number.
		if p.from == p.to && int(p.to) != c.any {
			a, _, err := r.Amount(i+1, column.Changeover)
			if err == nil && a.Digits != 0 && t.to < 0 {
				unused = cmp.Or(unused, notice.New("A matrix's diagonal is not used, so there is no changeover from %s to itself. For one, write the table as a list of from, to and time.", c.label(p.from)))
			}
			if err != nil || t.to < 0 {
				continue
			}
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
		given := &c.tables[scope][c.index(int(p.from), int(p.to))]
		if *given != 0 && *given != known[a] {
			earlier := slices.IndexFunc(entries, func(e entry) bool { return e.from == p.from && e.to == p.to && scopeOf(e) == scope })
			return r.CellError(i+1, 0, "is a second time from "+c.label(p.from)+" to "+c.label(p.to)+", after that in "+r.Place(earlier+1, 0)+". Keep one")
		}
		*given = known[a]
		if written := r.Cell(i+1, 0); strings.ContainsAny(written.Text, ".,") && !r.Header.Headings[0].DottedClock {
			if number, err := r.Numbers.Parse(written, 0); err == nil {
				c.Marked[p.origin()] = number.String()
				memory.Overdraw(bytesPerTime)
			}
		}
		if memory.Left() < 0 {
			return errChangeoverMemory
		}
	}
	r.Log.Add(unused)
	return nil
}

func (c *Families) label(place int16) string {
	if int(place) == c.any {
		return "any family"
	}
	return notice.Quote(c.Names[place])
}
