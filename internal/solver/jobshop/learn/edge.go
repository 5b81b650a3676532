package learn

import "github.com/ksum/ksum/internal/solver/jobshop/model"

// An edge says that its head is at least a length after its tail, if all its guards hold. Each
// has a mirror image, whose index differs in the lowest bit, for the upper bounds.
type edge struct {
	length     int64
	tail, head variable
	guards     [3]variable // choices or their negatives, the likeliest to be open first
	guarded    uint8       // how many
	mirrored   bool
	hours      int32 // 1 + the machine in whose open time the length counts, or 0
}

// yes is the literal that makes a choice 1, or its negative 0.
func yes(v variable) literal { return literal{1 - int64(v&1), v} }

// reach is where an edge puts its head, given its tail.
func (s *Solver) reach(e *edge, tail int64) int64 {
	switch {
	case e.hours == 0:
		return tail + e.length
	case e.mirrored:
		return -s.model.Machines[e.hours-1].Hours.LatestStart(-tail, e.length)
	}
	return s.model.Machines[e.hours-1].Hours.End(tail, e.length)
}

// need is the weakest bound on an edge's tail that puts its head at a value.
func (s *Solver) need(index int32, head int64) literal {
	return literal{1 - s.reach(&s.edges[index^1], 1-head), s.edges[index].tail}
}

// addEdge adds one with its mirror image. Guards that are negative stand for none.
func (s *Solver) addEdge(tail, head variable, length int64, hours int32, guards ...variable) {
	e := edge{length: length, tail: tail, head: head, hours: hours}
	for _, guard := range guards {
		if guard >= 0 {
			e.guards[e.guarded] = guard
			e.guarded++
		}
	}
	mirror := e
	mirror.tail, mirror.head, mirror.mirrored = head.negated(), tail.negated(), true
	for _, e := range [2]edge{e, mirror} {
		index := int32(len(s.edges))
		s.edges, s.leaving[e.tail] = append(s.edges, e), append(s.leaving[e.tail], s.arcOf(&e, index))
		for _, guard := range e.guards[:e.guarded] {
			s.leaving[guard] = append(s.leaving[guard], arc{model.Forever, s.zero, s.zero.negated(), index})
		}
	}
}

// An arc is what it takes to tell that most edges have nothing to do.
type arc struct {
	length int64 // model.Forever if the edge must be looked at anyway
	head   variable
	guard  variable // the edge's first, or the zero's negative, which always holds
	edge   int32
}

func (s *Solver) arcOf(e *edge, index int32) arc {
	a := arc{e.length, e.head, s.zero.negated(), index}
	if e.guarded > 0 {
		a.guard = e.guards[0]
	}
	if e.hours != 0 {
		a.length = model.Forever
	}
	return a
}

// pushFrom follows the edges that leave or are guarded by a variable, and reports whether all is well.
func (s *Solver) pushFrom(v variable) bool {
	arcs, lows, low := s.leaving[v], s.lows, s.lows[v]
	s.work += arcWork * int64(len(arcs))
	for i := range arcs {
		// An edge that is on pushes its head. One that is open matters only if it would push that too far.
		// This has a single branch, since none here could be predicted.
		a := &arcs[i]
		isOn, isOff := lows[a.guard]+int64(a.guard&1), lows[a.guard^1]+int64(^a.guard&1)
		limit := lows[a.head^variable(1-isOn)] * (2*isOn - 1)
		if (limit-low-a.length)&(isOff-1) < 0 && !s.push(a.edge) {
			return false
		}
	}
	return true
}

func (s *Solver) push(index int32) bool {
	e := &s.edges[index]
	open := variable(-1)
	for _, guard := range e.guards[:e.guarded] {
		if s.holds(yes(guard)) {
			continue
		}
		if open >= 0 || s.fails(yes(guard)) {
			return true
		}
		open = guard
	}
	head := literal{s.reach(e, s.lows[e.tail]), e.head}
	switch {
	case s.holds(head):
		return true
	case open >= 0:
		return !s.fails(head) || s.set(yes(open).not(), reason{byGuard, index}, 0)
	}
	depth := int32(1)
	if last := s.latest[e.tail]; last >= 0 {
		depth += s.events[last].depth
	}
	// Bounds would creep round a cycle for ever.
	if int(depth) > 2*len(s.steps)+2 && s.blameCycle(index) {
		return false
	}
	return s.set(head, reason{byEdge, index}, depth)
}

// blameCycle looks for one among the edges that led to an edge's tail, and makes its guards the
// conflict. No plan has steps that wait for each other.
func (s *Solver) blameCycle(index int32) bool {
	var path []int32
	place := map[variable]int{}
	for event := int32(len(s.events)); ; {
		e := &s.edges[index]
		place[e.head], path = len(path), append(path, index)
		if first, closed := place[e.tail]; closed {
			s.conflict = s.conflict[:0]
			for _, index := range path[first:] {
				s.conflict = s.edges[index].appendGuards(s.conflict, -1)
			}
			return true
		}
		last := s.latest[e.tail]
		for last >= event {
			last = s.events[last].previous
		}
		if last < 0 || s.events[last].kind != byEdge {
			return false
		}
		event, index = last, s.events[last].index
	}
}

func (e *edge) appendGuards(why []literal, except variable) []literal {
	for _, guard := range e.guards[:e.guarded] {
		if guard != except {
			why = append(why, yes(guard))
		}
	}
	return why
}

// explainGuard says why an edge had to be switched off, before an event. Any room that the
// two bounds had to spare goes to the tail's.
func (s *Solver) explainGuard(why []literal, index int32, guard variable, event int32) []literal {
	e := &s.edges[index]
	limit := literal{s.lowBefore(e.head.negated(), event), e.head.negated()}
	return append(e.appendGuards(why, guard), limit, s.need(index, limit.not().least))
}
