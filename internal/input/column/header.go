package column

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A Header is a row of column names, with what each says.
type Header struct {
	Names    []string
	Headings []Heading
	Program  string // that wrote the export, if its layout is known
}

// NewHeader reads a row of names.
func NewHeader(names []string) Header {
	h := Header{Names: names, Headings: make([]Heading, len(names))}
	amongSymbols := slices.ContainsFunc(names, givesSymbol)
	for i, name := range names {
		h.Headings[i] = readHeading(name, amongSymbols)
	}
	h.keepSetupSeconds(amongSymbols)
	h.applyProgram()
	return h
}

// named finds a column by its name, or returns −1.
func (h Header) named(name string) int {
	bare := func(text string) string { return cell.Fold(bracketed.ReplaceAllString(text, "")) }
	own := func(text string) string { return cell.Fold(Unmarked(text)) }
	if h.FindAdded(AddedMachine) >= 0 { // a shop's plan adds names that a flag may mean otherwise
		from, to := h.EarlierPlan(new(NoneChosen()))
		h.Names = slices.Concat(h.Names[:from], make([]string, to-from), h.Names[to:])
	}
	for _, simplify := range []func(string) string{strings.TrimSpace, cell.Fold, own, bare} {
		if want := simplify(name); want != "" {
			if i := slices.IndexFunc(h.Names, func(n string) bool { return simplify(n) == want }); i >= 0 {
				return i
			}
		}
	}
	return -1
}

// Find is named, and failing that takes a number from 1 or a capital letter.
func (h Header) Find(flag, name string) (int, error) {
	if i := h.named(name); i >= 0 {
		return i, nil
	}
	for i := range h.Names {
		if name == strconv.Itoa(i+1) || name == table.Letters(i) {
			return i, nil
		}
	}
	return -1, notice.New("No column is called %s. The columns are %s.", notice.Quote(name), h.List()).Use(flag, "with one of those")
}

// List names every column, for a message.
func (h Header) List() string {
	return notice.QuoteAll(slices.DeleteFunc(slices.Clone(h.Names), func(name string) bool { return name == "" }))
}

// Best lists the columns that name a role best, apart from those taken.
func (h Header) Best(r Role, taken ...int) (columns []int, score int) {
	for i, heading := range h.Headings {
		if heading.Role != r || heading.score < score || slices.Contains(taken, i) {
			continue
		}
		if heading.score > score {
			columns, score = nil, heading.score
		}
		columns = append(columns, i)
	}
	return columns, score
}

// Ranked lists the columns that name a role, the best first.
func (h Header) Ranked(r Role) (columns []int) {
	for i, heading := range h.Headings {
		if heading.Role == r {
			columns = append(columns, i)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int { return h.Headings[b].score - h.Headings[a].score })
	return columns
}

// Suggesting lists the columns that name a role, and then those that look like it.
func (h Header) Suggesting(r Role) []int {
	columns := h.Ranked(r)
	for i, heading := range h.Headings {
		if heading.Like == r && heading.Role != r {
			columns = append(columns, i)
		}
	}
	return columns
}

// Score says how well the header names a role, or has one of the names that the
// user chose for it. 0 is not at all.
func (h Header) Score(r Role, chosen ...string) int {
	for _, name := range chosen {
		if name != "" && !cell.IsNumber(name) && h.named(name) >= 0 {
			return ByName + 1
		}
	}
	_, score := h.Best(r)
	return score
}
