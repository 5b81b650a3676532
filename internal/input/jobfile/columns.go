package jobfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// assignRoles takes the columns that the user named, and guesses the others. It
// fills in as many as it can, also when it fails.
func assignRoles(l layout, set *settings) (sheet, error) {
	s := sheet{Table: l.table, header: l.header, columns: column.NoneChosen(), first: l.first, join: l.join, edits: set.Edits, unedited: l.unedited}
	taken, err := s.takeNamed(set)
	if err == nil {
		err = cmp.Or(s.guessRest(taken, set), s.checkWork(set), s.completeRules(set))
	}
	if err == nil {
		s.takeUnitsRow()
		s.takeDay(set)
	}
	return s, err
}

// takeNamed returns the columns that can then serve nothing else.
func (s *sheet) takeNamed(set *settings) (taken []int, err error) {
	for role, spec := range column.Roles() {
		name := set.Columns[role]
		if name == "" && spec.Unasked != "" && slices.Contains(s.header.Names, spec.Unasked) {
			name = spec.Unasked
		}
		if name == "" {
			continue
		}
		if role == column.ID && s.numbersJobs(set) {
			s.columns[role] = s.writtenNumbers(set)
			continue
		}
		if s.columns[role], err = s.header.Find(spec.Flag, name); err != nil {
			return nil, err
		}
		if spec.Kind == column.Name || role == column.Deadline && s.columns[role] == s.columns[column.Due] {
			continue
		}
		if slices.Contains(taken, s.columns[role]) {
			return nil, notice.New("The column %s is chosen for two purposes.", notice.Quote(s.name(role))).Use(spec.Flag, "with another")
		}
		taken = append(taken, s.columns[role])
	}
	return taken, nil
}

// noID, given for the column of ids, has the jobs go by their numbers.
const noID = "none"

func (s *sheet) numbersJobs(set *settings) bool {
	return set.Columns[column.ID] == noID && !s.header.Has(noID)
}

// writtenNumbers is the column in which a written plan keeps the jobs' numbers, or −1.
func (s *sheet) writtenNumbers(set *settings) int {
	from, to := s.header.EarlierPlan(new(column.NoneChosen()))
	at := 0
	if s.byPosition(set) {
		at = from - 1
	}
	if from == to || at < 0 || s.header.Names[at] != "id" {
		return -1
	}
	return at
}

func (s *sheet) guessRest(taken []int, set *settings) (err error) {
	for _, role := range []column.Role{column.ID, column.Machine} {
		if found, _ := s.header.Best(role, taken...); s.columns[role] < 0 && set.Columns[role] == "" && len(found) > 0 {
			s.columns[role] = found[0]
		}
	}
	work := column.Duration
	if set.hasRate() {
		work = column.Quantity
	}
	for _, role := range []column.Role{work, s.dueRole()} {
		if s.columns[role] < 0 {
			err = cmp.Or(err, s.guessNeeded(role, taken))
		}
	}
	// Exports give the quantity a unit too, so the first after the durations is theirs.
	units, _ := s.header.Best(column.Unit)
	for _, at := range units {
		if s.columns[column.Unit] = at; at > s.columns[column.Duration] {
			break
		}
	}
	return err
}

func (s *sheet) guessNeeded(role column.Role, taken []int) error {
	h, spec := s.header, role.Spec()
	found, _ := h.Best(role, taken...)
	if len(found) == 0 && role == column.Due && s.heading(column.Deadline).Role == role { // every due date is a deadline
		found = []int{s.columns[column.Deadline]}
	}
	if len(found) == 0 && role == column.Quantity {
		found = slices.DeleteFunc(h.Suggesting(role), func(at int) bool { return slices.Contains(taken, at) || h.Headings[at].Per != 0 })
	}
	if len(found) == 1 {
		s.columns[role] = found[0]
		return nil
	}
	if len(found) > 1 {
		a, b := found[0], found[1]
		return notice.New("Two columns could hold the %s: %s (%s) and %s (%s).", spec.Noun,
			notice.Quote(h.Names[a]), table.Letters(a), notice.Quote(h.Names[b]), table.Letters(b)).Use(spec.Flag, "with its name or letter")
	}
	missing := notice.New("No column looks like the %s. The columns are %s.", spec.Noun, h.List()).Use(spec.Flag, "NAME to choose one")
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
func (s *sheet) completeRules(set *settings) error {
	if set.weights != nil && s.columns[column.Weight] < 0 {
		from, to := s.header.EarlierPlan(&s.columns)
		found, _ := s.header.Best(column.Weight, sequence.Identity(to)[from:]...)
		if len(found) != 1 {
			return notice.New("It is not clear which column the weights are for. The columns are %s.", s.header.List()).Use("weight-column", "with one of those")
		}
		s.columns[column.Weight] = found[0]
	}
	switch hasTimes := len(set.changeoverFlags()) > 0; {
	case s.columns[column.Family] < 0 && (hasTimes || set.CurrentFamily != ""):
		return notice.New("Changeovers are between families, and no column is chosen for those.").Use("family-column", "with the column that says which jobs need no changeover between them")
	case s.columns[column.Family] >= 0 && !hasTimes && !s.isUnasked(column.Family):
		return notice.New("The families in %s need the time that a changeover takes.", notice.Quote(s.name(column.Family))).
			Use("changeover", "30min, --changeover-column NAME or --changeovers FILE")
	}
	return nil
}

// isUnasked reports whether a role's column has the header that needs no flag.
func (s *sheet) isUnasked(role column.Role) bool { return s.name(role) == role.Spec().Unasked }

// read lists the roles whose cells become part of a job.
func (s *sheet) read() (roles []column.Role) {
	for role, spec := range column.Roles() {
		if s.columns[role] >= 0 && spec.Label != "" {
			roles = append(roles, role)
		}
	}
	return roles
}

// byPosition reports whether a setting names a column by its letter or number.
func (s *sheet) byPosition(set *settings) bool {
	names := slices.Concat(set.Columns[:], s.uniqueNames(set))
	if s.numbersJobs(set) {
		names[column.ID] = ""
	}
	for _, text := range set.Where {
		name, _, _ := s.splitCondition(text)
		names = append(names, name)
	}
	return slices.ContainsFunc(names, func(name string) bool { return name != "" && !s.header.Has(name) })
}

// takeUnitsRow moves a row of units under the header into the header.
func (s *sheet) takeUnitsRow() {
	if s.first >= s.Rows() {
		return
	}
	text := s.text(s.first, column.Duration)
	if cell.Unit(text) == 0 && strings.Trim(text, "()[]") != "-" || strings.ContainsAny(s.text(s.first, s.dueRole()), "0123456789") {
		return
	}
	if text == "-" && cell.IsBlank(s.text(s.first, s.dueRole())) { // it may be a job, and is then accounted for
		return
	}
	s.header.Names, s.header.Headings = slices.Clone(s.header.Names), slices.Clone(s.header.Headings)
	for at, name := range s.header.Names {
		if text := strings.Trim(s.Cell(s.first, at).Text, "()[]"); cell.Unit(text) != 0 {
			s.header.Names[at], s.header.Headings[at].Unit = name+" ["+text+"]", cell.Unit(text)
		}
	}
	s.first++
}
