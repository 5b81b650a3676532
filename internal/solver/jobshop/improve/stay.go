package improve

import (
	"slices"

	"github.com/ksum/ksum/internal/moved"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A stayer is what an annealer needs to stay close to the previous plan.
type stayer struct {
	moved  int // of the line's steps
	chains []moved.Chain
	// A stray is a step that had moved at the last refresh.
	isStray []bool
	strays  []int32
}

// countMoved is for the trial list, whose places from..stop−1 have been tried.
func (a *Annealer) countMoved(from, stop int) int {
	a.work += int64(len(a.steps)) / countsPerStep
	return a.Moved(a.trial, func(x int32) int32 {
		if s := &a.steps[x]; from <= int(s.place) && int(s.place) < stop {
			return s.tried.mode
		}
		return a.steps[x].mode
	}, a.chains)
}

// findStrays also makes them and the new steps the likeliest to be moved, since that costs nothing.
func (a *Annealer) findStrays() {
	steps, places := make([][]int32, len(a.Machines)), make([][]int32, len(a.Machines))
	a.strays = a.strays[:0]
	for _, x := range a.list {
		switch machine := a.machineOf(x); {
		case a.Previous.Machine[x] == model.None:
			a.critical = append(a.critical, x)
		case a.Previous.Machine[x] != machine:
			a.strays = append(a.strays, x)
		case !a.Machines[machine].Unlimited:
			steps[machine], places[machine] = append(steps[machine], x), append(places[machine], a.Previous.Place[x])
		}
	}
	for machine := range steps {
		for i, kept := range moved.Kept(places[machine]) {
			if !kept {
				a.strays = append(a.strays, steps[machine][i])
			}
		}
	}
	clear(a.isStray)
	for _, x := range a.strays {
		a.isStray[x] = true
	}
	a.critical = append(a.critical, a.strays...)
	a.work += 2 * int64(len(a.list))
}

// drawHome takes a stray back to its previous place: alone, with its whole order, or with the strays
// that then have its place. It returns how many steps it took.
func (a *Annealer) drawHome() (taken int) {
	x := a.strays[a.random.IntN(len(a.strays))]
	a.from, a.to, a.rewanted = int(a.steps[x].place), int(a.steps[x].place), a.rewanted[:0]
	if o := &a.Orders[a.steps[x].order]; o.To-o.From > 1 && a.chance(wholeOrderShare) {
		for y := o.From; y < o.To; y++ {
			taken += count(a.home(y))
		}
		return taken
	}
	for a.home(x) {
		taken++
		x = a.strayNear(x)
		if x == model.None || !a.chance(chainShare) {
			break
		}
	}
	return taken
}

// strayNear is another stray, a few places from a step in the trial list, or None.
func (a *Annealer) strayNear(x int32) int32 {
	place, step := a.trialPlace(x), 2*a.random.IntN(2)-1
	for range nearStrays * len(a.Machines) {
		place += step
		if place < 0 || place >= len(a.trial) {
			break
		}
		if y := a.trial[place]; a.isStray[y] && a.machineOf(y) == a.Previous.Machine[x] {
			return y
		}
	}
	return model.None
}

// home carries a step the least way that puts it between its previous neighbours. It reports
// whether the step can go back at all.
func (a *Annealer) home(x int32) bool {
	machine := a.Previous.Machine[x]
	if machine == model.None || a.ModeOn(x, machine) == model.None {
		return false
	}
	a.want(x, a.ModeOn(x, machine))
	at, queue, place := a.trialPlace(x), a.Previous.Queues[machine], int(a.Previous.Place[x])
	a.from, a.to = min(a.from, at), max(a.to, at)
	anyWillDo := a.chance(anyNeighbourShare)
	stays := func(y int32) bool {
		a.work++
		return a.machineOf(y) == machine && (anyWillDo || !a.isStray[y])
	}
	before := place - 1
	for before >= 0 && !stays(queue[before]) {
		before--
	}
	if before >= 0 && a.trialPlace(queue[before]) > at {
		a.moveTo(x, a.trialPlace(queue[before]))
		return true
	}
	if after := slices.IndexFunc(queue[place+1:], stays); after >= 0 {
		a.moveTo(x, min(at, a.trialPlace(queue[place+1+after])))
	}
	return true
}
