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

// ColumnsChosen is the Flag of the notice that shows the choice of columns.
const ColumnsChosen = "columns"

// assignRoles takes the columns that the user named, and guesses the others. It
// fills in as many as it can, also when it fails.
func assignRoles(l layout, set *settings, log *notes) (sheet, error) {
	s := sheet{Table: l.table, header: l.header, columns: column.NoneChosen(), first: l.first}
	taken, err := s.takeNamed(set)
	if err == nil {
		err = cmp.Or(s.guessRest(taken), s.completeRules(set))
	}
	if err == nil {
		s.describeChosen(log)
		s.describeUnused(log)
		s.takeUnitsRow()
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

func (s *sheet) guessRest(taken []int) (err error) {
	for _, role := range []column.Role{column.ID, column.Machine} {
		if found, _ := s.header.Best(role, taken...); s.columns[role] < 0 && len(found) > 0 {
			s.columns[role] = found[0]
		}
	}
	for _, role := range []column.Role{column.Duration, s.dueRole()} {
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

// describeChosen shows the choice, unless the names leave no doubt.
func (s *sheet) describeChosen(log *notes) {
	var chosen []string
	obvious := true
	for _, role := range s.read() {
		chosen = append(chosen, notice.Quote(s.name(role))+" as the "+role.Spec().Noun)
		obvious = obvious && slices.Contains([]string{"id", "job", "p", "d", "duration", "due"}, s.name(role))
	}
	if !obvious {
		log.add(&notice.Notice{Text: "Read " + strings.Join(chosen, ", ") + ".", Flag: ColumnsChosen})
	}
	if s.heading(column.Duration).PerPiece {
		log.add(notice.New("%s was read as the time of the whole job. It is not multiplied by a quantity.", notice.Quote(s.name(column.Duration))))
	}
	if s.heading(column.Due).InWeeks {
		log.add(notice.New("Week numbers are not dates. If %s holds them, write each week's last day instead.", notice.Quote(s.name(column.Due))))
	}
}

// describeUnused names the columns that a user might expect to count.
func (s *sheet) describeUnused(log *notes) {
	read := s.read()
	from, to := s.header.EarlierPlan(&s.columns)
	for at, heading := range s.header.Headings {
		if from <= at && at < to || slices.ContainsFunc(read, func(role column.Role) bool { return s.columns[role] == at }) {
			continue
		}
		var unused *notice.Notice
		for _, role := range slices.Compact([]column.Role{heading.Role, heading.Like}) {
			if role.Spec().Offer == "" || s.columns[role] >= 0 {
				continue
			}
			if offer := s.offer(role, at); unused == nil {
				unused = offer
			} else {
				unused.Hint += " " + offer.Hint
			}
		}
		if unused != nil {
			log.add(unused)
		}
	}
}

// offer says how to make a column serve a role.
func (s *sheet) offer(role column.Role, at int) *notice.Notice {
	name, spec := s.header.Names[at], role.Spec()
	n, example := notice.New("The column %s was not used.", notice.Quote(name)), notice.Shell(name)
	if spec.Without != "" {
		n = notice.New("The column %s was not used: %s.", notice.Quote(name), spec.Without)
	}
	switch {
	case role == column.Weight && s.header.Headings[at].IsRank:
		example += " with --weights " + weightsExample
	case role == column.Family:
		example += " with --changeover 30min"
	case role == column.Changeover && s.columns[column.Family] < 0:
		example += " with --family-column NAME"
	}
	return n.UseTo(spec.Offer, spec.Flag, example)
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
	s.header = column.Header{Names: slices.Clone(s.header.Names), Headings: slices.Clone(s.header.Headings)}
	for at, name := range s.header.Names {
		if text := strings.Trim(s.Cell(s.first, at).Text, "()[]"); cell.Unit(text) != 0 {
			s.header.Names[at], s.header.Headings[at].Unit = name+" ["+text+"]", cell.Unit(text)
		}
	}
	s.first++
}
