package prices

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// TollBytes is about what tolls add to an ascent. It is 0 if the shop has no use for them, or is too large.
func TollBytes(m *model.Model) int64 {
	const perStepDelay, perOptionDelay = 16, 20
	if !m.HasChangeovers || len(m.Steps) > mostTolls {
		return 0
	}
	options := len(newGrid(m).options)
	if options > mostTolls {
		return 0
	}
	return int64(len(m.Steps)*perStepDelay+options*perOptionDelay) * usualKnots * pointsPerKnot
}

// AllowTolls lets the ascent take changeovers into account, once it has rough prices.
func (a *Ascent) AllowTolls() { a.mayToll = true }

// openBooths gives tolls to each step that may follow a changeover wherever it runs.
func (a *Ascent) openBooths() {
	least, booths, places := a.leastChangeovers(), map[*resource]*booth{}, map[stop]int{}
	a.fares, a.detoured, a.meanStep = make([]fare, len(a.Steps)), make([]float64, len(a.Orders)), a.MeanStep()
	for step := range int32(len(a.Steps)) {
		f, options := &a.fares[step], a.optionsOf(step)
		stopOf := func(o option) stop { return stop{o.resource, a.Steps[step].Family} }
		f.step = step
		if slices.ContainsFunc(options, func(o option) bool { return least[stopOf(o)] == 0 }) {
			continue
		}
		f.tolls = make([]toll, len(options))
		for i, o := range options {
			if booths[o.resource] == nil {
				booths[o.resource] = &booth{resource: o.resource}
				a.booths = append(a.booths, booths[o.resource])
			}
			b, at := booths[o.resource], stopOf(o)
			if _, known := places[at]; !known {
				places[at] = len(b.families)
				b.families = append(b.families, family{changeover: least[at]})
			}
			f.tolls[i] = toll{fare: f, option: a.from[step] + int32(i), changeover: least[at]}
			b.families[places[at]].tolls = append(b.families[places[at]].tolls, &f.tolls[i])
		}
	}
}

// leastChangeovers has, for each resource and each family that it can run, the shortest changeover into that.
func (g *grid) leastChangeovers() map[stop]int64 {
	type entry struct {
		table  *[]int64
		family int32
	}
	least, entries := map[stop]int64{}, map[entry]int64{}
	for a := range g.Steps {
		step := &g.Steps[a]
		for _, mode := range g.ModesOf(int32(a)) {
			mc, length := &g.Machines[mode.Machine], step.Changeover
			if mc.Between != nil {
				e := entry{&mc.Between[0], step.Family}
				if _, known := entries[e]; !known {
					entries[e] = shortestInto(mc.Between, step.Family)
				}
				length += entries[e]
			}
			if mc.Unlimited {
				length = 0
			}
			at := stop{g.ofMachine[mode.Machine], step.Family}
			if before, known := least[at]; !known || length < before {
				least[at] = length
			}
		}
	}
	return least
}

// A stop is a family on a resource.
type stop struct {
	*resource
	family int32
}

func shortestInto(between [][]int64, family int32) int64 {
	if len(between) == 1 {
		return 0
	}
	least := int64(math.MaxInt64)
	for from, row := range between {
		if from != int(family) {
			least = min(least, row[family])
		}
	}
	return least
}
