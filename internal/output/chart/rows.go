package chart

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/plan"
)

// A Row is a lane's place on a timeline.
type Row struct {
	Name string
	// OpensCentre says that it is the first of its work centre, and Centre is that if the name does not say it.
	OpensCentre bool
	Centre      string

	plan  *plan.Plan
	lane  *plan.Lane
	index int // among the lanes of all the plans
}

// Rows are lanes from the top, with those of a work centre together.
type Rows []Row

// RowsOf arranges the lanes of some plans.
func RowsOf(plans []*plan.Plan) (rows Rows) {
	firsts := map[string]int{} // by centre
	for _, p := range plans {
		for i := range p.Lanes {
			row := Row{Name: cmp.Or(p.Lanes[i].Name, "(blank)"), plan: p, lane: &p.Lanes[i], index: len(rows)}
			if _, met := firsts[row.centre()]; !met {
				firsts[row.centre()], row.OpensCentre = row.index, true
			}
			if row.OpensCentre && !strings.HasPrefix(row.Name, row.centre()) {
				row.Centre = row.centre()
			}
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return firsts[a.centre()] - firsts[b.centre()] })
	return rows
}

func (r Row) centre() string { return cmp.Or(r.lane.Centre, r.Name) }

// AreDense reports whether the lanes are so many that each is drawn lower.
func (rows Rows) AreDense() bool { return len(rows) > mostRoomyLanes }

func (rows Rows) pitch() int {
	if rows.AreDense() {
		return denseLane
	}
	return roomyLane
}
