package improve

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/chance"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A walker anneals the steps on the critical paths of costly orders (van Laarhoven, Aarts and Lenstra, 1992).
type walker struct {
	*workshop
	charges    []charge
	paid, owed float64 // their sum for the schedule, and for the last trial

	// flows has, for each node, what a unit of its delay costs along its order, and then along its machine.
	flows    [][2]float64
	critical []int32 // the steps with any flow that a move could help
	choices  []int   // by step: 1 if it has several modes

	atLow bool // whether the last change was downhill
}

// NewWalker mends for any k, with the heat and the fees of a run.
func NewWalker(m *model.Model, k int, run Run, seed uint64) *Mender {
	mender := newMender(m, k, seed)
	w := &walker{workshop: &mender.workshop, critical: make([]int32, len(m.Steps)+1)}
	w.run, w.flows = run, make([][2]float64, len(w.nodes))
	for a := range m.Steps {
		w.choices = append(w.choices, count(len(m.ModesOf(int32(a))) > 1))
	}
	mender.advance = w.advance
	return mender
}

func (w *walker) advance() {
	w.follow(w.end)
	w.listCharges()
	w.findFlows()
	w.atLow = w.atLow || w.made == 0
	temperature := w.temperatureAt(float64(w.made) / float64(w.moves))
	for i := 0; i < walkRefresh && len(w.critical) > 0; i++ {
		w.move(chance.Dice(w.random.Uint64()), temperature)
	}
	w.made += walkRefresh
}

// A charge is a hinge of a fee. Most orders have one that matters, so a list of those is quicker than the fees.
type charge struct {
	past int64
	rate float64
	step int32
}

func (w *walker) listCharges() {
	w.charges = w.charges[:0]
	for j := range w.fees {
		for _, h := range w.fees[j].hinges {
			if h.rate == 0 || h.past >= float64(w.Horizon) {
				continue
			}
			c, before := charge{int64(max(0, h.past)), h.rate, w.Orders[j].Last()}, len(w.charges)-1
			if before >= 0 && w.charges[before].step == c.step && w.charges[before].past == c.past {
				w.charges[before].rate += c.rate
			} else {
				w.charges = append(w.charges, c)
			}
		}
	}
	w.paid = w.charge(w.ends)
}

func (w *walker) charge(ends []int64) (sum float64) {
	for _, c := range w.charges {
		sum += c.rate * float64(max(0, ends[c.step]-c.past))
	}
	return sum
}

// findFlows sends each order's cost of delay back along its critical path.
func (w *walker) findFlows() {
	flows, ends, critical, found := w.flows, w.ends, w.critical[:len(w.list)+1], 0
	clear(flows)
	for _, c := range w.charges {
		flows[c.step][0] += c.rate * float64(count(ends[c.step] > c.past))
	}
	for _, a := range slices.Backward(w.list) {
		n, flow := &w.nodes[a], flows[a][0]+flows[a][1]
		cause, ready := n.source, ends[n.source]+n.lag
		if !w.regular {
			cause, ready = w.sourceOf(a)
		}
		queued := count(ends[n.ahead]+n.changeover > ready)
		cause += (n.ahead - cause) * int32(queued)
		flows[cause][queued&1] += flow
		critical[found] = a
		found += count(flow > 0) & (queued | w.choices[a])
	}
	w.critical = critical[:found]
}

// sourceOf is the step that its order makes one wait for last, and until when.
func (g *graph) sourceOf(a int32) (source int32, ready int64) {
	source, ready = g.nodes[a].source, g.Ready(a, g.ends)
	for _, link := range g.Orders[g.Steps[a].Order].Before {
		if last := g.Orders[link.Order].Last(); g.IsFirst(a) && g.ends[last]+link.Wait == ready {
			source = last
		}
	}
	return source, ready
}

func (w *walker) move(d chance.Dice, temperature float64) {
	w.work += drawWork
	a, allowed := w.critical[d.Roll(20)*len(w.critical)>>20], temperature*chance.Tolerances[d.Roll(8)]
	to := spot{w.modes[a], w.nodes[a].ahead}
	switch {
	case w.choices[a] > 0 && d.Within(walkRemodeShare):
		to = w.elsewhere(a, d)
	case !w.isStep(to.ahead):
		return
	case !d.Within(walkFarShare):
		to.ahead = w.nodes[to.ahead].ahead
	case d.Within(0.5):
		for passed := 2 + d.Streak(); passed > 0 && w.isStep(to.ahead); passed-- {
			to.ahead = w.nodes[to.ahead].ahead
		}
	default: // the step ahead goes back instead
		a, to = to.ahead, spot{w.modes[to.ahead], a}
		for passed := 1 + d.Streak(); passed > 0 && w.isStep(w.behind[to.ahead]); passed-- {
			to.ahead = w.behind[to.ahead]
		}
	}
	if next := w.behind[to.ahead]; w.Steps[a].Pin == 0 && (next == w.none || w.Steps[next].Pin == 0) {
		w.try(a, to, allowed)
	}
}

// elsewhere is a spot on another of a step's machines, at about its present time or as soon as it is ready.
func (w *walker) elsewhere(a int32, d chance.Dice) spot {
	of := &w.Steps[a]
	mode := of.From + int32(d.Roll(10)*int(of.To-of.From-1)>>10)
	mode += int32(count(mode >= w.modes[a]))
	machine := w.Modes[mode].Machine
	ahead := w.startOf(machine)
	if ahead == w.none {
		return spot{mode, ahead}
	}
	for _, b := range slices.Backward(w.list[:w.places[a]]) {
		if w.machineOf(b) == machine {
			ahead = b
			break
		}
	}
	ready := w.ends[w.nodes[a].source] + w.nodes[a].lag
	for passed := d.Streak(); passed > 0 && w.isStep(ahead) && w.ends[ahead] > ready; passed-- {
		ahead = w.nodes[ahead].ahead
	}
	return spot{mode, ahead}
}

// try moves a step, if that adds no more to the fees than is allowed.
func (w *walker) try(a int32, to spot, allowed float64) {
	left, met := w.behind[a], w.behind[to.ahead] // the steps that followed its old spot and its new one
	from, until := w.span(a, to)
	was := w.moveTo(a, to)
	var least float64
	switch {
	case was.mode != to.mode:
		least = w.estimate(left, left) + w.estimate(a, met)
	case from < int(w.places[a]):
		least = w.estimate(a, left)
	default:
		least = w.estimate(left, met)
	}
	if least > allowed || !w.isWithin(from, until, allowed) {
		w.moveTo(a, was)
		return
	}
	if w.owed > w.paid && w.atLow {
		w.modes[a] = was.mode
		w.review()
		w.modes[a] = to.mode
	}
	w.atLow, w.paid = w.owed < w.paid || w.atLow && w.owed == w.paid, w.owed
	w.commit(from, until+1)
	w.findFlows()
	w.work += flowWork * int64(len(w.list))
}

// estimate times a machine's steps from one to another, and prices their delays by the flows. Ends are
// convex in those delays, so that is about the least that they can cost.
func (w *walker) estimate(first, last int32) (change float64) {
	end := w.ends[w.nodes[first].ahead]
	for a := first; a != w.none; a = w.behind[a] {
		end = w.endAfter(a, end)
		delay := float64(end - w.ends[a])
		change += w.flows[a][0] * delay
		if a == last {
			return change + w.flows[a][1]*delay
		}
	}
	return change
}

// isWithin times a move that spans the places from..until, and takes the trial back if it costs too much.
func (w *walker) isWithin(from, until int, allowed float64) bool {
	w.work += reorderWork * int64(until-from)
	if w.reorder(from, until) {
		w.time(from)
		w.work += timeWork * int64(len(w.list)-from)
		w.owed = w.charge(w.tried)
		if w.owed-w.paid <= allowed {
			return true
		}
		copy(w.tried, w.ends)
	}
	copy(w.trial[from:until+1], w.list[from:])
	return false
}
