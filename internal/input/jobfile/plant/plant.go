// Package plant finds a whole shop's machines, in a setting, a table or the rows of the
// jobs, and says on which of them each row may run.
package plant

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// A Machine is as the user describes it.
type Machine struct {
	Name, Centre string
	Unlimited    bool
	Speed        cell.Decimal // or 0 for the usual
	Rate         cell.Decimal // in pieces an hour, or 0
	Hours        int          // an index into the plant's
	Current      string       // the family that it is set up for
	Entry        int          // its place among the rows of the table, if there is one

	stem string // the name that it shares with those like it
}

// A Plant is the machines that are known so far.
type Plant struct {
	// MayIdle says that the machines may have been listed for an earlier day's rows.
	MayIdle  bool
	Machines []Machine
	// Hours are the different ones among them. Without a week, the shop's is meant.
	Hours []calendar.Rules
	// Table is nil unless one lists the machines, and no row may then name another.
	Table *Table

	named   map[string][]int // the machines of each name or centre, by cell.Key
	listed  []string         // the centres of an inline list
	counted bool             // the setting was a bare number
}

// defaultCentre names the machines that the user has only counted.
const defaultCentre = "Machine"

const unlimited = -1 // in place of a count

const example = "3, 'Lathe=3,Plating=unlimited', or a file or sheet with a row for each machine"

var unlimitedWords = cell.WordSet(`unlimited, infinite, inf, outside, external, unbegrenzt, ilimitado, illimité, illimitato, 无限`)

func newPlant() *Plant { return &Plant{named: map[string][]int{}, Hours: []calendar.Rules{{}}} }

// IsInline reports whether the setting lists or counts the machines itself, and names no table.
func IsInline(setting string) bool {
	return strings.Contains(setting, "=") || strings.Trim(setting, "+-0123456789., ") == "" || cell.Key(setting) == "unlimited"
}

// Inline reads such a setting. If it is empty, there are no machines yet.
func Inline(setting string) (*Plant, error) {
	p := newPlant()
	if setting == "" {
		return p, nil
	}
	items := cell.Items(setting)
	p.counted = !strings.Contains(setting, "=")
	if p.counted {
		items = []string{defaultCentre + "=" + setting}
	}
	for _, item := range items {
		name, written := item, "1"
		if at := strings.LastIndexByte(item, '='); at >= 0 {
			name, written = strings.TrimSpace(item[:at]), item[at+1:]
		}
		count, ok := parseCount(written)
		if !ok || name == "" {
			return nil, notice.Setting("machines", setting, example)
		}
		if count > sheet.MaxMachines-len(p.Machines) {
			return nil, errTooMany()
		}
		if !p.addLike(Machine{Name: name}, count) {
			return nil, notice.Setting("machines", setting, "a list that has each machine or work centre once")
		}
		p.listed = append(p.listed, name)
	}
	return p, nil
}

func errTooMany() error { return sheet.TooMany("machines", sheet.MaxMachines) }

func parseCount(text string) (count int, ok bool) {
	if unlimitedWords[cell.Fold(text)] || text == "∞" {
		return unlimited, true
	}
	count, err := strconv.Atoi(cell.Key(text))
	return count, err == nil && count > 0
}

// addLike adds so many machines like one, whose name is their centre's if there are
// several. It reports whether all their names were new.
func (p *Plant) addLike(m Machine, count int) bool {
	m.Centre, m.Unlimited = cmp.Or(m.Centre, m.Name), count == unlimited
	stem, first := m.Name, len(p.Machines)
	m.stem = stem
	if p.has(stem) && !p.isCentre(stem) || p.has(stem) && p.Table == nil {
		return false
	}
	for number := range max(1, count) {
		if count > 1 {
			m.Name = stem + " " + strconv.Itoa(number+1)
		}
		if count > 1 && p.has(m.Name) {
			return false
		}
		for _, name := range []string{m.Name, stem, m.Centre} {
			key := cell.Key(name)
			if !slices.Contains(p.named[key], first+number) {
				p.named[key] = append(p.named[key], first+number)
			}
		}
		p.Machines = append(p.Machines, m)
	}
	return true
}

func (p *Plant) has(name string) bool { return p.named[cell.Key(name)] != nil }

// isCentre reports whether a name that is known is no machine's own.
func (p *Plant) isCentre(name string) bool { return p.Find(name) < 0 }

// Find is the machine of a name, or −1.
func (p *Plant) Find(name string) int {
	key := cell.Key(name)
	for _, m := range p.named[key] {
		if cell.Key(p.Machines[m].Name) == key {
			return m
		}
	}
	return -1
}

// Named lists the machines of a name or a centre.
func (p *Plant) Named(name string) []int { return p.named[cell.Key(name)] }

// Suggest is a sentence that asks about the machine or centre nearest to a name, or empty.
func (p *Plant) Suggest(typed string) string { return Suggest(typed, p.Names()) }

// Names lists all that its machines go by.
func (p *Plant) Names() (names []string) {
	for _, m := range p.Machines {
		names = append(names, m.Centre, m.stem, m.Name)
	}
	return names
}

// Suggest is a sentence that asks about the name nearest to a typed one, or empty.
func Suggest(typed string, names []string) string {
	keys := make([]string, len(names))
	for i, name := range names {
		keys[i] = cell.Key(notice.Short(name, longestCompared))
	}
	nearest := notice.Nearest(cell.Key(typed), keys)
	if nearest == "" {
		return ""
	}
	return " Did you mean " + notice.Quote(names[slices.Index(keys, nearest)]) + "?"
}

// longestCompared keeps the search for a near name quick.
const longestCompared = 60

// Currents lists the families that machines are set up for.
func (p *Plant) Currents() (families []string) {
	for _, m := range p.Machines {
		if m.Current != "" {
			families = append(families, m.Current)
		}
	}
	return families
}

// Queued lists the centres at which work waits its turn.
func (p *Plant) Queued() (centres []string) {
	for _, m := range p.Machines {
		if !m.Unlimited {
			centres = append(centres, m.Centre)
		}
	}
	return slices.Compact(centres)
}
