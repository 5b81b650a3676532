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

// offer scores a schedule afresh, and keeps it for every k that it improves.
func (r *record) offer(s *model.Schedule) {
	costs, overrun := r.model.Costs(s)
	if overrun < r.overrun {
		r.nearest, r.overrun = s, overrun
	}
	if overrun > 0 {
		return
	}
	sums := r.model.Objective(r.FirstK).Sums(costs)
	for i, value := range sums[r.FirstK-1 : r.LastK()] {
		if value < r.Values[i] {
			r.Values[i], r.schedules[i] = value, s
		}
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
