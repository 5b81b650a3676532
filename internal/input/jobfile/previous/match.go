package previous

import (
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
)

// A Name is what a step is known by from day to day.
type Name struct {
	ID, Step string
	Machine  string // only where it is the file's, and not the plan's choice
}

// What Match gives for a name that has no partner.
const (
	Absent  = -1
	Unclear = -2 // it repeats
)

// Match pairs the names of two days, and gives each one's index among the other day's. A
// repeated id is told apart by its machine, and then by its very spelling.
func Match(before, now []Name) (toNow, toBefore []int) {
	m := matcher{[2][]Name{before, now}, [2][]int{slices.Repeat([]int{Absent}, len(before)), slices.Repeat([]int{Absent}, len(now))}}
	var all [2][]int
	for day, names := range m.names {
		for i := range names {
			all[day] = append(all[day], i)
		}
	}
	m.pair(all, []func(Name) Name{
		func(n Name) Name { return Name{ID: cell.Key(n.ID), Step: cell.Key(n.Step)} },
		func(n Name) Name { return Name{Machine: cell.Key(n.Machine)} },
		func(n Name) Name { return Name{ID: n.ID} },
	})
	return m.partners[0], m.partners[1]
}

// A matcher has all things twice: for the day before, and for today.
type matcher struct {
	names    [2][]Name
	partners [2][]int
}

// pair divides some names by the first key, and those that still repeat by the next.
func (m matcher) pair(some [2][]int, keys []func(Name) Name) {
	groups := map[Name][2][]int{}
	for day, indices := range some {
		for _, i := range indices {
			key := keys[0](m.names[day][i])
			group := groups[key]
			group[day] = append(group[day], i)
			groups[key] = group
		}
	}
	for _, group := range groups {
		before, now := group[0], group[1]
		switch {
		case len(before) == 0 || len(now) == 0:
		case len(before) == 1 && len(now) == 1:
			m.partners[0][before[0]], m.partners[1][now[0]] = now[0], before[0]
		case len(keys) > 1:
			m.pair(group, keys[1:])
		default:
			for day, indices := range group {
				for _, i := range indices {
					m.partners[day][i] = Unclear
				}
			}
		}
	}
}
