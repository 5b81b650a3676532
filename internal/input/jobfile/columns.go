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

// ColumnsChosen is the Flag of the notice that shows the choice of columns.
const ColumnsChosen = "columns"

// assignRoles takes the columns that the user named, and guesses the others. It
// fills in as many as it can, also when it fails.
func assignRoles(l layout, set *settings, log *notes) (sheet, error) {
	s := sheet{Table: l.table, header: l.header, columns: column.NoneChosen(), first: l.first}
	taken, err := s.takeNamed(set)
	if err == nil {
		err = s.guessRest(taken)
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
		if set.Columns[role] == "" {
			continue
		}
		if s.columns[role], err = s.header.Find(spec.Flag, set.Columns[role]); err != nil {
			return nil, err
		}
		if spec.Kind == column.Name {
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
	for at, heading := range s.header.Headings {
		switch name, spec := s.header.Names[at], heading.Role.Spec(); {
		case slices.ContainsFunc(read, func(role column.Role) bool { return s.columns[role] == at }):
		case spec.Offer != "" && s.columns[heading.Role] < 0:
			log.add(notice.New("The column %s was not used.", notice.Quote(name)).UseTo(spec.Offer, spec.Flag, notice.Shell(name)))
		case spec.Without != "":
			log.add(notice.New("The column %s was not used: %s.", notice.Quote(name), spec.Without))
		}
	}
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
