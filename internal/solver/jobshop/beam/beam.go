// Package beam finds good schedules for like machines, if orders have one step and need no changeover.
// Some best schedule is then a list, each order going to the machine that is free first. A beam search
// builds such lists, guided by the prices on the machines' time. Nothing here proves anything.
package beam

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

const (
	mostMachines = 8
	mostOrders   = 1000
	reach        = 64   // how many places an order can move from the guide's list
	buckets      = 4096 // of time

	// In units of work
	cellWork, orderWork, childWork = 5, 7, 80
)

// Suits reports whether a shop is one for this package.
func Suits(m *model.Model) bool {
	isOdd := func(mc model.Machine) bool {
		return mc.Pool != 0 || mc.Unlimited || mc.Hours != nil || mc.First != nil || mc.From > 0
	}
	isLinked := func(o model.Order) bool { return len(o.Before) > 0 }
	return len(m.Steps) == len(m.Orders) && len(m.Orders) <= mostOrders && len(m.Machines) <= mostMachines &&
		!m.HasChangeovers && !slices.ContainsFunc(m.Machines, isOdd) && !slices.ContainsFunc(m.Orders, isLinked)
}

// Bytes is about what a search of some width holds.
func Bytes(m *model.Model, width int) int64 {
	const perCell, perLink, perState = 4, 8, 600
	return int64(len(m.Orders))*(perCell*buckets+perLink*int64(width)) + perState*int64(width)
}

// A Question says what to look for, and by which prices.
type Question struct {
	Guide     *model.Schedule
	Threshold int64
	Rent      func(until int64) float64 // of one machine
	Width     int
	// Stray is the price of each order that another jumps, in typical costs. It settles ties.
	Stray float64
}

// A state is the first part of a list. Orders are numbered by their places in the guide's.
type state struct {
	ends   [mostMachines]int64 // rising
	first  int                 // the first order that is not listed
	listed uint64              // a bit for that one and each that follows
	key    uint64              // a hash of the orders listed
	link

	// spent is what those pay beyond their shares, with the rent of idle time. The promise adds what the
	// others will at least, now that their best times may have passed.
	spent, promise float64
	cost           int64
}

type link struct{ parent, order int32 }

// A Search can be put down and taken up again between two layers.
type Search struct {
	*model.Model
	question Question
	steps    []int32 // by order
	shift    int     // a bucket is 1<<shift long
	rents    []float64
	shares   []float64 // by order: the least that it can pay in cost and rent
	// regrets are, by bucket and order, how much more it must pay if it cannot start before.
	regrets []float32
	stray   float64
	work    int64

	layer   []state
	links   [][]link // by layer and state
	next    []state
	cut     float64 // no state with a higher promise gets into the next layer
	visited map[uint64]int32
}

// New begins a search.
func New(m *model.Model, q Question) *Search {
	return &Search{Model: m, question: q, stray: q.Stray * m.TypicalCost(), visited: map[uint64]int32{}, layer: []state{{}}}
}

// Done reports whether the search has ended.
func (s *Search) Done() bool { return len(s.layer) == 0 }

// Continue does about the given work. At its end it gives the best schedule that it has found, which
// may be worse than the guide.
func (s *Search) Continue(ctx context.Context, work int64) (found model.Finding, err error) {
	s.work = 0
	if s.steps == nil {
		s.tabulate()
	}
	for s.work < work && !s.Done() && err == nil {
		if len(s.links) == len(s.steps) {
			found.Plans, s.layer = []*model.Schedule{s.cheapest()}, nil
		} else {
			s.addLayer()
		}
		err = ctx.Err()
	}
	found.Work = s.work
	return found, err
}

func (s *Search) addLayer() {
	s.next, s.cut = s.next[:0], math.Inf(1)
	clear(s.visited)
	for i := range s.layer {
		s.expand(&s.layer[i], int32(i))
	}
	s.thin()
	s.layer, s.next = s.next, s.layer
	links := make([]link, len(s.layer))
	for i := range links {
		links[i] = s.layer[i].link
	}
	s.links = append(s.links, links)
}

func (s *Search) cheapest() *model.Schedule {
	schedule := &model.Schedule{List: make([]int32, len(s.steps)), Mode: make([]int32, len(s.steps))}
	last := slices.MinFunc(s.layer, func(a, b state) int { return cmp.Compare(a.cost, b.cost) }).link
	for place := len(s.steps) - 1; place > 0; place-- {
		schedule.List[place], last = s.steps[last.order], s.links[place-1][last.parent]
	}
	schedule.List[0] = s.steps[last.order]
	ends := make([]int64, len(s.Machines))
	for _, a := range schedule.List {
		machine := slices.Index(ends, slices.Min(ends))
		ends[machine] = max(ends[machine], s.Orders[a].Release) + s.Steps[a].Shortest
		schedule.Mode[a] = s.ModeOn(a, int32(machine))
	}
	return schedule
}
