package jobshop

import (
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

var errInfeasible = errors.New("no schedule keeps the deadlines")

// A Conflict is deadlines that no schedule keeps.
type Conflict struct {
	Orders []int
	Late   int64 // in any schedule, one of them ends at least this long after its deadline
}

func (*Conflict) Error() string { return "the deadlines conflict" }

// findValid makes sure that the record has a schedule, with about the given work at most. If it
// fails, it returns the nearest, with errInfeasible if it has proved that there is none.
func (e *engine) findValid(work int64) (nearest *model.Schedule, err error) {
	if e.record.overrun == 0 {
		return nil, nil
	}
	defer e.trace.Time("first valid schedule")()
	nearest, err = e.meet(e.deadlines(), e.record.nearest, work)
	e.record.offer(nearest)
	return nearest, err
}

// deadlines lists the orders with one that can be missed.
func (e *engine) deadlines() (orders []int) {
	for j := range e.model.Orders {
		if e.model.Orders[j].Deadline < e.model.Horizon {
			orders = append(orders, j)
		}
	}
	return orders
}

// overruns is an engine for the sum of the k largest times past the deadlines of some orders.
func (e *engine) overruns(orders []int, k int, from *model.Schedule) *engine {
	m := e.model.WithOrders(func(j int32, o *model.Order) {
		_, counts := slices.BinarySearch(orders, int(j))
		o.Undated, o.Due, o.Weight, o.Deadline = !counts, min(o.Deadline, e.model.Horizon), 1, sequence.NoDeadline
	})
	soft := newEngine(e.ctx, m, k, anytime.Options{Threads: e.Threads, Memory: e.Memory})
	_ = soft.start([]*model.Schedule{from}) // a cycle would have been found before
	return soft
}

// meet looks for a schedule that keeps the deadlines of some orders, and returns the nearest.
func (e *engine) meet(orders []int, from *model.Schedule, work int64) (_ *model.Schedule, err error) {
	soft := e.overruns(orders, len(orders), from)
	defer soft.release()
	s := soft.newSearch(len(orders))
	s.wanted = 0
	err = s.run(work)
	switch {
	case s.value() == 0:
		err = nil
	case s.done():
		err = errInfeasible
	}
	return s.best(), err
}

// explain finds few deadlines that conflict, once all of them are known to.
func (e *engine) explain(nearest *model.Schedule) *Conflict {
	defer e.trace.Time("conflict")()
	orders := e.deadlines()
	// Dropping the latest deadlines first leaves the conflict that comes soonest.
	sequence.SortBy(orders, func(j int) int64 { return -e.model.Orders[j].Deadline })
	trials := min(mostTrials, trialSteps/len(e.model.Steps))
	orders = anytime.Irreducible(e.ctx, orders, trials, func(rest []int) bool {
		_, err := e.meet(slices.Sorted(slices.Values(rest)), nearest, trialWork)
		return errors.Is(err, errInfeasible)
	})
	late := e.overruns(orders, 1, nearest)
	defer late.release()
	_ = late.run(overrunWork) // its bound is true however it ends
	return &Conflict{orders, max(1, late.record.Bound(1))}
}
