package improve

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A line is a list of all steps with their times. Each step goes last on its machine.
//
// A move is timed from its first changed place. At each mark after its last, the machines' and
// orders' delays are priced at the rates of the critical paths. Ends are convex in those
// delays, so that is about the least that the move can cost, and most moves end there.
type line struct {
	*model.Model
	steps       []step
	fees        []fee // by order
	list, trial []int32
	lanes       []model.Lane
	isPlain     bool   // whether all are
	plain       []bool // by machine: whether it has no breaks, pins or table, and is not unlimited

	poolSize []float64 // by the first machine of each

	spacing int          // of the marks, in places
	marks   []model.Lane // by mark and machine
	rates   []float64    // likewise: what each unit of delay costs

	// horizon is the mark or the end up to which the steps are timed. Delays past it count at their rates.
	horizon int

	work int64 // in steps timed
}

// A timing is what the list makes of a step.
type timing struct {
	start, end  int64
	mode, ahead int32
}

// A step has what timing needs in one place.
type step struct {
	timing
	tried                timing
	lag, changeover      int64 // the first is its release, or else the previous step's wait
	place, family, order int32
	wanted               int32 // its mode, or None for the one that ends first
	source               int32 // the step that its order makes it wait for last, or None
	first, last, linked  bool
	pooled               bool    // whether it always takes the mode that ends first
	inflow, outflow      float64 // the cost of delay along its arc from the source, and along those that it is the source of
}

func newLine(m *model.Model, fees []fee) *line {
	n := len(m.Steps)
	l := &line{Model: m, steps: make([]step, n), fees: fees, lanes: m.Lanes()}
	l.list, l.trial, l.spacing = make([]int32, n), make([]int32, n), max(leastSpacing, len(m.Machines))
	l.marks = slices.Repeat(l.lanes, n/l.spacing+1)
	l.rates, l.poolSize = make([]float64, len(l.marks)), make([]float64, len(m.Machines))
	for i := range m.Machines {
		mc := &m.Machines[i]
		l.poolSize[mc.Pool]++
		l.plain = append(l.plain, mc.Hours == nil && mc.Between == nil && mc.First == nil && !mc.Unlimited)
	}
	l.isPlain = !slices.Contains(l.plain, false)
	for a := range int32(n) {
		of, o := &m.Steps[a], &m.Orders[m.Steps[a].Order]
		s := step{lag: o.Release, changeover: of.Changeover, family: of.Family, order: of.Order, source: model.None}
		s.first, s.last = a == o.From, a == o.Last()
		s.linked = s.first && len(o.Before) > 0 || s.last && len(o.After) > 0
		if !s.first {
			s.lag, s.source = m.Steps[a-1].Wait, a-1
		}
		l.steps[a] = s
	}
	return l
}

// load takes a schedule as it is. From then on a step that may run anywhere in one pool takes the
// machine on which it ends first. That loses nothing without changeovers, and otherwise is a choice.
// If machines matter in themselves, no step does.
func (l *line) load(s *model.Schedule, greedy, machinesMatter bool) {
	copy(l.trial, s.List)
	for a := range l.steps {
		l.steps[a].wanted, l.steps[a].pooled = s.Mode[a], false
	}
	l.retime()
	for a := range l.steps {
		modes := l.ModesOf(int32(a))
		elsewhere := func(mode model.Mode) bool { return l.Machines[mode.Machine].Pool != l.Machines[modes[0].Machine].Pool }
		if len(modes) > 1 && !machinesMatter && (greedy || !l.HasChangeovers) && !slices.ContainsFunc(modes, elsewhere) {
			l.steps[a].wanted, l.steps[a].pooled = model.None, true
		}
	}
}

func (l *line) schedule() *model.Schedule {
	s := &model.Schedule{List: slices.Clone(l.list), Mode: make([]int32, len(l.steps))}
	for a := range l.steps {
		s.Mode[a] = l.steps[a].mode
	}
	return s
}

func (l *line) end(a int32) int64 { return l.steps[a].end }

func (l *line) machineOf(a int32) int32 { return l.Modes[l.steps[a].mode].Machine }

// retime takes the whole trial list, and reports whether that keeps the pins.
func (l *line) retime() bool {
	l.horizon = 0
	return l.extend(len(l.list))
}

// extend moves the horizon on to about a place, and reports whether the trial list keeps the pins.
func (l *line) extend(place int) bool {
	from := l.horizon
	if from > place || from == len(l.list) {
		return true
	}
	l.horizon = min(len(l.list), (place/l.spacing+1)*l.spacing)
	_, stop, ok := l.try(from, l.horizon, math.Inf(1))
	if ok {
		l.commit(from, stop)
	}
	return ok
}

// shorten brings the horizon back to about a place.
func (l *line) shorten(place int) { l.horizon = min(l.horizon, (place/l.spacing+1)*l.spacing) }

// rewind sets the lanes to their state before a place.
func (l *line) rewind(place int) {
	mark := place / l.spacing
	copy(l.lanes, l.marks[mark*len(l.lanes):])
	for _, a := range l.list[mark*l.spacing : place] {
		s := &l.steps[a]
		l.lanes[l.Modes[s.mode].Machine] = model.Lane{Free: s.end, Last: a, Family: s.family}
	}
}

// endOf is a step's end in a trial that begins at a place.
func (l *line) endOf(a int32, from int) int64 {
	s := &l.steps[a]
	if int(s.place) >= from {
		return s.tried.end
	}
	return s.end
}

// try times the trial list, which differs from the list in the places from..to. It returns what
// that adds to the fees and the place from which nothing changes, unless it adds more than allowed.
func (l *line) try(from, to int, allowed float64) (change float64, stop int, ok bool) {
	l.rewind(from)
	var pending float64 // what the orders under way are likely to add
	unsettled, mark := 0, to/l.spacing+1
	for stop = from; stop < l.horizon; stop++ {
		if stop == mark*l.spacing {
			delays, same := l.compare(mark)
			if same && unsettled == 0 || change+pending+delays > allowed {
				ok = same && unsettled == 0 && change <= allowed
				l.work += int64(stop - from)
				return change, stop, ok
			}
			mark += 1 + (stop-to)/l.spacing/2
		}
		a := l.trial[stop]
		s := &l.steps[a]
		ready := s.lag
		if s.source != model.None {
			end := l.endOf(s.source, from)
			delay := end - l.steps[s.source].end
			pending -= s.inflow * float64(delay)
			if !s.first {
				ready += end
				unsettled -= count(delay != 0)
			}
		}
		if s.first && s.linked {
			ready = l.readyAfterOthers(s, from)
		}
		switch {
		case l.isPlain && s.wanted != model.None:
			l.placeOn(a, s, s.wanted, ready)
		case l.isPlain && s.pooled && !l.HasChangeovers:
			l.placeOn(a, s, l.firstFree(a, ready), ready)
		case !l.place(a, s, ready):
			return 0, stop, false
		}
		if delay := s.tried.end - s.end; delay != 0 {
			pending += s.outflow * float64(delay)
			unsettled += count(!s.last || s.linked)
			if s.last {
				change += l.fees[s.order].at(s.tried.end) - l.fees[s.order].at(s.end)
			}
		}
	}
	if stop < len(l.list) {
		delays, _ := l.compare(stop / l.spacing)
		change += pending + delays
	}
	l.work += int64(stop - from)
	return change, stop, change <= allowed
}

func count(is bool) int {
	if is {
		return 1
	}
	return 0
}

func (l *line) readyAfterOthers(s *step, from int) int64 {
	ready := s.lag
	for _, link := range l.Orders[s.order].Before {
		ready = max(ready, l.endOf(l.Orders[link.Order].Last(), from)+link.Wait)
	}
	return ready
}

// place runs a step next on its machine, and reports whether the pins allow any. Of modes that
// end together it takes the machine that has been idle least, which leaves the others the most room.
func (l *line) place(a int32, s *step, ready int64) bool {
	from, to := s.wanted, s.wanted+1
	if s.wanted == model.None {
		from, to = l.Steps[a].From, l.Steps[a].To
		l.work += int64(to-from) / 2
	}
	var chosen *model.Lane
	best := timing{end: math.MaxInt64}
	for i := from; i < to; i++ {
		mode := &l.Modes[i]
		lane := &l.lanes[mode.Machine]
		start := lane.Free
		if lane.Family != s.family && lane.Family != model.None {
			start += s.changeover
		}
		start = max(start, ready)
		end := start + mode.Duration
		if !l.plain[mode.Machine] {
			if !l.MayFollow(&l.Machines[mode.Machine], lane.Last, a) {
				continue
			}
			start, end = l.Place(a, mode, lane, ready)
			l.work++
		}
		if end < best.end || end == best.end && lane.Free > chosen.Free {
			best, chosen = timing{start, end, i, lane.Last}, lane
		}
	}
	if chosen == nil {
		return false
	}
	s.tried, *chosen = best, model.Lane{Free: best.end, Last: a, Family: s.family}
	return true
}

// firstFree is place's choice among machines that are plain and need no changeover.
func (l *line) firstFree(a int32, ready int64) int32 {
	from, to := l.Steps[a].From, l.Steps[a].To
	best, least := from, uint64(math.MaxUint64)
	for i := from; i < to; i++ {
		// Idle times come before waits, and the shortest of each first.
		idle := ready - l.lanes[l.Modes[i].Machine].Free
		rank := uint64(idle ^ idle>>63&math.MaxInt64)
		if rank < least {
			best, least = i, rank
		}
	}
	return best
}

// placeOn is place for one mode on a plain machine.
func (l *line) placeOn(a int32, s *step, i int32, ready int64) {
	mode := &l.Modes[i]
	lane := &l.lanes[mode.Machine]
	changeover := s.changeover
	if lane.Family == s.family || lane.Family == model.None {
		changeover = 0
	}
	start := max(lane.Free+changeover, ready)
	s.tried = timing{start, start + mode.Duration, i, lane.Last}
	*lane = model.Lane{Free: start + mode.Duration, Last: a, Family: s.family}
}

// compare prices the machines' delays at a mark, and reports whether they are as they were.
func (l *line) compare(mark int) (delays float64, same bool) {
	were, rates := l.marks[mark*len(l.lanes):], l.rates[mark*len(l.lanes):]
	same = true
	for i, lane := range l.lanes {
		delays += rates[i] * float64(lane.Free-were[i].Free)
		same = same && lane == were[i]
	}
	l.work += int64(len(l.lanes)) / 4
	return delays, same
}

// commit takes the places from..stop−1 of a trial.
func (l *line) commit(from, stop int) {
	l.rewind(from)
	mark := from/l.spacing + 1
	for place := from; place < stop; place++ {
		a := l.trial[place]
		s := &l.steps[a]
		l.list[place], s.place, s.timing, s.wanted = a, int32(place), s.tried, s.tried.mode
		if s.pooled {
			s.wanted = model.None
		}
		l.lanes[l.Modes[s.mode].Machine] = model.Lane{Free: s.end, Last: a, Family: s.family}
		if place+1 == mark*l.spacing {
			copy(l.marks[mark*len(l.lanes):], l.lanes)
			mark++
		}
	}
	l.work += int64(stop-from) / 2
}
