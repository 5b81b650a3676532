package saved

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Sheet names the sheet of a written workbook that has its settings.
const Sheet = "ksum settings"

// cutAfter is the least number of characters in a cell whose value goes on in the next.
const cutAfter = 10_000

// Rows are that sheet's: the version, and then each value after its setting's name.
func (s Settings) Rows() [][]string {
	rows := [][]string{{versionKey, strconv.Itoa(SheetVersion)}}
	for name, value := range s.All() {
		rows = append(rows, append([]string{name}, inCells(value)...))
	}
	return rows
}

// inCells cuts a value that is too long for one cell, and not beside a space,
// which reading would drop.
func inCells(value string) (cells []string) {
	runes, from := []rune(value), 0
	for i := range runes {
		if i-from >= cutAfter && !unicode.IsSpace(runes[i]) && !unicode.IsSpace(runes[i-1]) {
			cells, from = append(cells, string(runes[from:i])), i
		}
	}
	return append(cells, string(runes[from:]))
}

// A grid is a sheet of settings, as someone may have left it.
type grid struct {
	*table.Table
	known         Vocabulary
	names, values int // the columns
	settings      int // how many rows name a setting or the version
	hasVersion    bool
}

// mostIndent is how many columns may have been inserted before the names.
const mostIndent = 8

// newGrid takes the column that names the most settings. The values stand in the
// version's column, or else in the next.
func newGrid(t *table.Table, known Vocabulary) grid {
	best := grid{Table: t, known: known, values: 1}
	for at := range mostIndent {
		g := grid{Table: t, known: known, names: at, values: at + 1}
		for row := range t.Rows() {
			name := flagName(t.Cell(row, at).Text)
			if g.isName(name) {
				g.settings++
			}
			if name == versionKey {
				g.hasVersion, g.values = true, g.nextFilled(row, at)
			}
		}
		if g.settings > best.settings {
			best = g
		}
	}
	return best
}

func (g grid) nextFilled(row, after int) int {
	for at := after + 1; at < g.Width(row); at++ {
		if g.Cell(row, at).Text != "" {
			return at
		}
	}
	return after + 1
}

func (g grid) isName(name string) bool { return name == versionKey || g.known[name] != Unknown }

// isSettings reports whether a sheet of another name is one of settings.
func (g grid) isSettings() bool {
	if !g.hasVersion {
		return false
	}
	named, others := 0, 0
	for row := range g.Rows() {
		e := g.entry(row)
		if g.isName(e.name) {
			named++
		} else if e.value.Text != "" {
			others++
		}
	}
	return named >= others
}

// dashes has those that a spreadsheet makes of two hyphens.
const dashes = "-–—"

// flagName spells a typed name as a flag: "--Time limit:" is time-limit.
func flagName(typed string) string {
	words := strings.FieldsFunc(strings.ToLower(typed), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(dashes+"_:=", r) })
	return strings.Join(words, "-")
}

func hasDashes(typed string) bool { return strings.TrimLeft(typed, dashes) != typed }

// An entry is one row, taken apart.
type entry struct {
	typed, name string
	value       table.Cell
	remarks     []string
}

func (g grid) entry(row int) entry {
	texts := append(g.Texts(row), make([]string, max(0, g.values+1-g.Width(row)))...)
	e := entry{typed: texts[g.names], name: flagName(texts[g.names]), value: g.Cell(row, g.values)}
	last := g.values
	for last+1 < len(texts) && utf8.RuneCountInString(texts[last]) >= cutAfter {
		last++
	}
	e.value.Text = strings.Join(texts[g.values:last+1], "")
	e.remarks = slices.Concat(texts[:g.names], texts[g.names+1:g.values], texts[last+1:])
	if e.value.Text == "" {
		g.splitName(&e)
	}
	return e
}

// splitName reads one cell that is typed as on the command line or in a settings file.
func (g grid) splitName(e *entry) {
	if g.known[e.name] == Switch && hasDashes(e.typed) {
		e.value = table.Cell{Text: "true"}
	}
	ends := "=:"
	if hasDashes(e.typed) {
		ends += " "
	}
	if at := strings.IndexAny(e.typed, ends); at > 0 && !g.isName(e.name) && g.isName(flagName(e.typed[:at])) {
		value := strings.Trim(strings.TrimLeft(e.typed[at:], "=: "), `'" `)
		e.name, e.value = flagName(e.typed[:at]), table.Cell{Text: value}
	}
}

var headings = cell.WordSet("setting, name, flag, option, key, note, remark, comment")

// isRemark reports whether a row that names no setting can be passed over. Any other may be a slip.
func (g grid) isRemark(e entry, isAtTop bool) bool {
	if e.name == "" || e.value.Text == "" || headings[cell.Fold(e.name)] || strings.HasPrefix(e.name, "#") {
		return true
	}
	return isAtTop && g.hasVersion && notice.Nearest(e.name, g.known.names()) == ""
}

// read fills in a workbook's settings. Names that are not known are kept, for the caller to refuse.
func (g grid) read(w *Workbook) error {
	var entries []entry
	var rows []int
	var remarks []string
	for row := range g.Rows() {
		e := g.entry(row)
		if !g.isName(e.name) && g.isRemark(e, len(entries) == 0) {
			remarks = append(remarks, g.Texts(row)...)
			continue
		}
		entries, rows, remarks = append(entries, e), append(rows, row), append(remarks, e.remarks...)
	}
	hasDecimalComma := slices.ContainsFunc(entries, func(e entry) bool {
		return e.name == "decimal" && (e.value.Text == "," || strings.EqualFold(e.value.Text, "comma"))
	})
	typist := typist{from1904: g.From1904, decimalComma: hasDecimalComma}
	w.Settings, w.Version = Settings{}, 1
	for i, e := range entries {
		if e.value.Text == "" {
			continue
		}
		if e.name == versionKey {
			w.Version, _ = strconv.ParseInt(e.value.Text, 10, 64)
			continue
		}
		value, problem := typist.retype(e.value, g.known[e.name])
		if problem != "" {
			return notice.New("The setting %s, in %s, %s.", notice.Quote(e.name), g.Place(rows[i], g.values), problem)
		}
		w.Settings[e.name] = append(w.Settings[e.name], value)
	}
	if remarks = slices.DeleteFunc(remarks, func(text string) bool { return text == "" }); len(remarks) > 0 {
		w.Notices = append(w.Notices, notice.New("On the sheet %s, these were taken as remarks: %s.", notice.Quote(g.Name), notice.QuoteList(remarks)))
	}
	if err := checkVersionUpTo(w.Version, SheetVersion); err != nil {
		return notice.New("On the sheet %s: %v", notice.Quote(g.Name), err)
	}
	return nil
}
