package plant

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

var (
	anyWords = cell.WordSet(`any, any machine, all, either, beliebig, alle, cualquiera, qualquer, toutes, qualsiasi, 任意`)
	// weakBreak may part two names, or be part of one, as in "Cut/Fold".
	weakBreak = regexp.MustCompile(`(?i)\s*[/|]\s*|\s+or\s+`)
)

// MeansAny reports whether a cell leaves the machine open.
func MeansAny(text string) bool {
	return cell.IsBlank(text) || text == "*" || anyWords[cell.Fold(text)]
}

// Choices say on which machines the rows may run.
type Choices struct {
	plant *Plant
	view  *sheet.View
	steps bool // the rows are steps of orders

	all      []int               // for a row that may run anywhere
	plain    map[string]bool     // the keys of the names that stand alone in some row
	names    map[string][]string // in each different cell; none for any machine
	machines map[string][]int    // of each different cell of a planned row
	nearest  map[string]string   // what was suggested for each name that no machine has
	stored   int                 // the length of all those lists of machines
}

// Choose reads the column of machines, and adds to the plant those that only the rows name.
// first are names that come before the rest, and steps says that an order may have several rows.
func (p *Plant) Choose(v *sheet.View, first []string, steps bool, log *sheet.Log) (*Choices, error) {
	c := &Choices{plant: p, view: v, steps: steps, plain: map[string]bool{}, names: map[string][]string{}, machines: map[string][]int{}, nearest: map[string]string{}}
	if v.Columns[column.RunsOn] >= 0 {
		c.readCells(first, log)
		if err := c.addMachines(first); err != nil {
			return nil, err
		}
	}
	if len(p.Machines) == 0 {
		p.addLike(Machine{Name: defaultCentre}, 1)
	}
	hasOwn := slices.ContainsFunc(p.Machines, func(m Machine) bool { return !m.Unlimited })
	for i, m := range p.Machines {
		// Work is sent out only where its row says so.
		if !m.Unlimited || !hasOwn {
			c.all = append(c.all, i)
		}
	}
	return c, nil
}

func (c *Choices) text(row int32) string { return c.view.TextOf(int(row), column.RunsOn) }

// readCells finds the names in each different cell. Rows that are left out are evidence too.
func (c *Choices) readCells(whole []string, log *sheet.Log) {
	for _, name := range whole {
		c.names[name] = []string{name}
	}
	var cells []string
	for _, row := range c.view.All {
		text := c.text(row)
		if _, seen := c.names[text]; seen {
			continue
		}
		switch {
		case c.plant.has(text):
			c.names[text] = []string{text}
		case MeansAny(text):
			c.names[text] = nil
		default:
			c.names[text], cells = cell.Items(text), append(cells, text)
		}
		for _, name := range c.names[text] {
			c.plain[cell.Key(name)] = !weakBreak.MatchString(name)
		}
	}
	var split, kept []string
	for _, text := range cells {
		var names []string
		for _, item := range c.names[text] {
			parts, known := c.parts(item)
			switch {
			case len(parts) > 1 && known == len(parts):
				names, split = append(names, parts...), append(split, notice.Quote(item)+" as "+strings.Join(parts, " or "))
				continue
			case len(parts) > 1 && c.plant.Table == nil:
				kept = append(kept, item)
			}
			names = append(names, item)
		}
		c.names[text] = names
	}
	if len(split) > 0 {
		log.Add(&notice.Notice{Text: "Read as a choice of machines: " + notice.List(split) + ".", Flag: "machine-column"})
	}
	if len(kept) > 0 {
		log.Add(&notice.Notice{Text: "Read as the name of one machine, since not every part is known from elsewhere: " + notice.QuoteList(kept) + ".",
			Hint: "For a choice, put semicolons between the machines.", Flag: "machine-column"})
	}
}

// parts splits a name where it may be several, and counts those that are known from elsewhere.
func (c *Choices) parts(item string) (parts []string, known int) {
	if c.plant.has(item) {
		return nil, 0
	}
	isKnown := func(name string) bool { return c.plant.has(name) || c.plain[cell.Key(name)] }
	parts = weakBreak.Split(item, -1)
	stem := strings.TrimRight(parts[0], "0123456789")
	for i, part := range parts {
		if !isKnown(part) && cell.IsPlainInteger(part) { // Press 1 or 2
			parts[i] = stem + part
		}
		if isKnown(parts[i]) {
			known++
		}
	}
	return parts, known
}

// addMachines gives each name in the planned rows a machine, unless a table has settled them.
func (c *Choices) addMachines(first []string) error {
	p := c.plant
	if p.Table != nil {
		return nil
	}
	missing := slices.DeleteFunc(c.namesIn(c.view.Planned), p.has)
	if p.counted {
		return c.nameCounted(missing)
	}
	if err := c.checkListed(); err != nil {
		return err
	}
	if len(missing) > sheet.MaxMachines-len(p.Machines) {
		return errTooMany()
	}
	slices.SortFunc(missing, func(a, b string) int {
		return cmp.Or(slices.Index(first, a)-slices.Index(first, b), cell.CompareText(cell.Key(a), cell.Key(b)), strings.Compare(a, b))
	})
	for _, name := range missing {
		p.addLike(Machine{Name: name}, 1)
	}
	return nil
}

// namesIn lists the different names in some rows, each as it is first written.
func (c *Choices) namesIn(rows []int32) (names []string) {
	cells, keys := map[string]bool{}, map[string]bool{}
	for _, row := range rows {
		text := c.text(row)
		if cells[text] {
			continue
		}
		cells[text] = true
		for _, name := range c.names[text] {
			if key := cell.Key(name); !keys[key] {
				keys[key], names = true, append(names, name)
			}
		}
	}
	return names
}

// nameCounted gives a bare number of machines to the rows' only centre.
func (c *Choices) nameCounted(names []string) error {
	if len(names) == 0 {
		return nil
	}
	count := len(c.plant.Machines)
	if len(names) > 1 {
		return notice.New("The column %s names %s, so it is not clear which of them the number of machines is for.", notice.Quote(c.view.NameOf(column.RunsOn)), notice.QuoteList(names)).
			Use("machines", notice.Shell(names[0]+"="+strconv.Itoa(count))+" and so on, or leave out --machine-column")
	}
	if c.plant.Machines[0].Unlimited {
		count = unlimited
	}
	*c.plant = *newPlant()
	c.plant.addLike(Machine{Name: names[0]}, count)
	return nil
}

// checkListed refuses a centre of the setting that no row uses. A written plan or a later day may
// lack the rows that did, so there it must also be near a name that the setting lacks.
func (c *Choices) checkListed() error {
	p, names := c.plant, c.namesIn(c.view.All)
	used := map[string]bool{}
	for _, name := range names {
		for _, m := range p.Named(name) {
			used[p.Machines[m].Centre] = true
		}
	}
	for _, centre := range p.listed {
		if used[centre] || len(names) == 0 || (c.view.Header.IsPlan() || p.MayIdle) && c.wasListed(centre, names) {
			continue
		}
		return notice.New("No row runs on %s.%s The rows name %s.", notice.Quote(centre), Suggest(centre, names), notice.QuoteList(names)).Use("machines", "with those names")
	}
	return nil
}

func (c *Choices) wasListed(centre string, names []string) bool {
	return Suggest(centre, slices.DeleteFunc(slices.Clone(names), c.plant.has)) == ""
}

// Check is the error of a row whose cell names no machine of the plant, or nil.
func (c *Choices) Check(s *sheet.Sheet, row int) error {
	at := s.Columns[column.RunsOn]
	if at < 0 {
		return nil
	}
	text := c.text(int32(row))
	if c.machines[text] != nil {
		return nil
	}
	if len(c.names[text]) == 0 && c.steps {
		return s.CellError(row, at, "names no machine, and a step needs one. Write its machine or work centre, or a choice such as M1;M2")
	}
	if c.stored > sheet.MaxAlternatives { // the shop will be refused
		return nil
	}
	var machines []int
	for _, name := range c.names[text] {
		if !c.plant.has(name) {
			return c.errUnknown(s, row, name)
		}
		machines = append(machines, c.plant.Named(name)...)
	}
	slices.Sort(machines)
	c.machines[text] = slices.Clone(slices.Compact(machines))
	c.stored += len(c.machines[text])
	return nil
}

func (c *Choices) errUnknown(s *sheet.Sheet, row int, name string) error {
	at, problem := s.Columns[column.RunsOn], "is not in the table of machines."
	if name != c.text(int32(row)) {
		problem = "names " + notice.Quote(name) + ", which " + problem
	}
	if _, known := c.nearest[name]; !known && len(c.nearest) < mostSuggestions {
		c.nearest[name] = c.plant.Suggest(name)
	}
	return s.CellError(row, at, problem+c.nearest[name]+" Correct it, or add it there")
}

// mostSuggestions is more than an error lists bad cells.
const mostSuggestions = 200

// Of lists the machines of a row that has passed Check.
func (c *Choices) Of(row int32) []int {
	if machines := c.machines[c.text(row)]; machines != nil {
		return machines
	}
	return c.all
}

// Alternatives counts the machines of all planned rows, at least as far as their limit.
func (c *Choices) Alternatives() (count int) {
	if c.stored > sheet.MaxAlternatives {
		return c.stored
	}
	for _, row := range c.view.Planned {
		count += len(c.Of(row))
	}
	return count
}

// Anywhere warns of the rows whose cell leaves the machine open, or is nil.
func (c *Choices) Anywhere() *notice.Notice {
	if c.view.Columns[column.RunsOn] < 0 {
		return nil
	}
	rows := slices.DeleteFunc(slices.Clone(c.view.Planned), func(row int32) bool { return len(c.names[c.text(row)]) > 0 })
	if len(rows) == 0 {
		return nil
	}
	return &notice.Notice{Text: "No machine is named, so any may be chosen: " + c.view.ListRows(rows, true) + ".", Flag: "machine-column"}
}
