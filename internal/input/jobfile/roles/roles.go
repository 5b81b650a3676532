// Package roles decides which column serves for what: first by the header, and
// then, once the rows are picked, by the cells.
package roles

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// Settings are the user's choice of columns, and what else decides which are needed.
type Settings struct {
	Columns   [column.Count]string // the name, letter or number chosen for each role
	Families  []string             // the further columns that make up a family
	Unit, Day int32                // as in sheet.Format
	UnitOf    map[string]int32     // by the name of a column

	// Given are the columns that ksum has made for some roles.
	Given    map[column.Role]int
	Spread   []int    // the columns of times that it made those from
	SpreadAs []string // the same, as the user named them

	HasRate, HasCodedWeights         bool
	HasChangeovers, HasCurrentFamily bool
}

// A chooser gives a view's columns their roles. Assign gives it no rows.
type chooser struct {
	sheet.View
	set Settings
}

// Assign takes the columns that the user named, and guesses the others. It fills in
// as many as it can, also when it fails. pickedBy names those that pick the rows.
func Assign(jobs sheet.Sheet, set Settings, pickedBy []string) (sheet.Sheet, error) {
	s := chooser{sheet.View{Sheet: jobs}, set}
	s.Columns = column.NoneChosen()
	taken, err := s.takeNamed(ByPosition(s.Header, set, pickedBy))
	if err == nil {
		err = cmp.Or(s.guessRest(taken), s.checkWork(), s.completeRules())
	}
	if err != nil {
		return s.Sheet, err
	}
	s.takeUnitsRow()
	if err := cmp.Or(s.takeFamilies(), s.takeUnits()); err != nil {
		return s.Sheet, err
	}
	s.Measured = slices.Clone(set.Spread)
	s.TakeDay(set.Day)
	for role, spec := range column.Roles() {
		isCoded := role == column.Weight && set.HasCodedWeights // whatever the codes look like
		if s.Columns[role] >= 0 && spec.Kind != column.Name && !isCoded {
			s.Measured = append(s.Measured, s.Columns[role])
		}
	}
	return s.Sheet, nil
}

// takeNamed returns the columns that can then serve nothing else.
func (s *chooser) takeNamed(byPosition bool) (taken []int, err error) {
	taken = slices.Clone(s.set.Spread)
	for role, spec := range column.Roles() {
		if at, given := s.set.Given[role]; given {
			s.Columns[role], taken = at, append(taken, at)
			continue
		}
		name := s.set.Columns[role]
		if name == "" && spec.Unasked != "" && slices.Contains(s.Header.Names, spec.Unasked) {
			name = spec.Unasked
		}
		if name == "" {
			continue
		}
		if role == column.ID && numbersJobs(s.Header, s.set) {
			s.Columns[role] = s.writtenNumbers(byPosition)
			continue
		}
		if s.Columns[role], err = s.Header.Find(spec.Flag, name); err != nil {
			return nil, err
		}
		if spec.Kind == column.Name || role == column.Deadline && s.Columns[role] == s.Columns[column.Due] {
			continue
		}
		if slices.Contains(taken, s.Columns[role]) {
			return nil, notice.New("The column %s is chosen for two purposes.", notice.Quote(s.NameOf(role))).Use(spec.Flag, "with another")
		}
		taken = append(taken, s.Columns[role])
	}
	return taken, nil
}

func (s *chooser) takeFamilies() error {
	if s.Columns[column.Family] < 0 {
		return nil
	}
	s.Families = []int{s.Columns[column.Family]}
	for _, name := range s.set.Families {
		at, err := s.Header.Find("family-column", name)
		if err != nil {
			return err
		}
		if !slices.Contains(s.Families, at) {
			s.Families = append(s.Families, at)
		}
	}
	return nil
}

// takeUnits has the units that the user gave stand in for those of headers.
func (s *chooser) takeUnits() error {
	for _, name := range slices.Sorted(maps.Keys(s.set.UnitOf)) {
		at, err := s.Header.Find("unit-of", name)
		if err != nil {
			return err
		}
		heading := &s.Header.Headings[at]
		heading.Unit, heading.OddUnit, heading.NoTime = s.set.UnitOf[name], false, ""
	}
	return nil
}

// noID, given for the column of ids, has the jobs go by their numbers.
const noID = "none"

func numbersJobs(h column.Header, set Settings) bool {
	return set.Columns[column.ID] == noID && !h.Has(noID)
}

// writtenNumbers is the column in which a written plan keeps the jobs' numbers, or −1.
func (s *chooser) writtenNumbers(byPosition bool) int {
	from, to := s.Header.EarlierPlan(new(column.NoneChosen()))
	at := 0
	if byPosition {
		at = from - 1
	}
	if from == to || at < 0 || s.Header.Names[at] != "id" {
		return -1
	}
	return at
}

func (s *chooser) guessRest(taken []int) (err error) {
	for _, role := range []column.Role{column.RunsOn, column.Step, column.Order} {
		taken = append(taken, s.Columns[role])
	}
	taken = append(taken, s.Header.FindAdded(column.AddedOrder))
	if s.Columns[column.Order] >= 0 {
		s.Columns[column.ID] = s.Columns[column.Order]
	}
	for _, role := range []column.Role{column.ID, column.Machine} {
		if found, _ := s.Header.Best(role, taken...); s.Columns[role] < 0 && s.set.Columns[role] == "" && len(found) > 0 {
			s.Columns[role] = found[0]
		}
	}
	work := column.Duration
	if s.set.HasRate {
		work = column.Quantity
	}
	for _, role := range []column.Role{work, s.DueRole()} {
		if s.Columns[role] < 0 {
			err = cmp.Or(err, s.guessNeeded(role, taken))
		}
	}
	// Exports give the quantity a unit too, so the first after the durations is theirs.
	units, _ := s.Header.Best(column.Unit)
	for _, at := range units {
		s.Columns[column.Unit] = at
		if at > s.Columns[column.Duration] {
			break
		}
	}
	return err
}

func (s *chooser) guessNeeded(role column.Role, taken []int) error {
	h, spec := s.Header, role.Spec()
	found, _ := h.Best(role, taken...)
	if len(found) == 0 && role == column.Due && s.HeadingOf(column.Deadline).Role == role { // every due date is a deadline
		found = []int{s.Columns[column.Deadline]}
	}
	if len(found) == 0 && role == column.Quantity {
		found = slices.DeleteFunc(h.Suggesting(role), func(at int) bool { return slices.Contains(taken, at) || h.Headings[at].Per != 0 })
	}
	if open := h.ByTense(found); len(found) > 1 && len(open) > 0 && h.Headings[open[0]].Tense == column.Open {
		found = open[:1]
	}
	if len(found) == 1 {
		s.Columns[role] = found[0]
		return nil
	}
	if len(found) > 1 {
		a, b := found[0], found[1]
		return notice.New("Two columns could hold the %s: %s (%s) and %s (%s).", spec.Noun,
			notice.Quote(h.Names[a]), table.Letters(a), notice.Quote(h.Names[b]), table.Letters(b)).Use(spec.Flag, "with its name or letter")
	}
	where := ""
	if s.Name != "" {
		where = " of " + notice.Quote(s.Name)
	}
	missing := notice.New("No column looks like the %s. The columns%s are %s.", spec.Noun, where, h.List()).Use(spec.Flag, "NAME to choose one")
	if delivery, _ := h.Best(column.Delivery); role == column.Due && len(delivery) > 0 {
		name := h.Names[delivery[0]]
		missing.Hint += " If " + notice.Quote(name) + " is the time to ship a finished job, use --delivery-column " + notice.Shell(name) + "."
	}
	if role == column.Duration {
		missing.Hint += " " + s.quantityHint()
	}
	return missing
}

// completeRules finds the column that --weights is for, and checks that families
// and changeovers come together.
func (s *chooser) completeRules() error {
	if s.set.HasCodedWeights && s.Columns[column.Weight] < 0 {
		from, to := s.Header.EarlierPlan(&s.Columns)
		found, _ := s.Header.Best(column.Weight, sequence.Identity(to)[from:]...)
		if len(found) != 1 {
			return notice.New("It is not clear which column the weights are for. The columns are %s.", s.Header.List()).Use("weight-column", "with one of those")
		}
		s.Columns[column.Weight] = found[0]
	}
	switch {
	case s.Columns[column.Family] < 0 && (s.set.HasChangeovers || s.set.HasCurrentFamily):
		return notice.New("Changeovers are between families, and no column is chosen for those.").Use("family-column", "with the column that says which jobs need no changeover between them")
	case s.Columns[column.Family] >= 0 && !s.set.HasChangeovers && !s.IsUnasked(column.Family):
		return notice.New("The families in %s need the time that a changeover takes.", notice.Quote(s.NameOf(column.Family))).
			Use("changeover", "30min, --changeover-column NAME or --changeovers FILE")
	}
	return nil
}

// takeUnitsRow moves a row of units under the header into the header.
func (s *chooser) takeUnitsRow() {
	if s.First >= s.Rows() {
		return
	}
	text := s.TextOf(s.First, column.Duration)
	if cell.Unit(text) == 0 && strings.Trim(text, "()[]") != "-" || strings.ContainsAny(s.TextOf(s.First, s.DueRole()), "0123456789") {
		return
	}
	if text == "-" && cell.IsBlank(s.TextOf(s.First, s.DueRole())) { // it may be a job, and is then accounted for
		return
	}
	s.TakeUnitsRow()
}

// ByPosition reports whether a setting names a column by its letter or number.
func ByPosition(h column.Header, set Settings, pickedBy []string) bool {
	names := slices.Concat(set.Columns[:], set.Families, slices.Collect(maps.Keys(set.UnitOf)), set.SpreadAs, pickedBy)
	if numbersJobs(h, set) {
		names[column.ID] = ""
	}
	return slices.ContainsFunc(names, func(name string) bool { return name != "" && !h.Has(name) })
}

// quantityHint tells a file without durations how to get them from quantities.
func (s *chooser) quantityHint() string {
	name := "NAME"
	if found := s.Header.ByTense(s.Header.Suggesting(column.Quantity)); s.Columns[column.Quantity] >= 0 {
		name = s.NameOf(column.Quantity)
	} else if len(found) > 0 {
		name = s.Header.Names[found[0]]
	}
	return "To work durations out from quantities, use --quantity-column " + notice.Shell(name) +
		" with --rate 500/h, --rate-column NAME or a duration per piece; --join FILE brings those from a second table."
}

// checkWork refuses a time per piece as a rate, and the reverse.
func (s *chooser) checkWork() error {
	switch rate := s.HeadingOf(column.Rate); {
	case rate.Pieces > 0 && rate.Unit != 0:
		return notice.New("%s is a time per piece, and not a rate.", notice.Quote(s.NameOf(column.Rate))).Use("duration-column", notice.Shell(s.NameOf(column.Rate))+" in place of --rate-column")
	case s.Columns[column.Batch] >= 0 && (s.Columns[column.Quantity] < 0 || s.set.HasRate):
		return notice.New("A batch size needs a quantity to divide, and a duration for each batch.").Use("quantity-column", "with the number of pieces, and no rate")
	case rate.OddUnit && s.set.Unit == 0:
		return notice.New("The header %s names a unit whose length is not clear.", notice.Quote(s.NameOf(column.Rate))).Use("unit", "with its length, such as 8h")
	case s.HeadingOf(column.Duration).Per != 0 && s.Columns[column.Quantity] >= 0:
		return notice.New("%s is a rate, and not a time per piece.", notice.Quote(s.NameOf(column.Duration))).Use("rate-column", notice.Shell(s.NameOf(column.Duration))+" in place of --duration-column")
	}
	return nil
}
