package jobfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A header is a row of column names, with what each says.
type header struct {
	names    []string
	headings []heading
}

func newHeader(names []string) header {
	h := header{names, make([]heading, len(names))}
	for i, name := range names {
		h.headings[i] = readHeading(name)
	}
	return h
}

// named finds a column by its name, or returns −1.
func (h header) named(name string) int {
	bare := func(text string) string { return fold(bracketed.ReplaceAllString(text, "")) }
	for _, simplify := range []func(string) string{strings.TrimSpace, fold, bare} {
		if want := simplify(name); want != "" {
			if i := slices.IndexFunc(h.names, func(n string) bool { return simplify(n) == want }); i >= 0 {
				return i
			}
		}
	}
	return -1
}

// find is named, and failing that takes a number from 1 or a capital letter.
func (h header) find(flag, name string) (int, error) {
	if i := h.named(name); i >= 0 {
		return i, nil
	}
	for i := range h.names {
		if name == strconv.Itoa(i+1) || name == table.Letters(i) {
			return i, nil
		}
	}
	return -1, notice.New("No column is called %s. The columns are %s.", notice.Quote(name), h.list()).Use(flag, "with one of those")
}

func (h header) list() string {
	return notice.QuoteList(slices.DeleteFunc(slices.Clone(h.names), func(name string) bool { return name == "" }))
}

// best lists the columns that name a role best, apart from those taken.
func (h header) best(r role, taken ...int) (columns []int, score int) {
	for i, heading := range h.headings {
		if heading.role != r || heading.score < score || slices.Contains(taken, i) {
			continue
		}
		if heading.score > score {
			columns, score = nil, heading.score
		}
		columns = append(columns, i)
	}
	return columns, score
}

// scores says how well the row names the two columns that every file needs.
func (h header) scores(o *Options) (duration, due int) {
	score := func(r role, names ...string) int {
		for _, name := range names {
			if name != "" && !isNumber(name) && h.named(name) >= 0 {
				return byName + 1
			}
		}
		_, score := h.best(r)
		return score
	}
	duration, due = score(roleDuration, o.DurationColumn), score(roleDue, o.DueColumn, o.DeliveryColumn)
	return duration, due
}

// chooseColumns takes the columns that the user named, and guesses the others.
// It fills in as many as it can, also when it fails.
func (r *reader) chooseColumns() (err error) {
	h, o, c := r.header, r.options, &r.book.Columns
	var taken []int
	for _, named := range []struct {
		flag, name string
		column     *int
	}{
		{"id-column", o.IDColumn, &c.ID}, {"duration-column", o.DurationColumn, &c.Duration}, {"due-column", o.DueColumn, &c.Due},
		{"setup-column", o.SetupColumn, &c.Setup}, {"delivery-column", o.DeliveryColumn, &c.Delivery}, {"by", o.By, &c.By},
	} {
		if named.name == "" {
			continue
		}
		if *named.column, err = h.find(named.flag, named.name); err != nil {
			return err
		}
		if named.column != &c.ID && named.column != &c.By {
			if slices.Contains(taken, *named.column) {
				return notice.New("The column %s is chosen for two purposes.", notice.Quote(h.names[*named.column])).Use(named.flag, "with another")
			}
			taken = append(taken, *named.column)
		}
	}
	for column, role := range map[*int]role{&c.ID: roleID, &c.Machine: roleMachine} {
		if found, _ := h.best(role, taken...); *column < 0 && len(found) > 0 {
			*column = found[0]
		}
	}
	if c.Duration < 0 {
		c.Duration, err = r.guess(roleDuration, "duration", "duration-column", taken)
	}
	if c.Due < 0 && c.Delivery < 0 {
		var dueErr error
		if c.Due, dueErr = r.guess(roleDue, "due date", "due-column", taken); err == nil {
			err = dueErr
		}
	}
	if c.Unit = r.findUnitColumn(); err == nil {
		r.describeColumns()
	}
	return err
}

func (r *reader) guess(role role, what, flag string, taken []int) (int, error) {
	h := r.header
	found, _ := h.best(role, taken...)
	if len(found) == 1 {
		return found[0], nil
	}
	if len(found) > 1 {
		a, b := found[0], found[1]
		return -1, notice.New("Two columns could hold the %s: %s (%s) and %s (%s).", what,
			notice.Quote(h.names[a]), table.Letters(a), notice.Quote(h.names[b]), table.Letters(b)).Use(flag, "with its name or letter")
	}
	missing := notice.New("No column looks like the %s. The columns are %s.", what, h.list()).Use(flag, "NAME to choose one")
	if delivery, _ := h.best(roleDelivery); role == roleDue && len(delivery) > 0 {
		missing.Hint += " If " + notice.Quote(h.names[delivery[0]]) + " is the time to ship a finished job, use --delivery-column " + notice.Shell(h.names[delivery[0]]) + "."
	}
	return -1, missing
}

// describeColumns shows the choice, and names the columns that a user might
// expect to count.
func (r *reader) describeColumns() {
	h, c := r.header, r.book.Columns
	var chosen []string
	var used []int
	obvious := true
	for _, use := range []struct {
		column int
		what   string
	}{{c.ID, "id"}, {c.Duration, "duration"}, {c.Setup, "setup"}, {c.Due, "due date"}, {c.Delivery, "delivery time"}} {
		if use.column >= 0 {
			chosen, used = append(chosen, notice.Quote(h.names[use.column])+" as the "+use.what), append(used, use.column)
			obvious = obvious && slices.Contains([]string{"id", "job", "p", "d", "duration", "due"}, h.names[use.column])
		}
	}
	if !obvious {
		r.note(&notice.Notice{Text: "Read " + strings.Join(chosen, ", ") + ".", Flag: ColumnsChosen})
	}
	if h.headings[c.Duration].perPiece {
		r.note(notice.New("%s was read as the time of the whole job. It is not multiplied by a quantity.", notice.Quote(h.names[c.Duration])))
	}
	if c.Due >= 0 && h.headings[c.Due].inWeeks {
		r.note(notice.New("Week numbers are not dates. If %s holds them, write each week's last day instead.", notice.Quote(h.names[c.Due])))
	}
	for i, heading := range h.headings {
		name := notice.Quote(h.names[i])
		switch unused := "The column %s was not used: %s."; {
		case slices.Contains(used, i):
		case heading.role == roleSetup && c.Setup < 0:
			r.note(notice.New("The column %s was not used.", name).UseTo("add it to the durations", "setup-column", notice.Shell(h.names[i])))
		case heading.role == roleWeight:
			r.note(notice.New(unused, name, "every job has the same weight and priority"))
		case heading.role == roleRelease:
			r.note(notice.New(unused, name, "every job is taken to be ready at the start"))
		case heading.role == rolePredecessor:
			r.note(notice.New(unused, name, "jobs may run in any order"))
		}
	}
}

// ColumnsChosen is the Flag of the notice that shows the choice of columns.
const ColumnsChosen = "columns"
