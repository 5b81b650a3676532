package improve

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A window is the places from which moves start.
type window struct {
	first, size int
	critical    []int32 // its steps that wait for their machine on a critical path
}

// A mover changes a line's trial list, and the modes that some steps want.
type mover struct {
	*line
	random *rand.Rand
	window
	nudgeShare float64 // of the moves

	from, to int     // the places that the move has changed
	rewanted []int32 // the steps that want another mode
	marked   []int   // by step: the last stamp at which it was to be carried
	stamp    int
	carried  []int32
}

// draw makes a move, and reports whether it changed anything.
func (m *mover) draw() bool {
	a := m.list[m.first+m.random.IntN(m.size)]
	nudges := m.nudgeShare > 0 && m.chance(m.nudgeShare)
	if len(m.critical) > 0 && (nudges || m.chance(criticalShare)) {
		a = m.critical[m.random.IntN(len(m.critical))]
	}
	m.from, m.to, m.rewanted = int(m.steps[a].place), int(m.steps[a].place), m.rewanted[:0]
	if nudges {
		return m.nudge(a)
	}
	if m.CountsLate && m.chance(lateOrderShare) {
		m.exchangeLate(a)
		return true
	}
	if m.isFree(a) && m.chance(remodeShare) {
		m.want(a, m.Steps[a].From+int32(m.random.IntN(len(m.ModesOf(a)))))
		return m.steps[a].wanted != m.steps[a].mode
	}
	b := m.rival(a)
	if b == model.None || m.steps[b].order == m.steps[a].order {
		return false
	}
	m.from = int(m.steps[b].place)
	switch kind := m.random.Float64(); {
	case kind < tradeShare:
		m.trade(a, b)
	case kind < tradeShare+swapShare:
		m.swap(a, b)
	case m.chance(0.5):
		m.advance(a, b)
	default:
		m.postpone(b, a)
	}
	return true
}

// undo takes a move back.
func (m *mover) undo() {
	copy(m.trial[m.from:m.to+1], m.list[m.from:])
	for _, a := range m.rewanted {
		m.steps[a].wanted = m.steps[a].mode
	}
}

func (m *mover) chance(share float64) bool { return m.random.Float64() < share }

// isFree reports whether a step keeps its machine until a move gives it another.
func (m *mover) isFree(a int32) bool { return !m.steps[a].pooled && m.Steps[a].To-m.Steps[a].From > 1 }

func (m *mover) want(a, mode int32) {
	m.steps[a].wanted, m.rewanted = mode, append(m.rewanted, a)
}

// join puts a step on another's machine, if it can run there.
func (m *mover) join(a, b int32) {
	if m.isFree(a) {
		m.want(a, m.ModeOn(a, m.machineOf(b)))
	}
}

// rival picks an earlier step on a machine that a step has or could have, mostly a near one.
func (m *mover) rival(a int32) int32 {
	skipped := int(m.random.ExpFloat64() * nearRivals)
	if m.chance(farShare) {
		skipped = int(math.Pow(mostRivals, m.random.Float64()))
	}
	rival := int32(model.None)
	if len(m.ModesOf(a)) == 1 || m.isFree(a) && m.chance(ownMachineShare) {
		for b := m.steps[a].ahead; b != model.None && skipped >= 0; b = m.steps[b].ahead {
			rival, skipped = b, skipped-1
		}
		return rival
	}
	place := int(m.steps[a].place) - 1
	for pool := m.Machines[m.machineOf(a)].Pool; place >= 0 && skipped >= 0; place-- {
		b := m.list[place]
		if m.Machines[m.machineOf(b)].Pool == pool || !m.steps[a].pooled && m.ModeOn(a, m.machineOf(b)) != model.None {
			rival, skipped = b, skipped-1
		}
	}
	m.work += int64(int(m.steps[a].place)-place) / 4
	return rival
}

// nudge turns a step and the one ahead of it round, and keeps the running order of all other pools.
func (m *mover) nudge(a int32) bool {
	b, pool := m.steps[a].ahead, m.Machines[m.machineOf(a)].Pool
	if b == model.None || m.steps[b].order == m.steps[a].order {
		return false
	}
	m.from = int(m.steps[b].place)
	m.stamp++
	if m.chance(0.5) {
		m.marked[a] = m.stamp
		m.pull(m.from, m.to, pool)
	} else {
		m.marked[b] = m.stamp
		m.push(m.from, m.to, pool)
	}
	return true
}

// advance runs a step just before a rival.
func (m *mover) advance(a, b int32) {
	m.stamp++
	m.marked[a] = m.stamp
	if m.HasChangeovers && m.chance(batchShare) {
		m.markBatches(a, b, true)
	} else {
		m.join(a, b)
	}
	m.pull(m.from, m.to, m.keptMachine(a))
}

// postpone runs a step just after a later one.
func (m *mover) postpone(b, a int32) {
	m.stamp++
	m.marked[b] = m.stamp
	if m.HasChangeovers && m.chance(batchShare) {
		m.markBatches(a, b, false)
	} else {
		m.join(b, a)
	}
	m.push(m.from, m.to, m.keptMachine(b))
}

// markBatches widens a move to the whole runs of one family that its two steps are in, and
// marks the later run or the earlier. That saves the changeovers which hold those together.
func (m *mover) markBatches(a, b int32, later bool) {
	for _, x := range [2]int32{a, b} {
		machine, family, moves := m.machineOf(x), m.steps[x].family, later == (x == a)
		take := func(y int32) {
			m.from, m.to = min(m.from, int(m.steps[y].place)), max(m.to, int(m.steps[y].place))
			if moves {
				m.marked[y] = m.stamp
				m.join(y, a+b-x)
			}
		}
		for y := x; y != model.None && m.steps[y].family == family; y = m.steps[y].ahead {
			take(y)
		}
		for _, y := range m.list[m.steps[x].place+1:] {
			if m.machineOf(y) != machine {
				continue
			}
			if m.steps[y].family != family {
				break
			}
			take(y)
		}
	}
}

// everyMachine lets a move change the running order of any machine.
const everyMachine = -2

// keptMachine mostly confines a move to one step's pool: all other machines keep their running order.
func (m *mover) keptMachine(a int32) int32 {
	if m.chance(overtakeShare) {
		return m.Machines[m.machineOf(a)].Pool
	}
	return everyMachine
}

func (m *mover) keepsOrder(a, changing int32) bool {
	return changing != everyMachine && m.steps[a].ahead != model.None && m.Machines[m.machineOf(a)].Pool != changing
}

// pull moves the marked steps in from..to to the front of those places, with all that they
// wait for. That includes their machines' queues, except in the pool that is changing.
func (m *mover) pull(from, to int, changing int32) {
	m.carried = m.carried[:0]
	free := to
	for place := to; place >= from; place-- {
		x := m.trial[place]
		if m.marked[x] != m.stamp {
			m.trial[free] = x
			free--
			continue
		}
		m.carried = append(m.carried, x)
		if s := &m.steps[x]; !s.first {
			m.marked[x-1] = m.stamp
		} else if s.linked {
			for _, link := range m.Orders[s.order].Before {
				m.marked[m.Orders[link.Order].Last()] = m.stamp
			}
		}
		if m.keepsOrder(x, changing) {
			m.marked[m.steps[x].ahead] = m.stamp
		}
	}
	for i, x := range m.carried {
		m.trial[free-i] = x
	}
	m.work += int64(to-from) / 2
}

// push is the mirror image of pull.
func (m *mover) push(from, to int, changing int32) {
	m.carried = m.carried[:0]
	free := from
	for _, x := range m.trial[from : to+1] {
		s := &m.steps[x]
		if m.marked[x] != m.stamp && !(m.keepsOrder(x, changing) && m.marked[s.ahead] == m.stamp) {
			m.trial[free] = x
			free++
			continue
		}
		m.carried, m.marked[x] = append(m.carried, x), m.stamp
		if !s.last {
			m.marked[x+1] = m.stamp
		} else if s.linked {
			for _, link := range m.Orders[s.order].After {
				m.marked[m.Orders[link.Order].From] = m.stamp
			}
		}
	}
	copy(m.trial[free:], m.carried)
	m.work += int64(to-from) / 2
}

// swap gives each of two steps the other's place.
func (m *mover) swap(a, b int32) {
	m.join(a, b)
	m.join(b, a)
	m.moveTo(a, m.from)
	m.moveTo(b, m.to)
}

func (m *mover) trialPlace(a int32) int {
	at := int(m.steps[a].place)
	if m.from <= at && at <= m.to {
		return m.from + slices.Index(m.trial[m.from:], a)
	}
	return at
}

// moveTo carries a step to a place of the trial list, with the steps of its order that it would pass.
func (m *mover) moveTo(a int32, place int) {
	at := m.trialPlace(a)
	m.from, m.to = min(m.from, at, place), max(m.to, at, place)
	m.stamp++
	m.marked[a] = m.stamp
	if place < at {
		m.pull(place, at, everyMachine)
	} else {
		m.push(at, place, everyMachine)
	}
}

// trade moves the whole orders of two steps to each other's places, or only one to the other's.
func (m *mover) trade(a, b int32) {
	shift, which := m.steps[a].start-m.steps[b].start, m.random.IntN(3)
	late, early := &m.Orders[m.steps[a].order], &m.Orders[m.steps[b].order]
	for x := late.From; x < late.To && which != 0; x++ {
		m.moveTo(x, min(int(m.steps[x].place), m.placeBy(x, early, -shift)))
	}
	for x := early.Last(); x >= early.From && which != 1; x-- {
		m.moveTo(x, max(int(m.steps[x].place), m.placeBy(x, late, shift)))
	}
}

// placeBy is where a step goes to join another order: to that order's step in the same pool, on the
// same machine. If there is none, it shifts in time.
func (m *mover) placeBy(x int32, other *model.Order, shift int64) int {
	pool := m.Machines[m.machineOf(x)].Pool
	for y := other.From; y < other.To; y++ {
		if m.Machines[m.machineOf(y)].Pool == pool {
			m.join(x, y)
			return int(m.steps[y].place)
		}
	}
	return m.placeAfter(x, shift)
}

// placeAfter is where a step goes to shift in time.
func (m *mover) placeAfter(x int32, shift int64) int {
	// The list is only roughly in order of start, so this is a guess, and may fall off either end.
	aim := m.steps[x].start + shift
	place := sort.Search(len(m.list), func(place int) bool { return m.steps[m.list[place]].start >= aim+int64(count(shift > 0)) })
	return max(0, min(place-count(shift > 0), len(m.list)-1))
}

// exchangeLate gives up a step's order, or brings a late order in by its due date, or both.
func (m *mover) exchangeLate(a int32) {
	lost, saved := &m.Orders[m.steps[a].order], &m.Orders[m.random.IntN(len(m.Orders))]
	lateness := m.steps[saved.Last()].end - saved.Due
	saves := lateness > 0 && !saved.Undated && saved != lost
	if !saves || m.chance(0.5) {
		for x := lost.Last(); x >= lost.From; x-- {
			m.moveTo(x, len(m.list)-1)
		}
	}
	if !saves {
		return
	}
	early := m.random.Float64()
	for x, first := saved.From, &m.Steps[saved.From]; x < saved.To; x++ {
		slack := float64(saved.Due - first.Head - first.Tail)
		aim := saved.Due - m.Steps[x].Tail - int64(early*early*slack)
		m.moveTo(x, min(int(m.steps[x].place), m.placeAfter(x, min(0, aim-m.steps[x].start))))
	}
}
