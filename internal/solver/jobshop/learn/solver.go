package learn

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

const (
	activityGrowth = 1.04 // of a bump, with each conflict
	firstRestart   = 100  // conflicts
	restartGrowth  = 1.1
	firstTidying   = 8000 // learnt clauses
	tidyingGrowth  = 600
	sharedGlue     = 20        // the most that a clause may have, for another solver to be told
	keptGlue       = 2         // a clause with no more keeps its worth, however long it lies idle
	idleGlue       = 4         // what each tidying that it has lain idle through counts as
	mostLiterals   = 2_000_000 // in all clauses
	impliedDepth   = 4         // reasons that are followed, to shorten a clause

	// In units of work
	arcWork, watchWork, clauseWork, chargeWork = 4, 5, 45, 15
	explainWork, noteWork, eventWork           = 60, 30, 70
	completeWork                               = 100 // for each pair
	pollWork                                   = 1_000_000
)

// A Manner is how a solver searches. Two that differ have most to tell each other.
type Manner struct {
	// Choices makes clauses speak of the choices behind the bounds that edges gave (Siala, Artigues
	// and Hebrard, 2015). They are longer, but far fewer events wake them.
	Choices bool
	// Resumes makes each choice as it was last made (phase saving), and not as the best schedule does.
	Resumes bool
}

// A Solver looks for a schedule within a cutoff, which may only fall. It can be put down and taken up again.
type Solver struct {
	model  *model.Model
	k      int
	cutoff int64
	manner Manner

	// The shop
	zero     variable
	steps    []step
	uses     [][]use // by machine
	orders   map[pair]variable
	pairs    []pair // the keys of that, in a fixed order
	ranking  []charge
	promises []promise

	// Propagation
	trail
	propagated int // events
	edges      []edge
	leaving    [][]arc // by variable
	clauses    []clause
	watches    [][]watch // by variable
	literals   int       // in all clauses
	conflict   []literal // that cannot all hold

	told, heard []clause // for another solver, and from it

	// Analysis
	needs   []int64 // by event: the bound that the conflict needs of it
	earlier []int32 // the events that it needs, of earlier levels
	reasons [impliedDepth][]literal
	stamps  []int // by variable
	stamp   int

	// Search
	activity  activity
	phases    []bool // by half a variable: what the best schedule chose
	posed     int    // clauses
	conflicts int    // since the last restart
	restartAt float64
	tidyings  int32
	exhausted bool // whether no schedule is within the cutoff
	work      int64
}

// Bytes is about the most that a solver holds.
func Bytes(m *model.Model) int64 {
	const perPair, perLiteral = 900, 32
	return Pairs(m)*perPair + int64(literalsFor(m))*perLiteral
}

// literalsFor spares a tiny shop's memory, since it is proved before it has learnt much.
func literalsFor(m *model.Model) int {
	const perPair, least = 1000, 10_000
	return int(min(mostLiterals, least+Pairs(m)*perPair))
}

// New poses a shop, whose predecessors and pins must have no cycle.
func New(m *model.Model, k int, manner Manner) *Solver {
	s := &Solver{model: m, k: k, manner: manner, cutoff: math.MaxInt64, restartAt: firstRestart, activity: activity{step: 1}}
	s.uses, s.orders = make([][]use, len(m.Machines)), map[pair]variable{}
	return s
}

// Continue does about the given work. It decides as the best schedule does, and so looks near that
// first. Its bound holds for all schedules, since it is at most the cutoff plus 1.
func (s *Solver) Continue(ctx context.Context, best *model.Schedule, cutoff, work int64) (found model.Finding, err error) {
	s.work = 0
	if s.steps == nil {
		s.begin()
	}
	if cutoff < s.cutoff {
		s.follow(best, cutoff)
	}
	s.told = nil
	s.listen()
	mostLiterals := literalsFor(s.model)
	for poll := int64(0); s.work < work && !s.exhausted; {
		if s.work >= poll {
			poll += pollWork
			err = ctx.Err()
		}
		if err != nil {
			break
		}
		if schedule := s.advance(mostLiterals); schedule != nil {
			found.Plans = append(found.Plans, schedule)
			s.follow(schedule, sumOf(s.charges(int32(len(s.events)))[:s.k])-1)
		}
	}
	found.Bound, found.Work = anytime.AtLeast(s.bound()), s.work
	return found, err
}

func (s *Solver) begin() {
	s.encode()
	s.posed = len(s.clauses)
	for index := range s.edges {
		s.exhausted = s.exhausted || !s.push(int32(index))
	}
	s.work += completeWork * Pairs(s.model)
}

// bound is from the ends that every schedule within the cutoff has at least.
func (s *Solver) bound() int64 {
	if s.exhausted {
		return s.cutoff + 1
	}
	firstDecision := len(s.events)
	if len(s.levels) > 0 {
		firstDecision = s.levels[0]
	}
	return min(s.cutoff+1, sumOf(s.charges(int32(firstDecision))[:s.k]))
}

// follow lowers the cutoff, and takes a schedule's choices as the ones to try first.
func (s *Solver) follow(best *model.Schedule, cutoff int64) {
	s.backtrack(0)
	s.cutoff = cutoff
	places := make([]int, len(best.List))
	for place, a := range best.List {
		places[a] = place
	}
	for _, p := range s.pairs {
		s.phases[s.orders[p]/2] = places[p[0]] < places[p[1]]
	}
	_, ends := s.model.Times(best)
	for _, p := range s.promises {
		o := &s.model.Orders[p.order]
		s.phases[p.kept/2] = ends[o.Last()] <= o.Due
	}
	// Symmetry may have left out its machine, so like ones are renamed in the order in which they are met.
	m, renamed, taken := s.model, map[int32]int32{}, map[int32]bool{}
	for a, mode := range best.Mode {
		machine := m.Modes[mode].Machine
		if _, known := renamed[machine]; !known {
			i := slices.IndexFunc(m.ModesOf(int32(a)), func(other model.Mode) bool {
				return m.Machines[other.Machine].Like == m.Machines[machine].Like && !taken[other.Machine]
			})
			renamed[machine] = m.ModesOf(int32(a))[i].Machine
			taken[renamed[machine]] = true
		}
	}
	for machine, uses := range s.uses {
		for _, u := range uses {
			if u.chosen != sure {
				s.phases[u.chosen/2] = renamed[m.Modes[best.Mode[u.step]].Machine] == int32(machine)
			}
		}
	}
}

// advance propagates, and then learns, restarts or decides. It returns a schedule if it has one.
func (s *Solver) advance(mostLiterals int) *model.Schedule {
	if !s.propagate() {
		s.fail()
		return nil
	}
	untidy := len(s.clauses) > s.posed+firstTidying+tidyingGrowth*int(s.tidyings) || s.literals > mostLiterals
	switch {
	case untidy && len(s.levels) == 0:
		s.tidy()
	case untidy:
		s.backtrack(0)
		return nil
	case float64(s.conflicts) >= s.restartAt:
		s.conflicts, s.restartAt = 0, s.restartAt*restartGrowth
		s.backtrack(0)
		return nil
	}
	if s.decide() {
		return nil
	}
	schedule, well := s.complete()
	if !well {
		s.fail()
	}
	return schedule
}

// fail learns from the conflict.
func (s *Solver) fail() {
	s.conflicts++
	s.exhausted = !s.learn()
}

// propagate draws all conclusions, and reports whether they agree.
func (s *Solver) propagate() bool {
	for {
		for ; s.propagated < len(s.events); s.propagated++ {
			e := s.events[s.propagated]
			s.work += eventWork
			if latest := s.latest[e.of]; int(latest) != s.propagated { // that one will stand for both
				s.events[latest].unseen = min(s.events[latest].unseen, e.unseen)
				continue
			}
			if !s.pushFrom(e.of) || !s.wake(e) {
				return false
			}
		}
		if !s.limitEnds() {
			return false
		}
		if s.propagated == len(s.events) {
			return true
		}
	}
}

// decide makes the most active open choice, and reports whether there was one.
func (s *Solver) decide() bool {
	for len(s.activity.heap) > 0 {
		v := s.activity.pop()
		s.work += eventWork
		if s.lows[v] == s.high(v) {
			continue
		}
		if !s.phases[v/2] {
			v = v.negated()
		}
		s.levels = append(s.levels, len(s.events))
		s.record(yes(v), reason{kind: decided}, 0)
		return true
	}
	return false
}
