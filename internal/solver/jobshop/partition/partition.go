// Package partition proves small shops whose orders have one step each, if all orders count.
// The machines then share nothing but the orders, so a plan is a partition of those.
//
//   - column.go finds the least cost of every set of orders on each kind of machine (Held and Karp).
//   - multipliers.go bounds the partitions, and drops the sets that no good one has.
//   - cover.go searches the partitions that are left.
package partition

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

const (
	mostOrders = 22
	mostKinds  = 8
	mostRoom   = 1 << 44 // between the cutoff and the least that the orders cost, so that no sum overflows
	precision  = 1 << 8  // the parts of a unit of cost, in which multipliers are counted

	mostLabels  = 1 << 23
	mostVisited = 1 << 20 // part-partitions that are remembered
	ascentSteps = 200

	// In units of work
	setWork, labelWork, columnWork, visitWork = 2, 12, 2, 60
	pollWork                                  = 1_000_000
	mostWork                                  = 8_000_000_000
)

// A set has a bit for each order.
type set uint32

// A kind is machines that cannot be told apart.
type kind struct {
	machines []int32
	used     int      // how many of them can have any order
	columns  []column // by rising set
	// least is the least that any column costs, less its orders' multipliers.
	least int64
}

// A search counts each order's cost from the least that it can have, so none is negative.
type search struct {
	*model.Model
	ctx    context.Context
	memory *limit.Account
	held   int64

	kinds []*kind
	alone []int64 // by order: that least cost
	base  int64   // their sum
	room  int64   // the most that a plan may cost

	work, polled int64
}

// Work is about the least that Solve takes. It is 0 if the shop is not one for this package.
func Work(m *model.Model, k int) int64 {
	n := len(m.Orders)
	if n > mostOrders || len(m.Steps) > n || k < m.Counted || slices.ContainsFunc(m.Orders, isLinked) {
		return 0
	}
	kinds := len(kindsOf(m))
	if kinds > mostKinds {
		return 0
	}
	return int64(setWork*kinds*n) << n
}

func isLinked(o model.Order) bool { return len(o.Before) > 0 }

func kindsOf(m *model.Model) (kinds []*kind) {
	byLike := map[int32]*kind{}
	for i := range int32(len(m.Machines)) {
		like := m.Machines[i].Like
		if like == i {
			byLike[i] = &kind{}
			kinds = append(kinds, byLike[i])
		}
		k := byLike[like]
		k.machines, k.used = append(k.machines, i), min(k.used+1, len(m.Orders))
	}
	return kinds
}

// Solve finds the best schedule, if that is within the cutoff, and proves it. It gives up with
// anytime.ErrEffort or limit.ErrMemory. Work must not be 0.
func Solve(ctx context.Context, m *model.Model, cutoff int64, memory *limit.Account) (model.Finding, error) {
	s := &search{Model: m, ctx: ctx, memory: memory, kinds: kindsOf(m), alone: make([]int64, len(m.Orders))}
	defer func() { memory.Release(s.held) }()
	for j := range int32(len(m.Orders)) {
		s.alone[j] = s.cost(j, m.EarliestEnd(j))
		s.base += s.alone[j]
	}
	s.room = cutoff - s.base
	if s.room < 0 || s.room > mostRoom {
		return model.Finding{}, anytime.ErrEffort
	}
	plans, err := s.run()
	return model.Finding{Plans: plans, Bound: anytime.AtLeast(s.base + s.room + 1), Work: s.work}, err
}

func (s *search) run() (plans []*model.Schedule, err error) {
	labels, err := s.newTable()
	for i := 0; i < len(s.kinds) && err == nil; i++ {
		err = s.findColumns(s.kinds[i], labels)
	}
	if err != nil {
		return nil, err
	}
	slack, err := s.reduce()
	if err != nil || slack < 0 {
		return nil, err
	}
	parts, err := s.cover(slack)
	if parts == nil {
		return nil, err
	}
	schedule, failed := s.schedule(parts, labels)
	if failed != nil {
		return nil, cmp.Or(err, failed)
	}
	return []*model.Schedule{schedule}, err
}

// cost is what an order adds to the value.
func (s *search) cost(order int32, end int64) int64 {
	o := &s.Orders[order]
	if o.Undated || s.Tardiness && end <= o.Due {
		return 0
	}
	return o.Cost(end)
}

// spend counts work, and now and then asks whether to stop.
func (s *search) spend(work int64) error {
	s.work += work
	switch {
	case s.work < s.polled:
		return nil
	case s.work > mostWork:
		return anytime.ErrEffort
	}
	s.polled = s.work + pollWork
	return s.ctx.Err()
}

func (s *search) hold(bytes int64) error {
	err := s.memory.Reserve(bytes)
	if err == nil {
		s.held += bytes
	}
	return err
}
