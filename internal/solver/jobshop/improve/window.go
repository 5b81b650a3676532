package improve

import (
	"sort"
)

// A move that is taken must be timed to the end of the list, and in a long one that would be most of
// the work. So a window sweeps along the list, and the steps are timed only a little way past it.

func (a *Annealer) isWindowed() bool { return a.run.Window > 0 }

// slide moves the window on by half its size, or back to the start.
func (a *Annealer) slide() {
	n := len(a.list)
	a.first += a.run.Window / 2
	if a.size == n || a.first >= n {
		a.catchUp()
		a.first = -a.random.IntN(a.run.Window / 2)
	}
	last := min(n, a.first+a.run.Window)
	a.first = max(0, a.first)
	a.size = last - a.first
	horizon := last + a.run.Window
	a.shorten(horizon)
	a.extend(horizon)
	before := func(place int) int {
		return sort.Search(len(a.allCritical), func(i int) bool { return int(a.steps[a.allCritical[i]].place) < place })
	}
	from := before(last)
	a.critical = a.allCritical[from:max(from, before(a.first))]
}

// catchUp times the steps past the horizon.
func (a *Annealer) catchUp() { a.extend(len(a.list)) }
