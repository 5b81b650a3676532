package column

import (
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
)

// A program's export has headers that mean more than they say. It is known by
// its column of durations together with one of its marks.
type program struct {
	name      string
	marks     map[string]bool
	durations []string // folded, the best first
	unit      int32    // of those
	ids       map[string]bool
	dayOnly   bool // its due dates are days, written with the time 0:00
}

const jiraKeys = `issue key, work item key, vorgangsschlüssel, clave de incidencia, chave da item, chave do item, clé de ticket, 问题关键字`

var programs = []program{
	{
		name: "Jira", marks: cell.WordSet(jiraKeys + `, issue id, issue type`), ids: cell.WordSet(jiraKeys), unit: 1, dayOnly: true,
		durations: folded("original estimate", "ursprüngliche schätzung", "estimación original", "estimativa original", "estimation originale", "初始预估", "remaining estimate"),
	},
	{
		name: "Odoo", unit: cell.Minute,
		marks: cell.WordSet(`real duration, manufacturing order, workcenter_id, production_id, tatsächliche dauer, reale dauer, duración real, duração real, durée réelle`),
		durations: folded("expected duration", "duration_expected", "erwartete dauer", "duración esperada", "duración prevista", "duração esperada", "duração prevista",
			"durée attendue", "durée prévue"),
	},
}

func folded(names ...string) []string {
	for i, name := range names {
		names[i] = cell.Fold(name)
	}
	return names
}

// applyProgram completes the headings of a layout that is known.
func (h *Header) applyProgram() {
	names := folded(slices.Clone(h.Names)...)
	for _, p := range programs {
		best := slices.IndexFunc(p.durations, func(name string) bool { return slices.Contains(names, name) })
		if best < 0 || !slices.ContainsFunc(names, func(name string) bool { return p.marks[name] }) {
			continue
		}
		h.Program = p.name
		for i, name := range names {
			heading := &h.Headings[i]
			if heading.DayOnly = p.dayOnly; slices.Contains(p.durations, name) {
				heading.Unit = p.unit
			}
			if name == p.durations[best] {
				heading.Role, heading.score = Duration, ByName-1
			} else if p.ids[name] {
				heading.Role, heading.score = ID, ByName+1
			}
		}
		return
	}
}
