package chart

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/jobfile"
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
			if row.OpensCentre && !strings.Contains(strings.ToLower(row.Name), strings.ToLower(row.centre())) {
				row.Centre = row.centre()
			}
			rows = append(rows, row)
		}
	}
	turns := usualTurns(plans[0].Book)
	slices.SortStableFunc(rows, func(a, b Row) int {
		return cmp.Or(cmp.Compare(turns[a.centre()], turns[b.centre()]), firsts[a.centre()]-firsts[b.centre()])
	})
	return rows
}

// usualTurns gives each work centre its steps' mean place in their orders, so that work flows down the
// timeline. It does not depend on the plan, so the lanes stay where they are.
func usualTurns(book *jobfile.Book) map[string]float64 {
	if book.Shop == nil {
		return nil
	}
	turns, counts := map[string]float64{}, map[string]float64{}
	for _, steps := range book.Shop.Steps {
		for turn, step := range steps {
			centre := book.Shop.Machines[step.Modes[0].Machine].Centre
			turns[centre] += float64(turn)
			counts[centre]++
		}
	}
	for centre := range turns {
		turns[centre] /= counts[centre]
	}
	return turns
}

func (r Row) centre() string { return cmp.Or(r.lane.Centre, r.Name) }

// AreDense reports whether the lanes are drawn lower: a whole shop's, or many.
func (rows Rows) AreDense() bool {
	return len(rows) > mostRoomyLanes || rows[0].plan.Book.Shop != nil
}

// HavePins reports whether a step of theirs is pinned.
func (rows Rows) HavePins() bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return len(r.lane.Steps) > 0 && r.lane.Steps[0].Pinned })
}

func (rows Rows) pitch() int {
	if rows.AreDense() {
		return denseLane
	}
	return roomyLane
}
