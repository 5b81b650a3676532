// Package changeover numbers the jobs' families, and reads the changeovers that no
// column of theirs gives: one time for all, or a table.
package changeover

import (
	"cmp"
	"context"
	"strings"

	"github.com/ksum/ksum/internal/input/benchmark"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Settings say where the changeovers come from. At most one of the first three is given.
type Settings struct {
	Time     *cell.Amount // for every changeover
	Table    string       // the name of a sheet or file
	InColumn bool

	Current string   // the family that the machine is set up for, or a list of Currents
	Earlier []string // the families of a previous plan, which a machine may have been left with
	Unit    int32    // of the table's bare times, in seconds; 0 leaves it to the table
	// Plant is nil unless the book is planned as a whole shop.
	Plant         *plant.Plant
	MachineColumn string // as the user named it
	Format        sheet.Format
	MemoryBytes   int64 // what reading the table may hold
}

// machines are those for which a table may have rows of their own.
type machines struct {
	Column string // the name of the jobs' column, which the table may share
	Names  []string
	Apart  bool // each is planned as itself
	keys   map[string]bool
}

// machinesOf takes a shop's, or else the values of --by, or else the one that all rows name.
func machinesOf(v *sheet.View, set Settings) (m machines) {
	switch by, guessed := v.Columns[column.By], v.Columns[column.Machine]; {
	case set.Plant != nil:
		m = machines{Column: set.MachineColumn, Names: set.Plant.Names(), Apart: true}
	case by >= 0:
		m = machines{Column: v.Header.Names[by], Names: v.Distinct(v.Planned, by), Apart: true}
	case guessed >= 0 && len(v.Distinct(v.Planned, guessed)) == 1:
		m = machines{Column: v.Header.Names[guessed], Names: v.Distinct(v.Planned, guessed)}
	}
	m.keys = map[string]bool{}
	for _, name := range m.Names {
		m.keys[cell.Key(name)] = true
	}
	return m
}

// Has reports whether a name is that of one of them, or of a centre.
func (m machines) Has(name string) bool { return m.keys[cell.Key(name)] }

// Families are those of the planned rows. The zero value is that of jobs without any.
type Families struct {
	Names   []string // as first written
	OfJob   []int    // for each planned row
	Current int      // or −1

	// Times has one length for all changeovers, or the different ones of a table, or none.
	Times sheet.Lengths
	// Inner has that table, as a written workbook takes it along.
	Inner []*table.Table
	// Marked has its numbers that are written with a point or a comma, as they were read.
	Marked map[table.Origin]string

	numbers  map[string]int // by cell.Key
	machines machines
	named    map[string]*int // the current families of the setting's list, by the key of a machine or centre
	// any is the number of families as the tables know them, and the place there of one that stands for any.
	any       int
	originals []int // of the copies, which come after those
	// tables is nil unless a table gave the changeovers. It has them by the key of the
	// machine or centre that they are for, which is empty for all.
	tables map[string]pairs
}

// number is that of a family, which it adds if it is new.
func (c *Families) number(name string) int {
	number, known := c.numbers[cell.Key(name)]
	if !known {
		number = len(c.Names)
		c.Names, c.numbers[cell.Key(name)] = append(c.Names, name), number
	}
	return number
}

// find is the number of a family, or −1.
func (c *Families) find(name string) int {
	if number, known := c.numbers[cell.Key(name)]; known && name != "" {
		return number
	}
	return -1
}

func (c *Families) has(name string) bool { return c.find(name) >= 0 }

// Read numbers the families, and reads the changeovers that a setting
// gives. own are those of the file's form, or nil.
func Read(ctx context.Context, v *sheet.View, units sheet.Units, finder source.Finder, own *table.Table, set Settings, log *sheet.Log) (c Families, err error) {
	if v.Columns[column.Family] < 0 {
		return c, nil
	}
	c = Families{machines: machinesOf(v, set), numbers: map[string]int{}, OfJob: make([]int, len(v.Planned)), Current: -1}
	var blank []string
	for i, row := range v.Planned {
		name := v.FamilyOf(int(row))
		c.OfJob[i] = c.number(name)
		if name == "" {
			blank = append(blank, v.ID(row))
		}
	}
	if len(blank) > 0 {
		log.Add(notice.New("No family, so taken as one family of their own: %s.", notice.List(blank)))
	}
	log.Add(sheet.NoteNearMiss("families", c.Names, cell.NearMiss))
	current, name := strings.TrimSpace(set.Current), set.Table
	if c.takeNamed(current, log) {
		current = ""
	}
	if current != "" && !c.has(current) {
		log.Add(&notice.Notice{Text: "No job is of the current family " + notice.Quote(current) + ", so the first needs a changeover.", Flag: "current-family"})
	}
	unasked := set.Time == nil && set.Table == "" && !set.InColumn
	if unasked {
		name = benchmark.CicirelloSheet
	}
	if v.IsUnasked(column.Family) {
		current = cmp.Or(current, benchmark.CicirelloStart)
	}
	if current != "" {
		c.Current = c.number(current)
	}
	if set.Plant != nil {
		c.addCurrents(set.Plant.Currents(), log)
	}
	for _, name := range set.Earlier {
		if name != "" {
			c.number(name)
		}
	}
	switch {
	case set.Time != nil:
		each := *set.Time
		each.Seconds = cmp.Or(each.Seconds, units.Duration)
		c.Times.Values = make([]cell.Amount, 1)
		c.Times.Put(0, each)
		c.Times.HasDays, c.Times.Borrows = set.Time.Seconds == cell.Day, set.Time.Seconds == 0 && each.Digits != 0
	case unasked && own != nil:
		c.Inner, err = []*table.Table{own}, c.readTable(own, units, set, log)
	case unasked && table.SheetCalled(finder.Jobs.Names, name) < 0:
		err = notice.New("The plan's families need their changeovers, which a CSV file cannot hold.").Use("changeovers", "with the same plan written as a workbook")
	case name != "":
		err = c.readSource(ctx, name, finder, units, set, log)
	}
	if err == nil && c.HasTable() {
		err = c.copyFamilies(v, log)
	}
	if err == nil && c.Times.HasBare && units.ByRow {
		err = notice.New("A changeover has no unit, and those of the durations differ. Write it with one, as in 30 min.")
	}
	return c, err
}

func (c *Families) addCurrents(names []string, log *sheet.Log) {
	for _, name := range names {
		if !c.has(name) {
			log.Add(&notice.Notice{Text: "No step is of the current family " + notice.Quote(name) + ", so the first on its machine needs a changeover.", Flag: "machines"})
		}
		c.number(name)
	}
}
