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

// changes are the jobs' families, with the changeovers that no column of theirs gives.
type changes struct {
	names   []string       // of the families, as first written
	numbers map[string]int // by valueKey
	ofJob   []int          // for each planned row
	current int            // or −1

	// times has one length for all changeovers, or the different ones of a table, or none.
	times lengths
	pairs []int32 // nil unless a table gave them; see pair
	inner []*table.Table
	// marked has the table's numbers that are written with a point or a comma, as they were read.
	marked map[table.Origin]string
}

// pair is 1 + the index in times of the change from one family to another, or 0 if none is given.
func (c *changes) pair(from, to int) *int32 { return &c.pairs[from*len(c.names)+to] }

// changeoverFlags lists the flags that were given for the time of a changeover.
func (o *Options) changeoverFlags() (flags []string) {
	for flag, value := range map[string]string{"changeover": o.Changeover, "changeover-column": o.Columns[column.Changeover], "changeovers": o.Changeovers} {
		if value != "" {
			flags = append(flags, flag)
		}
	}
	slices.Sort(flags)
	return flags
}

func (s *settings) parseChangeover() (err error) {
	if flags := s.changeoverFlags(); len(flags) > 1 {
		return &notice.Notice{Text: "Changeovers come from one time, a column or a table. Choose one.", Flag: flags[1], Hint: "Leave out this or --" + flags[0] + ".", Usage: true}
	}
	if s.Changeover == "" {
		return nil
	}
	if s.changeover, err = s.amount(s.Changeover); err != nil || s.changeover.Digits < 0 {
		return notice.Setting("changeover", s.Changeover, "a length of time, such as 30min or 1.5h")
	}
	return nil
}

// number is that of a family, which it adds if it is new.
func (c *changes) number(name string) int {
	number, known := c.numbers[valueKey(name)]
	if !known {
		number = len(c.names)
		c.names, c.numbers[valueKey(name)] = append(c.names, name), number
	}
	return number
}

// find is the number of a family, or −1.
func (c *changes) find(name string) int {
	if number, known := c.numbers[valueKey(name)]; known && name != "" {
		return number
	}
	return -1
}

func (c *changes) has(name string) bool { return c.find(name) >= 0 }

// readChangeovers numbers the families, and reads the changeovers that a setting
// gives. own are those of the file's form, or nil.
func readChangeovers(v *values, file *table.File, own *table.Table, set *settings, log *notes) (c changes, err error) {
	if v.columns[column.Family] < 0 {
		return c, nil
	}
	c = changes{numbers: map[string]int{}, ofJob: make([]int, len(v.planned)), current: -1}
	var blank []string
	for i, row := range v.planned {
		name := v.text(int(row), column.Family)
		if c.ofJob[i] = c.number(name); name == "" {
			blank = append(blank, v.id(row))
		}
	}
	if len(blank) > 0 {
		log.add(notice.New("No family, so taken as one family of their own: %s.", notice.List(blank)))
	}
	current, name := strings.TrimSpace(set.CurrentFamily), set.Changeovers
	if current != "" && !c.has(current) {
		log.add(&notice.Notice{Text: "No job is of the current family " + notice.Quote(current) + ", so the first needs a changeover.", Flag: "current-family"})
	}
	unasked := len(set.changeoverFlags()) == 0
	if unasked {
		name = cicirelloSheet
	}
	if v.isUnasked(column.Family) {
		current = cmp.Or(current, cicirelloStart)
	}
	if current != "" {
		c.current = c.number(current)
	}
	switch {
	case set.Changeover != "":
		c.times.amounts = make([]cell.Amount, 1)
		c.times.put(0, set.changeover, v.units.duration)
		c.times.hasDays = set.changeover.Seconds == cell.Day
	case unasked && own != nil:
		c.inner, err = []*table.Table{own}, c.readTable(own, v.units, set, log)
	case unasked && sheetCalled(file, name) < 0:
		err = notice.New("The plan's families need their changeovers, which a CSV file cannot hold.").Use("changeovers", "with the same plan written as a workbook")
	case name != "":
		err = c.readSource(name, file, v.units, set, log)
	}
	if err == nil && c.times.hasBare && v.units.byRow {
		err = notice.New("A changeover has no unit, and those of the durations differ. Write it with one, as in 30 min.")
	}
	return c, err
}

// longest is the sum, over the jobs, of the longest of these changeovers before each.
func (c *changes) longest(scaler *cell.Scaler) (sum float64) {
	if c.pairs == nil {
		return float64(len(c.ofJob)) * largest(scaler, c.times.amounts)
	}
	into := make([]float64, len(c.names))
	for i, given := range c.pairs {
		if to := i % len(into); given > 0 {
			into[to] = max(into[to], scaler.Size(c.times.amounts[given-1]))
		}
	}
	for _, family := range c.ofJob {
		sum += into[family]
	}
	return sum
}

// between is the changeover from each family to each, or nil if no table gave them.
func (a *axis) between() (between [][]int64) {
	c := &a.changes
	for pairs := c.pairs; len(pairs) > 0; pairs = pairs[len(c.names):] {
		row := make([]int64, len(c.names))
		for to := range row {
			if pairs[to] > 0 {
				row[to] = a.ticks(c.times.amounts, int(pairs[to]-1))
			}
		}
		between = append(between, row)
	}
	return between
}

// giveFamilies gives a machine's jobs their families. A table must have the changeovers among those.
func (a *axis) giveFamilies(group *Group) error {
	c := &a.changes
	if c.ofJob == nil {
		return nil
	}
	var families []int
	firstRow := map[int]int32{}
	for j, job := range group.Jobs {
		i, rule := a.plannedIndex(job), &group.Rules[j]
		rule.Family = c.ofJob[i]
		if c.pairs == nil {
			rule.Changeover = a.ticks(a.changeovers.amounts, i) + a.ticks(c.times.amounts, 0)
		} else if _, met := firstRow[rule.Family]; !met {
			families, firstRow[rule.Family] = append(families, rule.Family), job.Row
		}
	}
	sources := families
	if c.current >= 0 {
		group.Current, sources = new(c.current), append(sources, c.current)
	}
	for _, from := range sources {
		for _, to := range families {
			if to != from && *c.pair(from, to) == 0 {
				missing := notice.New("No changeover is given from %s to %s, the family in %s. Add it to the table, with 0 if it takes no time.",
					notice.Quote(c.names[from]), notice.Quote(c.names[to]), a.Place(int(firstRow[to]), a.columns[column.Family]))
				missing.Flag = "changeovers"
				return missing
			}
		}
	}
	return nil
}
