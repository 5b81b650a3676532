package partition

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A column is a set of orders, with the least that they cost on one machine.
type column struct {
	orders set
	cost   int64
	// reduced is the least by which a plan with this column is above the bound, in parts of a unit.
	reduced int64
}

// A label is one running order of a set. Another that ends no later, costs no more and leaves the
// machine set up alike can be continued at least as well.
type label struct {
	end, cost      int64
	last, previous int32 // a step, and the label without it
}

// A table has each set's labels that no other beats.
type table struct {
	labels []label
	spans  []span // by set
	most   int64  // that any may cost
}

type span struct{ from, to int32 }

const spanBytes, labelBytes, columnBytes = 8, 24, 24

func (t *table) cheapest(orders set) label {
	own := t.labels[t.spans[orders].from:t.spans[orders].to]
	return slices.MinFunc(own, func(a, b label) int { return cmp.Compare(a.cost, b.cost) })
}

func (s *search) newTable() (*table, error) {
	if err := s.hold(spanBytes << len(s.Orders)); err != nil {
		return nil, err
	}
	return &table{most: s.room, spans: make([]span, 1<<len(s.Orders))}, nil
}

func (s *search) all() set { return 1<<len(s.Orders) - 1 }

// findColumns lists those of a kind that are within the room.
func (s *search) findColumns(k *kind, t *table) error {
	clear(t.spans)
	if err := s.fill(t, k.machines[0], s.all()); err != nil {
		return err
	}
	most := min(len(t.labels), len(t.spans))
	if err := s.hold(columnBytes * int64(most)); err != nil {
		return err
	}
	k.columns = make([]column, 0, most)
	for orders, span := range t.spans {
		if span.from < span.to {
			k.columns = append(k.columns, column{orders: set(orders), cost: t.cheapest(set(orders)).cost})
		}
	}
	return nil
}

// fill labels every subset of some orders that a machine can do, each after its own subsets.
func (s *search) fill(t *table, machine int32, within set) error {
	modes := make([]int32, len(s.Steps))
	for a := range modes {
		modes[a] = s.ModeOn(int32(a), machine)
		if modes[a] == model.None {
			within &^= 1 << a
		}
	}
	t.labels = append(t.labels[:0], label{end: s.Machines[machine].From, last: model.None})
	t.spans[0] = span{0, 1}
	for orders := within & -within; orders != 0; orders = (orders - within) & within {
		from, work := len(t.labels), setWork*int64(len(s.Orders))
		for rest := orders; rest != 0; rest &= rest - 1 {
			last := int32(bits.TrailingZeros32(uint32(rest)))
			before := t.spans[orders&^(1<<last)]
			for i := before.from; i < before.to; i++ {
				s.extend(t, from, i, last, &s.Modes[modes[last]])
			}
			work += labelWork * int64(before.to-before.from)
		}
		t.spans[orders] = span{int32(from), int32(len(t.labels))}
		if err := s.makeRoom(t); err != nil {
			return err
		}
		if err := s.spend(work); err != nil {
			return err
		}
	}
	return nil
}

// makeRoom doubles the labels' room once that is nearly used.
func (s *search) makeRoom(t *table) error {
	const nearly = 1 << 10
	size := cap(t.labels)
	if len(t.labels)+nearly < size {
		return nil
	}
	if size >= mostLabels {
		return anytime.ErrEffort
	}
	more := max(size, 2*nearly)
	if err := s.hold(labelBytes * int64(more)); err != nil {
		return err
	}
	t.labels = append(make([]label, 0, size+more), t.labels...)
	return nil
}

// extend runs a step after a label. The result joins the labels from a place on, unless one beats it.
func (s *search) extend(t *table, from int, previous, step int32, mode *model.Mode) {
	before, mc := t.labels[previous], &s.Machines[mode.Machine]
	if mc.First != nil && !s.MayFollow(mc, before.last, step) {
		return
	}
	lane := model.Lane{Free: before.end, Family: mc.Current}
	if before.last != model.None {
		lane.Family = s.Steps[before.last].Family
	}
	_, end := s.Place(step, mode, &lane, s.Orders[step].Release)
	next := label{end, before.cost + s.cost(step, end) - s.alone[step], step, previous}
	if next.cost > t.most || end > s.Orders[step].Deadline {
		return
	}
	for _, other := range t.labels[from:] {
		if s.beats(other, next) {
			return
		}
	}
	kept := t.labels[:from]
	for _, other := range t.labels[from:] {
		if !s.beats(next, other) {
			kept = append(kept, other)
		}
	}
	t.labels = append(kept, next)
}

func (s *search) beats(a, b label) bool {
	return a.end <= b.end && a.cost <= b.cost && (!s.HasChangeovers || s.Steps[a.last].Family == s.Steps[b.last].Family)
}

// schedule runs each machine's orders in their cheapest turn.
func (s *search) schedule(parts []set, t *table) (*model.Schedule, error) {
	schedule := &model.Schedule{Mode: make([]int32, len(s.Steps))}
	for machine, orders := range parts {
		if err := s.fill(t, int32(machine), orders); err != nil {
			return nil, err
		}
		for l := t.cheapest(orders); l.last != model.None; l = t.labels[l.previous] {
			schedule.List = append(schedule.List, l.last)
			schedule.Mode[l.last] = s.ModeOn(l.last, int32(machine))
		}
	}
	slices.Reverse(schedule.List)
	s.SortByStart(schedule)
	return schedule, nil
}
