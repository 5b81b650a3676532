package model

import "slices"

// Prepare works out what follows from the machines, orders, steps and modes.
func (m *Model) Prepare() {
	for j := range m.Orders {
		o := &m.Orders[j]
		o.flat = m.CountsLate
		for _, link := range o.Before {
			m.Orders[link.Order].After = append(m.Orders[link.Order].After, Link{int32(j), link.Wait})
		}
		if !o.Undated {
			m.Counted++
		}
	}
	for i := range m.Machines {
		for place, step := range m.Machines[i].First {
			m.Steps[step].Pin = int32(place) + 1
		}
	}
	m.measure()
	m.sortOrders()
	for _, j := range m.Sorted {
		m.findHeadsAndTails(&m.Orders[j])
	}
	m.findPools()
}

// measure finds the horizon. After the last date of any kind, some step, changeover or wait is always under way.
func (m *Model) measure() {
	var latest, work int64
	longestOf := map[*[]int64]int64{}
	longest := make([]int64, len(m.Machines)) // changeover in each one's table
	for i := range m.Machines {
		mc := &m.Machines[i]
		latest = max(latest, mc.From, mc.Hours.lastBreak())
		if mc.Between == nil {
			continue
		}
		if _, known := longestOf[&mc.Between[0]]; !known {
			for _, row := range mc.Between {
				longestOf[&mc.Between[0]] = max(longestOf[&mc.Between[0]], slices.Max(row))
			}
		}
		longest[i] = longestOf[&mc.Between[0]]
	}
	for a := range m.Steps {
		step, most := &m.Steps[a], int64(0)
		step.Shortest = Forever
		for _, mode := range m.ModesOf(int32(a)) {
			step.Shortest, most = min(step.Shortest, mode.Duration), max(most, mode.Duration+longest[mode.Machine])
			m.HasChangeovers = m.HasChangeovers || step.Changeover+longest[mode.Machine] > 0
		}
		work += most + step.Changeover + step.Wait
	}
	for j := range m.Orders {
		var wait int64
		for _, link := range m.Orders[j].Before {
			wait = max(wait, link.Wait-m.Steps[m.Orders[link.Order].Last()].Wait)
		}
		latest, work = max(latest, m.Orders[j].Release), work+wait
	}
	m.Horizon = latest + work
}

func (m *Model) sortOrders() {
	blockers := make([]int, len(m.Orders))
	for j := range m.Orders {
		blockers[j] = len(m.Orders[j].Before)
		if blockers[j] == 0 {
			m.Sorted = append(m.Sorted, int32(j))
		}
	}
	for i := 0; i < len(m.Sorted); i++ {
		for _, link := range m.Orders[m.Sorted[i]].After {
			blockers[link.Order]--
			if blockers[link.Order] == 0 {
				m.Sorted = append(m.Sorted, link.Order)
			}
		}
	}
}

func (m *Model) findHeadsAndTails(o *Order) {
	ready := o.Release
	for _, link := range o.Before {
		ready = max(ready, m.EarliestEnd(link.Order)+link.Wait)
	}
	for a := o.From; a < o.To; a++ {
		step, free := &m.Steps[a], int64(Forever)
		for _, mode := range m.ModesOf(a) {
			free = min(free, m.Machines[mode.Machine].From)
		}
		step.Head = max(ready, free)
		ready = step.Head + step.Shortest + step.Wait
	}
	tail := -m.Steps[o.Last()].Wait
	for a := o.Last(); a >= o.From; a-- {
		tail += m.Steps[a].Shortest + m.Steps[a].Wait
		m.Steps[a].Tail = tail
	}
}

// findPools splits the machines by each step in turn (partition refinement). A pinned step
// splits nothing, since its machine is no longer like any other.
func (m *Model) findPools() {
	type part struct {
		class    int
		duration int64
	}
	class, classes := make([]int, len(m.Machines)), 1
	parts := map[part]int{}
	for a := range m.Steps {
		if m.Steps[a].Pin > 0 {
			continue
		}
		clear(parts)
		for _, mode := range m.ModesOf(int32(a)) {
			key := part{class[mode.Machine], mode.Duration}
			if parts[key] == 0 {
				parts[key] = classes
				classes++
			}
			class[mode.Machine] = parts[key]
		}
	}
	pools, likes := map[likeness]int32{}, map[likeness]int32{}
	for i := range m.Machines {
		mc := &m.Machines[i]
		key := likeness{class: class[i], unlimited: mc.Unlimited}
		mc.Pool = firstWith(pools, key, i)
		key.from, key.hours, key.current = mc.From, mc.Hours, mc.Current
		if mc.Between != nil {
			key.table = &mc.Between[0]
		}
		if len(mc.First) > 0 {
			key.class = -1 - i
		}
		mc.Like = firstWith(likes, key, i)
	}
}

type likeness struct {
	class     int
	unlimited bool
	from      int64
	hours     *Hours
	current   int32
	table     *[]int64
}

func firstWith(first map[likeness]int32, key likeness, machine int) int32 {
	if _, known := first[key]; !known {
		first[key] = int32(machine)
	}
	return first[key]
}
