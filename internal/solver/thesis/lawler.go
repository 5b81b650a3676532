package thesis

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// stateBytes covers one entry of the memo, with the map's room to grow.
const stateBytes = 128

// lawler is the dynamic program of section 4.3 for total tardiness: equation
// 4.3, memoised on the set and its start time. Jobs are numbered by due date,
// and of two equal durations the later number counts as longer.
//
// Departures: a set that is on time in due-date order is not split. Nor is the
// longest job tried in a place where the next job is already due when it ends,
// since that job may as well go before it. Neither changes the worst case.
type lawler struct {
	*search
	numbered []int // the free jobs, by (due date, duration)
	jobs     []sequence.Job
	memo     map[state]choice
	err      error
}

// A state is the set S(first:last, longest), with the longest job included,
// and its start time.
type state struct {
	first, last, longest int32
	start                int64
}

type choice struct {
	tardiness int64
	before    int // how many jobs run before the longest
}

func newLawler(s *search) *lawler {
	l := &lawler{search: s, numbered: s.in.SPT()[len(s.in.First):], memo: map[state]choice{}}
	sequence.SortBy(l.numbered, func(j int) int64 { return s.in.Jobs[j].Due })
	l.jobs = sequence.Pick(s.in.Jobs, l.numbered, 0)
	return l
}

// solve returns the least total tardiness from a start time, and its order.
func (l *lawler) solve(start int64) (tardiness int64, order []int, err error) {
	l.forget()
	all := sequence.Identity(len(l.jobs))
	if tardiness = l.best(all, start).tardiness; l.err != nil {
		return 0, nil, l.err
	}
	return tardiness, l.appendOrder(nil, all, start), nil
}

func (l *lawler) forget() {
	l.memory.Release(int64(len(l.memo)) * stateBytes)
	clear(l.memo)
}

// longest finds the place of a set's longest job, or −1 if no job is late.
func (l *lawler) longest(set []int, start int64) int {
	place, late := 0, false
	for i, j := range set {
		if l.jobs[j].Duration >= l.jobs[set[place]].Duration {
			place = i
		}
		start += l.jobs[j].Duration
		late = late || start > l.jobs[j].Due
	}
	if !late {
		return -1
	}
	return place
}

// best is equation 4.3.
func (l *lawler) best(set []int, start int64) choice {
	place := l.longest(set, start)
	if place < 0 || l.err != nil {
		return choice{}
	}
	key := state{int32(set[0]), int32(set[len(set)-1]), int32(set[place]), start}
	if known, ok := l.memo[key]; ok {
		return known
	}
	rest := slices.Concat(set[:place], set[place+1:])
	best, end := choice{tardiness: math.MaxInt64}, start
	for before, j := range set {
		end += l.jobs[j].Duration
		if before < place || before < len(rest) && l.jobs[rest[before]].Due <= end {
			continue
		}
		tardiness := l.best(rest[:before], start).tardiness + max(0, end-l.jobs[set[place]].Due) + l.best(rest[before:], end).tardiness
		if tardiness < best.tardiness {
			best = choice{tardiness, before}
		}
	}
	if l.err == nil {
		l.err = l.ctx.Err()
	}
	if l.err == nil {
		l.err = l.memory.Reserve(stateBytes)
	}
	if l.err == nil {
		l.memo[key] = best
	}
	return best
}

func (l *lawler) appendOrder(order, set []int, start int64) []int {
	place := l.longest(set, start)
	if place < 0 {
		for _, j := range set {
			order = append(order, l.numbered[j])
		}
		return order
	}
	before := l.best(set, start).before
	rest := slices.Concat(set[:place], set[place+1:])
	order = append(l.appendOrder(order, rest[:before], start), l.numbered[set[place]])
	return l.appendOrder(order, rest[before:], start+sequence.WorkOf(l.jobs, set[:before+1]))
}
