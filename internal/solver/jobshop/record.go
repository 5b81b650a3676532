package jobshop

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A record holds the best valid schedule so far for each k that is wanted.
type record struct {
	anytime.Brackets
	model     *model.Model
	schedules []*model.Schedule // nil until one is valid

	// nearest is the schedule with the least time past the deadlines.
	nearest *model.Schedule
	overrun int64
}

func newRecord(m *model.Model, firstK, lastK int) *record {
	brackets := anytime.NewBrackets(firstK, lastK, m.Tardiness)
	return &record{Brackets: brackets, model: m, schedules: make([]*model.Schedule, len(brackets.Values)), overrun: math.MaxInt64}
}

func (r *record) best(k int) *model.Schedule { return r.schedules[k-r.FirstK] }

// offer scores a schedule afresh, and keeps it for every k that it improves. It reports whether
// that has the best value for the first k.
func (r *record) offer(s *model.Schedule) bool {
	costs, overrun := r.model.Costs(s)
	if overrun < r.overrun {
		r.nearest, r.overrun = s, overrun
	}
	if overrun > 0 {
		return false
	}
	sums := r.model.Objective(r.FirstK).Sums(costs)
	for i, value := range sums[r.FirstK-1 : r.LastK()] {
		if value < r.Values[i] {
			r.Values[i], r.schedules[i] = value, s
		}
	}
	return sums[r.FirstK-1] == r.Values[0]
}

// offerSimple is as in anytime.Record.
func (r *record) offerSimple(s *model.Schedule) {
	if r.offer(s) && len(r.Values) == 1 && r.schedules[0] != s {
		r.schedules[0] = bestOf(r.model, r.FirstK, []*model.Schedule{r.schedules[0], s})
	}
}

func (r *record) merge(other *record) {
	for i, value := range other.Values {
		if value < r.Values[i] {
			r.Values[i], r.schedules[i] = value, other.schedules[i]
		}
	}
}

// bytes is about what the schedules hold.
func (r *record) bytes() int64 {
	const bytesPerStep = 8
	different := len(slices.Compact(slices.Clone(r.schedules)))
	return int64(different) * int64(len(r.model.Steps)) * bytesPerStep
}
